import { chromium } from "playwright-core";
import { chromiumPath, find } from "./installed.js";

/** Each new window would load the address bar's pop-ups, which takes as long as opening the page. */
const UNWANTED_FEATURES = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup"];
const DISABLE = "--disable-features=";

export async function launchChromium() {
  const executablePath = chromiumPath();
  const features = [...(await disabledByPlaywright(executablePath)), ...UNWANTED_FEATURES];
  return chromium.launch({ executablePath, args: [DISABLE + features.join(",")] });
}

/** Chromium's headless shell draws no window, and so is quicker. It starts with a pointer over the page. */
export function launchQuickest() {
  const executablePath = !process.env.TWINVEIL_CHROMIUM && find.shell();
  return executablePath ? chromium.launch({ executablePath }) : launchChromium();
}

/** Chromium heeds only the last such switch, so ours repeats these. @param {string} executablePath */
async function disabledByPlaywright(executablePath) {
  const server = await chromium.launchServer({ executablePath, host: "127.0.0.1" });
  const given = server.process().spawnargs.filter((word) => word.startsWith(DISABLE));
  await server.kill();
  return given.map((word) => word.slice(DISABLE.length));
}
