import { expect, it } from "vitest";
import { readRequests } from "../../src/index";
import { describeEngines } from "../support/engines";

const get = (path) => `GET /${path} HTTP/1.1\r\nHost: a\r\n\r\n`;

describeEngines("calls of next that overlap", (engine) => {
  it("are answered in order, and an error comes once", async () => {
    async function* source() {
      yield get(1) + get(2);
      yield `${get(3)}GET`;
      yield "\0";
    }
    const requests = readRequests(source(), { engine });
    const results = await Promise.allSettled(Array.from({ length: 5 }, () => requests.next()));
    expect(
      results.map(({ value, reason }) => reason?.code ?? value.value?.target ?? value.done),
    ).toEqual(["/1", "/2", "/3", "invalid-start-line", true]);
  });
});
