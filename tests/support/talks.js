/** Finds its way about the talks and the second lesson. */
import { readFileSync } from "node:fs";
import { nextFrame } from "./stage.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {string} name */
const lines = (name) =>
  readFileSync(new URL(`../../www/lesson/${name}.txt`, import.meta.url), "utf8").replace(/^#.*/gm, "");

/** Each lesson and talk of steps.txt. A talk has a `name`. */
export const COURSES = [...lines("steps").matchAll(/^\[(?:lesson|talk (.*))\] (.*)([^[]*)/gm)].map(([, name, title, steps]) => ({
  name,
  title,
  steps: steps.match(/[\w-]+/g) ?? [],
}));

/** The forms of each word of words.txt. */
export const GLOSSARY = (lines("words").match(/^[^:\n]+/gm) ?? []).map((forms) => forms.split(", "));

/**
 * Waits until the card shows this screen, of the step in this place if one is given, and the stage has followed.
 * @param {Page} page
 * @param {string} part
 * @param {number} [place]
 */
export async function atScreen(page, part, place) {
  const inside = place === undefined ? "h2" : `[aria-current=step][value="${place}"]`;
  await page.locator(`#lesson[data-part=${part}] ${inside}`).waitFor();
  await nextFrame(page);
}
