import { expect, it } from "vitest";
import { HttpParser } from "../../src/index";
import { head } from "../support/bytes";
import { describeEngines } from "../support/engines";

describeEngines("a request with Connection: upgrade", (engine) => {
  it.each([
    [["Upgrade:"], undefined],
    [["Upgrade:", "Upgrade:"], undefined],
    [["Upgrade:", "Upgrade: h2c"], "upgrade"],
  ])("and %j is followed by the event %s", (fields, type) => {
    const parser = new HttpParser("request", { engine });
    parser.write(head("GET / HTTP/1.1", "Host: h", "Connection: upgrade", ...fields));
    const events = [parser.next(), parser.next(), parser.next()];
    expect(events.map((event) => event?.type)).toEqual(["head", "end", type]);
  });
});
