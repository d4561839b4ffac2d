import { expect, it } from "vitest";
import { bytesOf, CLOSE, cut, FIELD, MULTIPART } from "../../bench/hostile/inputs.js";
import { PAST_LIMITS } from "../../bench/hostile/limit-cases.js";
import { describeEngines } from "../support/engines";
import { library } from "./library";

describeEngines("input without end", (engine) => {
  it.each(Object.keys(PAST_LIMITS))("is refused past %s", async (name) => {
    const { read, chunks, limits, expected } = PAST_LIMITS[name];
    const reading = async () => read(library, chunks(), { engine, limits });
    await expect(reading()).rejects.toMatchObject({ code: expected, limit: name.split(":")[0] });
  });
});

describeEngines("text of many megabytes", (engine) => {
  const count = 1_500_000;
  async function fieldOf(start, content, options = {}) {
    const chunks = cut(bytesOf(`${start}${FIELD}\r\n${content}${CLOSE}`), 65_521);
    const form = await library.multipart.parseFormData(chunks, {
      engine,
      contentType: MULTIPART,
      ...options,
    });
    return form.get("a");
  }

  it("keeps its characters whole, and a field's leading U+FEFF", async () => {
    const text = await fieldOf("", `\xef\xbb\xbf${"\xe2\x82\xac".repeat(count)}`);
    expect(text === `\ufeff${"€".repeat(count)}`).toBe(true);
  });

  it("is all in the fallback if its last byte is not UTF-8", async () => {
    const text = await fieldOf("", `${"\xc3\xa9a".repeat(count)}\x80`);
    expect(text === `${"Ã©a".repeat(count)}€`).toBe(true);
  });

  it("is never UTF-7 in a form", async () => {
    const content = "+ADw-".repeat(count);
    const label = `${FIELD.replace('"a"', '"_charset_"')}\r\nutf-7\r\n`;
    expect((await fieldOf(label, content)) === content).toBe(true);
  });

  it("reaches the user's decoder in one piece", async () => {
    const decoder = (bytes) => String(bytes.length);
    expect(await fieldOf("", "ab\x80".repeat(count), { decoder })).toBe(String(count * 3));
  });
});
