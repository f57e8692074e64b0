/** Finds the browsers on this machine. */
import { existsSync, readFileSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** @param {string} path */
function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * A snap has its own /tmp, so tests could read none of its downloads. Ubuntu starts one through a
 * link to `snap`, or through a short script.
 * @param {string} path
 */
function isSnap(path) {
  const real = realpathSync(path);
  if (basename(real) === "snap" || real.startsWith("/snap/")) return true;
  return statSync(real).size < 65_536 && /^#![^]*\/snap\/bin\//.test(readFileSync(real, "latin1"));
}

/** @param {string[]} names */
function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const suffix = process.platform === "win32" ? ".exe" : "";
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix)));
}

/** @param {string[]} paths */
const inProgramFiles = (...paths) =>
  ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"]
    .flatMap((variable) => process.env[variable] ?? [])
    .flatMap((folder) => paths.map((path) => join(folder, path)));

/** Debian keeps libraries in a folder for each processor. */
const libraryFolders = () => [
  "/usr/libexec",
  "/usr/lib",
  ...(existsSync("/usr/lib") ? readdirSync("/usr/lib") : []).map((name) => join("/usr/lib", name)),
];

/** @param {string[]} paths */
const first = (paths) => paths.find((path) => isFile(path) && !isSnap(path));

/** Each gives a program's path, or undefined. */
export const find = {
  chromium: () =>
    first([
      ...onPath("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge", "chrome"),
      ...["Chromium", "Google Chrome", "Microsoft Edge"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
      ...inProgramFiles("Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"),
      chromium.executablePath(),
    ]),
  shell: () => find.program("chromium-headless-shell"),
  firefox: () =>
    first([
      ...onPath("firefox", "firefox-esr"),
      "/Applications/Firefox.app/Contents/MacOS/firefox",
      ...inProgramFiles("Mozilla Firefox/firefox.exe"),
    ]),
  /** The browser that comes with WebKitGTK, if there is a driver for it. */
  webkit: () =>
    find.program("WebKitWebDriver") &&
    first(
      ["webkit2gtk-4.1", "webkitgtk-6.0", "webkit2gtk-4.0"].flatMap((name) =>
        libraryFolders().map((folder) => join(folder, name, "MiniBrowser")),
      ),
    ),
  program: (/** @type {string} */ name) => first(onPath(name)),
};

/**
 * The browser in TWINVEIL_CHROMIUM. Else the headless shell, which draws no window and so is
 * quickest, or a Chromium on PATH, in a usual place, or in Playwright's cache.
 */
export function chromiumPath() {
  const chosen = process.env.TWINVEIL_CHROMIUM;
  if (chosen && !isFile(chosen)) throw new Error(`TWINVEIL_CHROMIUM is ${chosen}, which is not a file`);
  const found = chosen || find.shell() || find.chromium();
  if (!found) throw new Error("No Chromium found. Run `cargo xtask setup`, or set TWINVEIL_CHROMIUM.");
  return found;
}
