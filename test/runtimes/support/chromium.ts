import { type Browser, chromium } from "playwright-core";
import { findBrowser, type Visit } from "./browser";

/** Starts the machine's Chromium, headless. Call `close()` on the result. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: findBrowser("chromium", "CHROMIUM"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

export const visitInChromium: Visit = async (url, report) => {
  const opening = launchChromium();
  try {
    const visiting = opening.then(async (browser) => (await browser.newPage()).goto(url));
    const [text] = await Promise.all([report, visiting]);
    return text;
  } finally {
    await (await opening).close();
  }
};
