// Playwright drives only its own build of Firefox, so this starts the machine's as a plain program.

import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { findBrowser, type Visit } from "./browser";

/** Turns off what Firefox would fetch or send of its own accord. */
const OFFLINE_PREFERENCES = {
  // Telemetry and studies
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "toolkit.telemetry.enabled": false,
  "toolkit.telemetry.unified": false,
  "app.normandy.enabled": false,
  "app.shield.optoutstudies.enabled": false,
  // Updates
  "app.update.auto": false,
  "app.update.disabledForTesting": true,
  "browser.search.update": false,
  "extensions.getAddons.cache.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  // Checks of the network and of where it is, and push messages
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.trr.mode": 5,
  "browser.region.network.url": "",
  "browser.region.update.enabled": false,
  "dom.push.connection.enabled": false,
  // Safe browsing
  "browser.safebrowsing.blockedURIs.enabled": false,
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.safebrowsing.update.enabled": false,
  // Remote settings, which this address turns off
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  // First-run and new-tab pages
  "browser.aboutwelcome.enabled": false,
  "browser.newtabpage.enabled": false,
  "browser.newtab.preload": false,
  "browser.preonboarding.enabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "browser.startup.page": 0,
  "browser.topsites.contile.enabled": false,
  "termsofuse.bypassNotification": true,
};

/** Sends any request that a later Firefox adds to the page's own server, which refuses it. */
const proxyPreferences = ({ hostname, port }: URL) => ({
  "network.proxy.type": 1,
  "network.proxy.http": hostname,
  "network.proxy.http_port": Number(port),
  "network.proxy.ssl": hostname,
  "network.proxy.ssl_port": Number(port),
  "network.proxy.allow_bypass": false,
  "network.proxy.failover_direct": false,
});

function makeProfile(url: string): string {
  const profile = mkdtempSync(join(inject("scratch"), "firefox-"));
  const lines = Object.entries({ ...OFFLINE_PREFERENCES, ...proxyPreferences(new URL(url)) }).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  writeFileSync(join(profile, "user.js"), lines.join(""));
  return profile;
}

export const visitInFirefox: Visit = async (url, report) => {
  const program = findBrowser("firefox-esr", "FIREFOX");
  const profile = makeProfile(url);
  const firefox = spawn(program, ["--headless", "--no-remote", "--profile", profile, url], {
    env: {
      PATH: process.env.PATH,
      // Firefox writes outside its profile too, and refuses root a home that another user owns.
      HOME: profile,
      TMPDIR: profile,
      MOZ_CRASHREPORTER_DISABLE: "1",
      // Without this, a release build ignores `services.settings.server`.
      MOZ_DISABLE_NONLOCAL_CONNECTIONS: "1",
    },
  });
  let printed = "";
  const record = (output: unknown) => {
    printed += output;
  };
  firefox.on("error", record);
  firefox.stdout.on("data", record);
  firefox.stderr.on("data", record);
  // Its child processes hold the same pipes, so "close" comes only when they have all ended.
  const closed = new Promise((resolve) => firefox.on("close", resolve));
  const endedEarly = closed.then(() => {
    throw new Error(`Firefox ended before the page reported:\n${printed}`);
  });
  try {
    return await Promise.race([report, endedEarly]);
  } finally {
    firefox.kill("SIGKILL");
    await closed;
    rmSync(profile, { recursive: true });
  }
};
