/** Finds its way about the lesson. */
import { readFileSync } from "node:fs";
import { assertAccessible } from "./axe.js";
import { nextFrame } from "./stage.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {string} name */
const read = (name) => readFileSync(new URL(`../../www/lesson/${name}.txt`, import.meta.url), "utf8");

/** Each step of the first lesson: its name in links, its title and its screens' names, from the files themselves. */
export const STEPS = (read("steps").match(/^\[lesson\].*([^[]*)/m)?.[1].replace(/^#.*/gm, "").match(/[\w-]+/g) ?? []).map((id) => ({
  id,
  title: read(id).match(/^title: (.*)/m)?.[1],
  parts: [...read(id).matchAll(/^\[(?:screen )?([\w-]+)\]/gm)].map(([, name]) => name),
}));

/**
 * Waits until the card shows this part of this step, and the stage has followed.
 * @param {Page} page
 * @param {string} id
 * @param {string} [part] The step's first, unless it is given.
 */
export async function atStep(page, id, part) {
  const index = STEPS.findIndex((step) => step.id === id);
  await page.locator(`#lesson[data-screen="${part ?? STEPS[index].parts[0]}"] [aria-current=step][value="${index}"]`).waitFor();
  await nextFrame(page);
}

/**
 * Waits until the scene has played to its end, or has been paused.
 * @param {Page} page
 */
export async function atRest(page) {
  await nextFrame(page);
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
}

/**
 * Skips any experiment that is still playing, so that the card tells its result.
 * @param {Page} page
 */
export async function atResult(page) {
  // In one task, as the result may come by itself and a second press would go on.
  await page.evaluate(() => /** @type {HTMLElement | null} */ (document.querySelector("[data-waiting] #lesson-next"))?.click());
  await atRest(page);
}

/** @param {Page} page */
export async function assertAccessibleInBothThemes(page) {
  for (const colorScheme of /** @type {const} */ (["dark", "light"])) {
    await page.emulateMedia({ colorScheme });
    await assertAccessible(page);
  }
}

/**
 * The selectors of whichever of the page and the lesson's card would have to be scrolled.
 * @param {Page} page
 */
export function overflowing(page) {
  return page.evaluate(() =>
    ["html", "#lesson-page"].filter((selector) => {
      const box = /** @type {Element} */ (document.querySelector(selector));
      return box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
    }),
  );
}
