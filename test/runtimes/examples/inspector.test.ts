import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { launchChromium } from "../support/chromium";
import { copyIntoProject } from "../support/project";
import { toolPath } from "../support/run";

let folder: string;
let server: ChildProcess;
let url: string;
let browser: Browser;
beforeAll(async () => {
  folder = copyIntoProject(join(import.meta.dirname, "../../../docs/examples/inspector"));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(toolPath("esbuild"), join(folder, "node_modules/esbuild"));
  server = spawn(process.execPath, [join(folder, "serve.js"), "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [line] = await once(server.stdout as NodeJS.ReadableStream, "data");
  url = String(line).trim().split(" ").at(-1) as string;
  browser = await launchChromium();
});
afterAll(async () => {
  server?.kill();
  await browser?.close();
});

async function open(options?: BrowserContextOptions) {
  const page = await browser.newPage(options);
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(url);
  const finished = () =>
    page
      .getByRole("status")
      .getByText(/engine$|stopped$/)
      .waitFor();
  const texts = (selector: string) => page.locator(selector).allTextContents();
  const paste = (text: string) => page.getByRole("textbox").fill(text).then(finished);
  const sample = (name: string) => page.getByRole("button", { name }).click().then(finished);
  return { page, finished, texts, paste, sample };
}

it("shows mail's meanings, warnings and tree, by keyboard, from a wasm worker", async () => {
  const { page, finished, texts } = await open();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await finished();
  expect(page.workers()).toHaveLength(1);
  expect(await texts("#status")).toEqual([expect.stringContaining("the wasm engine")]);
  expect(await texts(".meaning")).toEqual(
    expect.arrayContaining(["Menu d'été ☀", "Café Lumière <orders@cafe.example>"]),
  );
  expect(await texts(".warnings li")).toEqual([expect.stringMatching(/^Line 5.*before-colon$/)]);
  expect(await texts("li li li summary code")).toEqual(["text/plain", "text/html"]);
  expect(await texts(".label")).toContain("menu d'été.pdf");

  await page.locator("summary", { hasText: "text/plain" }).press("Enter");
  expect(await page.locator("pre").textContent()).toBe("Voilà le menu d'été.");
});

it("reads a request with its form", async () => {
  const { sample, texts } = await open();
  await sample("Request");
  expect(await texts("h2")).toEqual(["Request: POST /photos?album=7", "Parts"]);
  expect(await texts(".label")).toEqual(["caption", "photo: lake.svg"]);
});

it("reads a chain of responses", async () => {
  const { sample, texts } = await open();
  await sample("Response");
  expect(await texts(".head h2")).toHaveLength(2);
  expect(await texts(".meaning")).toContain("attachment · filename: € rates.csv");
  expect(await texts(".warnings b")).toEqual(["Line 4"]);
});

it("reads a pasted block, and marks a value that does not parse", async () => {
  const { paste, texts } = await open();
  await paste("\nCache-Control: max-age=60\nCookie: a=é\nContent-Length: ten");
  expect(await texts(".meaning")).toEqual(["max age: 1 minute", "a = é"]);
  expect(await texts(".fault")).toEqual([expect.stringContaining("Content-Length")]);
});

it("says why it cannot read other text", async () => {
  const { paste, texts } = await open();
  await paste("just words");
  expect(await texts(".error p")).toEqual(["No header fields were found."]);
});

it("shows markup and hidden characters as text", async () => {
  const { page, paste, texts } = await open();
  await paste(`Subject: <img src=x> =?utf-8?q?=1B=E2=80=AE?=
Content-Type: text/html; name="<img src=y>"

<img src=z>`);
  await page.locator("summary").click();
  expect(await page.locator("pre").textContent()).toBe("<img src=z>");
  expect(await texts(".meaning")).toContain("<img src=x> \\u001b\\u202e");
  expect(await page.locator("img").count()).toBe(0);
});

it("reads a dropped file that has a byte order mark", async () => {
  const { page, finished, texts } = await open();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["\ufeffSubject: dropped\r\n\r\nHello"], "a.eml"));
    return transfer;
  });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await finished();
  expect(await texts(".meaning")).toEqual(["dropped"]);
});

it("offers a dropped message's attachments, and runs none of its markup", async () => {
  const { page, finished, texts } = await open();
  const script = "<script>top.document.title = 'ran'</script>";
  const message = `Subject: files\nContent-Type: multipart/mixed; boundary=b\n
--b\nContent-Type: text/html\n\n${script}
--b\nContent-Type: text/html; name="../page.html"\n\n${script}
--b\nContent-Type: image/svg+xml; name=a.svg\n\n<svg>${script}</svg>
--b\nContent-Type: image/gif; name=dot.gif\nContent-Transfer-Encoding: base64\n
R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7\n--b--\n`;
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "a.eml"));
    return transfer;
  }, message);
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await finished();
  expect(await texts(".attachments a")).toEqual(["page.html", "a.svg", "dot.gif"]);
  const width = (image: HTMLImageElement) => image.decode().then(() => image.naturalWidth);
  expect(await page.locator("img").evaluate(width)).toBe(1);

  const link = page.getByRole("link", { name: "page.html" });
  const [download] = await Promise.all([page.waitForEvent("download"), link.click()]);
  expect(download.suggestedFilename()).toBe("page.html");
  expect(readFileSync(await download.path(), "utf8")).toBe(script);
  // Opening the link in a tab saves the file too.
  const href = (await link.getAttribute("href")) as string;
  await Promise.all([
    page.waitForEvent("download"),
    page.evaluate((to) => location.assign(to), href),
  ]);
  expect([await page.title(), page.frames().length]).toEqual(["headwire inspector", 1]);
});

it("shows progress through a large file that is picked", async () => {
  const { page, finished, texts } = await open();
  const path = join(folder, "large.eml");
  const content = `${"QUJD".repeat(25)}\r\n`.repeat(400_000);
  writeFileSync(path, `Content-Transfer-Encoding: base64\r\n\r\n${content}`);
  const shown = await page.getByLabel("Parsing").evaluateHandle((bar: HTMLProgressElement) => {
    const values: number[] = [];
    const record = () => bar.hidden || values.push(bar.value);
    new MutationObserver(record).observe(bar, { attributes: true });
    return values;
  });
  const choosing = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Choose" }).press("Enter");
  await (await choosing).setFiles(path);
  await finished();
  const values = await shown.jsonValue();
  expect(new Set(values).size).toBeGreaterThan(30);
  expect(values).toEqual(values.toSorted((a, b) => a - b));
  expect(await page.getByLabel("Parsing").isHidden()).toBe(true);
  expect(await texts(".size")).toEqual(["30.0 MB"]);
});

it("fits a narrow screen, and follows the colour scheme", async () => {
  const { page, paste } = await open({ viewport: { width: 320, height: 640 } });
  await paste(`Subject: ${"long".repeat(100)}`);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background()).not.toBe(light);
});
