import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { DIST, serveSite } from "./server.js";

/** Long enough for a busy machine. Nothing that works waits this long. */
const PATIENCE_MS = 90_000;

/**
 * @typedef {object} VisitOptions
 * @property {object} [scenario] Opens `#scenario=` with this JSON.
 * @property {string} [hash] Any other fragment, with or without its `#`.
 * @property {string | Record<string, string>} [query] Such as `{ workers: "2" }`.
 * @property {boolean} [singleFile] Opens twinveil.html from disk, with no network.
 * @property {{width: number, height: number}} [viewport] 1280 x 720 by default.
 * @property {"light" | "dark"} [colorScheme]
 * @property {number} [deviceScaleFactor]
 * @property {"reduce" | "no-preference"} [reducedMotion]
 * @property {boolean} [hasTouch]
 * @property {string[]} [permissions] Such as `["clipboard-read"]`.
 * @property {boolean} [undisturbed] For timing the start: neither intercepts requests nor waits for the page.
 * @property {(page: import("playwright-core").Page) => Promise<unknown>} [prepare] Runs before loading.
 */

/**
 * Opens the built site in a fresh profile, and waits until it has started or said why it cannot.
 * `problems` collects console errors, uncaught errors and requests that leave the site.
 * @param {import("playwright-core").Browser} browser
 * @param {VisitOptions} options
 */
export async function visit(browser, { scenario, hash, query, singleFile, undisturbed, prepare, ...device } = {}) {
  const context = await browser.newContext({ ...device, offline: singleFile });
  context.setDefaultTimeout(PATIENCE_MS);
  const site = await serveSite();
  const close = async () => {
    site.close();
    await context.close();
  };

  const home = singleFile ? pathToFileURL(join(DIST, "twinveil.html")).href : site.url;
  const url = new URL(home);
  url.search = new URLSearchParams(query).toString();
  url.hash = scenario ? `scenario=${encodeURIComponent(JSON.stringify(scenario))}` : (hash ?? "");

  /** @type {string[]} */
  const problems = [];
  try {
    context.on("weberror", (event) => problems.push(`Uncaught: ${event.error().stack}`));
    context.on("console", (message) => {
      if (message.type() === "error") problems.push(`Console: ${message.text()} ${message.location().url}`);
    });
    const isOutside = (/** @type {URL} */ { href, protocol }) =>
      !href.startsWith(home) && !["blob:", "data:"].includes(protocol);
    if (!undisturbed) {
      await context.route(isOutside, (route) => {
        problems.push(`Request outside the site: ${route.request().url()}`);
        return route.abort();
      });
    }
    const page = await context.newPage();
    await prepare?.(page);
    await page.goto(url.href);
    if (!undisturbed) await started(page);
    return { page, problems, served: site.served, close };
  } catch (error) {
    await close();
    throw new Error([`The page did not open: ${error}`, ...problems].join("\n"), { cause: error });
  }
}

/**
 * Waits until the page has started or said why it cannot, as after a reload.
 * @param {import("playwright-core").Page} page
 */
export async function started(page) {
  await page.locator("html[data-boot]").waitFor({ state: "attached" });
}

/**
 * The message that the page shows if it failed to start or crashed.
 * @param {import("playwright-core").Page} page
 */
export function failures(page) {
  return page.locator("html[data-boot=failed] .failure").allInnerTexts();
}
