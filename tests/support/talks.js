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

/**
 * Runs in the page before it loads: keeps the labels that each canvas last drew, with their sizes in its pixels.
 */
export function keepLabels() {
  const context = CanvasRenderingContext2D.prototype;
  const { fillText, fillRect, drawImage } = context;
  /** @param {any} canvas */
  const labelsOf = (canvas) => (canvas.labels ??= []);
  /** @type {Partial<CanvasRenderingContext2D> & ThisType<CanvasRenderingContext2D>} */
  const watched = {
    fillRect(x, y, width, height) {
      const { a, d } = this.getTransform();
      if (width * a >= this.canvas.width && height * d >= this.canvas.height) labelsOf(this.canvas).length = 0;
      fillRect.call(this, x, y, width, height);
    },
    /** @type {(image: any, ...place: any[]) => void} */
    drawImage(image, ...place) {
      labelsOf(this.canvas).push(...(image.labels ?? []));
      Reflect.apply(drawImage, this, [image, ...place]);
    },
    fillText(text, ...place) {
      const { a, b } = this.getTransform();
      labelsOf(this.canvas).push({ text, size: Number(this.font.match(/([\d.]+)px/)?.[1]) * Math.hypot(a, b) });
      fillText.call(this, text, ...place);
    },
  };
  Object.assign(context, watched);
}

/**
 * Runs in the page: each piece of text that the audience sees, with its size in pixels and what holds it.
 * A formula is one word. `cut` names whatever holds text that is partly out of sight.
 */
export function readSlide() {
  /** @type {{text: string, size: number, within: string}[]} */
  const pieces = [];
  /** @type {Set<string>} */
  const cut = new Set();
  const nameOf = (/** @type {Element} */ element) => (element.closest(".detail, [data-panel], #lesson") ?? element.closest("[id]"))?.id ?? "body";
  /** @type {(element: Element, sight: DOMRect) => void} */
  const read = (element, sight) => {
    const [style, box, within] = [getComputedStyle(element), element.getBoundingClientRect(), nameOf(element)];
    if (style.display === "none" || style.opacity === "0" || style.clipPath.startsWith("inset(50%")) return;
    if (element.matches("defs, title, desc, metadata, style")) return;
    const matrix = element instanceof SVGGraphicsElement ? element.getScreenCTM() : null;
    const size = parseFloat(style.fontSize) * (matrix ? Math.hypot(matrix.a, matrix.b) : element.currentCSSZoom);
    /** @type {(text: string, place: DOMRect) => void} */
    const add = (text, place) => {
      if (style.visibility !== "visible" || !text.trim() || !place.width) return;
      pieces.push({ text: text.trim(), size, within });
      const slack = size / 4;
      const isOut = place.left < sight.left - slack || place.right > sight.right + slack || place.top < sight.top - slack || place.bottom > sight.bottom + slack;
      if (isOut) cut.add(`${within}: "${text.trim()}"`);
    };
    if (element instanceof HTMLCanvasElement) {
      for (const label of Reflect.get(element, "labels") ?? []) pieces.push({ text: label.text, size: (label.size * box.width) / element.width, within });
    } else if (element instanceof HTMLSelectElement) add(element.selectedOptions[0]?.text ?? "", box);
    else if (element.matches("math")) add((element.textContent ?? "").replace(/\s/g, "") || "x", box);
    else {
      if (element.matches(".choice")) add("A", box);
      const inner = style.overflow === "visible" || style.display === "contents" ? sight : box;
      for (const child of element.childNodes) {
        if (child instanceof Element) read(child, inner);
        if (!(child instanceof Text)) continue;
        const range = new Range();
        range.selectNode(child);
        sight = inner;
        add(child.data, range.getBoundingClientRect());
      }
    }
  };
  read(document.body, new DOMRect(0, 0, innerWidth, innerHeight));
  return { pieces, cut: [...cut] };
}

const MOST_WORDS = 60;
const LEAST_SIZE = 20;

/**
 * How the screen falls short of a slide that the back row can read. It needs `keepLabels`.
 * @param {Page} page
 */
export async function slideProblems(page) {
  const { pieces, cut } = await page.evaluate(readSlide);
  /** @type {Record<string, number>} */
  const counts = {};
  for (const { text, within } of pieces) counts[within] = (counts[within] ?? 0) + text.split(/\s+/).filter((word) => /[\p{L}\p{N}]/u.test(word)).length;
  const words = Object.values(counts).reduce((sum, count) => sum + count, 0);
  const least = (LEAST_SIZE * (page.viewportSize()?.height ?? 0)) / 720;
  const small = pieces.filter(({ size }) => size < least - 0.05).map(({ text, size, within }) => `${within}: "${text}" is ${size.toFixed(1)} px`);
  const headlines = await page.locator("#lesson-page h2:visible").count();
  return [
    ...(words > MOST_WORDS ? [`${words} words: ${JSON.stringify(counts)}`] : []),
    ...(headlines === 1 ? [] : [`${headlines} headlines`]),
    ...small,
    ...cut.map((text) => `${text} is cut off`),
  ];
}

/**
 * The step's place and the screen's name, such as "2 answer".
 * @param {Page} page
 */
export function screenShown(page) {
  return page.evaluate(() => {
    const place = document.querySelector("#lesson-steps [aria-current]")?.getAttribute("value") ?? "";
    return `${place} ${document.querySelector("#lesson")?.getAttribute("data-screen")}`.trim();
  });
}

/**
 * Lets the scene play to its end at full speed, and waits for everything on the screen to arrive.
 * @param {Page} page
 */
export async function sceneComplete(page) {
  await page.locator("#lesson[data-part]:not([data-part=missing])").waitFor();
  await page.locator("#speed").selectOption({ label: "Full" }, { force: true });
  const state = () =>
    page.evaluate(() => {
      const awaited = 'main :is([aria-busy="true"], [data-shows^="<"], [data-waiting], #figure .slide:not([data-state=done], [data-state=failed]))';
      const isBusy = [...document.querySelectorAll(awaited)].some((it) => it.checkVisibility()) || document.querySelector("#play")?.ariaLabel !== "Play";
      return isBusy ? NaN : Number(document.querySelector("#iteration")?.getAttribute("data-value"));
    });
  for (let [before, now] = [NaN, NaN]; before !== now; [before, now] = [now, await state()]) await nextFrame(page);
}

/**
 * Presses Page Down until the talk ends, and calls `watch` at each screen once it rests. A game keeps some presses.
 * @param {Page} page
 * @param {(screen: string) => Promise<unknown>} watch
 */
export async function giveTalk(page, watch) {
  for (let [last, repeats] = ["", 0]; ; await page.keyboard.press("PageDown")) {
    await sceneComplete(page);
    const screen = await screenShown(page);
    [last, repeats] = [screen, screen === last ? repeats + 1 : 0];
    if (repeats > 10) throw new Error(`Page Down does not get past ${screen}`);
    await watch(screen);
    if (await page.locator("#lesson-next").isDisabled()) return;
  }
}
