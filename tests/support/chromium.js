import { statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge", "chrome.exe"];

const MACOS_PLACES = ["Chromium", "Google Chrome", "Microsoft Edge"].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);

const WINDOWS_PLACES = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"]
  .flatMap((variable) => process.env[variable] ?? [])
  .flatMap((folder) => [
    join(folder, "Google/Chrome/Application/chrome.exe"),
    join(folder, "Microsoft/Edge/Application/msedge.exe"),
  ]);

/** @param {string} path */
function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The browser in TWINVEIL_CHROMIUM, else one on PATH, in a usual place, or in Playwright's cache. */
export function chromiumPath() {
  const chosen = process.env.TWINVEIL_CHROMIUM;
  if (chosen) {
    if (!isFile(chosen)) throw new Error(`TWINVEIL_CHROMIUM is ${chosen}, which is not a file`);
    return chosen;
  }
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = [...onPath, ...MACOS_PLACES, ...WINDOWS_PLACES, chromium.executablePath()].find(isFile);
  if (!found) throw new Error("No Chromium found. Run `cargo xtask setup`, or set TWINVEIL_CHROMIUM.");
  return found;
}

export function launchChromium() {
  return chromium.launch({ executablePath: chromiumPath() });
}
