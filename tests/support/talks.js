/** Finds its way about the talks, and reads their screens as an audience would. */
import { readFileSync } from "node:fs";
import { nextFrame } from "./stage.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {string} name */
const lines = (name) =>
  readFileSync(new URL(`../../www/lesson/${name}.txt`, import.meta.url), "utf8").replace(/^#.*/gm, "");

/** Each list of steps.txt. A talk has a `name`. */
export const COURSES = [...lines("steps").matchAll(/^\[(\w+) ?(.*?)\] (.*)([^[]*)/gm)].map(([, kind, name, title, steps]) => ({
  kind,
  name,
  title,
  steps: steps.replace(/^closing:.*/gm, "").match(/[\w-]+/g) ?? [],
}));

/** A small talk, `talk=sample`, for tests of the machinery, so that the shipped ones are free to change. */
const SAMPLE = {
  steps: "[lesson] Samples\nheard, played\n[shelf] Spares\nsaid, drawn, mapped\n[talk sample] A sample talk\nclosing: That was all\nheard, said",
  heard: `title: A tap\nfinding: One link is enough.
[question]\ntext: Prose about Eve.\nprompt: What does Eve get?\nwrong: Static\nright: Everything\nnotes: Point at the link.
panels: network, tap\nprojector.panels: tap\nrun: 20\nsignal.picture: heart\nalgorithm.kind: dlms\nalgorithm.step_size: 0.005\nmask.enabled: false
[answer]\nheadline: She reads it all\ntext: Prose about the result.\nnotes: Compare the pictures.\nrun: 300\nspeed: 2\ncontrols: algorithm.step_size`,
  said: "title: A curve\n[screen only]\nheadline: The error falls\npanels: plot\nrun: 40\nspeed: 1000",
  drawn: "title: A figure\n[screen only]\npanels: figure\npanel.figure.name: figure1\nrun: 0",
  mapped: "title: A town\n[screen only]\npanels: network\nsignal.map.side: 4\nalgorithm.kind: dlms\nalgorithm.step_size: 0.01\nrun: 200",
  played: `title: A game\n[question]\nprompt: How often?\nright: Often\npanels: game\nrun: 0
algorithm.kind: dlms\nalgorithm.share_data: false\nmask.enabled: false\ninsider.nodes: [1]\ninsider.target: 0\nrecords.clip: 1\nrecords.noise: 2.1624
[answer]\nheadline: Play\n[try]\nheadline: Less noise\nrecords.noise: 0.1`,
};

/**
 * Serves the sample in place of the shipped lessons.
 * @param {Page} page
 */
export async function useSample(page) {
  for (const [name, body] of Object.entries(SAMPLE)) await page.route(`**/lesson/${name}.txt`, (route) => route.fulfill({ body }));
}

/** The forms of each word of words.txt. */
export const GLOSSARY = (lines("words").match(/^[^:\n]+/gm) ?? []).map((forms) => forms.split(", "));

/**
 * Waits until the card shows this screen, of the step in this place if one is given, and the stage has followed.
 * @param {Page} page
 * @param {string} part
 * @param {number} [place]
 */
export async function atScreen(page, part, place) {
  const inside = place === undefined ? "h2:visible" : `[aria-current=step][value="${place}"]`;
  await page.locator(`#lesson[data-part=${part}] ${inside}`).waitFor();
  await nextFrame(page);
}

/** Runs in the page before it loads: keeps the labels that each canvas last drew, with their sizes in its pixels. */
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
  /** @type {{text: string, size: number, within: string, isFormula?: boolean}[]} */
  const pieces = [];
  /** @type {Set<string>} */
  const cut = new Set();
  const nameOf = (/** @type {Element} */ element) => (element.closest(".detail, [data-panel], #lesson") ?? element.closest("[id]"))?.id ?? "body";
  /** @type {(one: DOMRect, other: DOMRect) => DOMRect} */
  const overlap = (one, other) => {
    const [x, y] = [Math.max(one.x, other.x), Math.max(one.y, other.y)];
    return new DOMRect(x, y, Math.min(one.right, other.right) - x, Math.min(one.bottom, other.bottom) - y);
  };
  /** @type {(element: Element, sight: DOMRect) => void} */
  const read = (element, sight) => {
    const [style, box, within] = [getComputedStyle(element), element.getBoundingClientRect(), nameOf(element)];
    if (style.display === "none" || style.opacity === "0" || style.clipPath.startsWith("inset(50%")) return;
    if (element.matches("defs, title, desc, metadata, style, #skip:not(:focus-within)")) return;
    const matrix = element instanceof SVGGraphicsElement ? element.getScreenCTM() : null;
    const size = parseFloat(style.fontSize) * (matrix ? Math.hypot(matrix.a, matrix.b) : element.currentCSSZoom);
    /** @type {(text: string, place: DOMRect) => void} */
    const add = (text, place) => {
      if (style.visibility !== "visible" || !text.trim() || !place.width) return;
      pieces.push({ text: text.trim(), size, within, isFormula: element.matches("math") });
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
      if (style.overflow !== "visible" && style.display !== "contents") sight = overlap(sight, box);
      for (const child of element.childNodes) {
        if (child instanceof Element) read(child, sight);
        if (!(child instanceof Text)) continue;
        const range = new Range();
        range.selectNode(child);
        add(child.data, range.getBoundingClientRect());
      }
    }
  };
  read(document.body, new DOMRect(0, 0, innerWidth, innerHeight));
  return { pieces, cut: [...cut] };
}

/** The scorecard takes minutes on a busy machine. */
const SLOWEST_FIGURE_MS = 600_000;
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
 * The step's title and the screen's name, such as "2. What a tap reveals, answer".
 * @param {Page} page
 */
function screenShown(page) {
  return page.evaluate(() => {
    const place = document.querySelector("#lesson-steps [aria-current]")?.ariaLabel;
    return [place ?? [], document.querySelector("#lesson")?.getAttribute("data-screen")].flat().join(", ");
  });
}

/**
 * Lets the scene play to its end at full speed, and waits for everything on the screen to arrive.
 * @param {Page} page
 */
export async function sceneComplete(page) {
  await page.locator("#lesson[data-part]:not([data-part=missing])").waitFor();
  await page.locator("#speed").selectOption({ label: "Full" }, { force: true });
  const iterationAtRest = () => {
    const awaited = 'main :is([aria-busy="true"], [data-shows^="<"], [data-waiting])';
    const isBusy = [...document.querySelectorAll(awaited)].some((it) => it.checkVisibility()) || document.querySelector("#play")?.ariaLabel !== "Play";
    return !isBusy && document.querySelector("#iteration")?.getAttribute("data-value");
  };
  // A run that is skipping ahead is paused, but its iteration still moves.
  for (let before, now; !now || before !== now; ) {
    await nextFrame(page);
    [before, now] = [now, await (await page.waitForFunction(iterationAtRest, null, { timeout: SLOWEST_FIGURE_MS })).jsonValue()];
  }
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
