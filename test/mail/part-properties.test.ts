import { expect, it } from "vitest";
import { parseMessage } from "../../src/mail/index";
import { describeEngines } from "../support/engines";

describeEngines("a part's properties", (engine) => {
  it("include its warnings so far, when it is copied", async () => {
    const part = await parseMessage("Content-Transfer-Encoding: base64\r\n\r\nYQ*==", { engine });
    expect({ ...part }.warnings).toEqual([]);
    await part.text();
    expect({ ...part }.warnings).toMatchObject([{ code: "invalid-encoding" }]);
  });
});
