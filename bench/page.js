import assert from "node:assert/strict";
import { visit } from "../tests/support/visit.js";
import { figure, heading, mean, meansOf, target } from "./report.js";

/** @typedef {import("playwright-core").Browser} Browser */
/** @typedef {import("playwright-core").Page} Page */

/** The paper's scheme on a map, with Eve on a link and a neighbour who looks for a walker. */
const TOWN = {
  signal: { map: { side: 4 } },
  algorithm: { share_data: false, side_channel: { noise_var: 1e-8 } },
  insider: { nodes: [1] },
};
const SCENES = {
  "Default scene": {},
  "Picture scene": { signal: { picture: "heart" }, mask: { std: 1000 } },
  "200 nodes": { network: { nodes: 200 } },
  "Town": TOWN,
  "Town of 200": { ...TOWN, network: { nodes: 200 } },
};
const SCORECARD = "view=paper&section=scorecard";
const RUNNING_SCORECARD = "#study-scorecard[data-state=running]";
const WINDOW_MS = 1500;
/** The browser reports only the tasks that are longer than this. */
const LONG_TASK_MS = 50;
/** At the usual speed of 60 a second. */
const ITERATIONS_IN_AN_HOUR = 216_000;
/** By then the plot's history and the checkpoints are full. */
const ITERATIONS_TO_FILL = 20_000;

/** @param {Browser} browser */
export async function benchPage(browser) {
  heading("The page at 1280 × 720");
  const starts = [];
  while (starts.length < 9) starts.push(await firstMovingFrame(browser));
  target("First moving frame, CPU slowed 4 times: least", Math.min(...starts), "ms", { most: 1000 });
  figure("  mean", `${Math.round(mean(starts))} ms`);
  const { scorecard } = await meansOf(2, { scorecard: () => secondsToScorecard(browser) });
  figure("Paper view, until the scorecard is complete", `${scorecard.toFixed(1)} s`);

  for (const [name, scenario] of Object.entries(SCENES)) {
    await withPage(browser, { scenario }, async (page) => {
      await reach(page, 30);
      await reportFrames(name, page);
      await leaveScorecardRunning(page);
      await reportFrames(`${name}, during Monte Carlo`, page);
      assert.equal(await page.locator(RUNNING_SCORECARD).count(), 1, "the Monte Carlo ended too soon");
    });
  }
  await withPage(browser, { hash: SCORECARD }, async (page) => {
    await page.locator(".study[data-state=running]").first().waitFor();
    await reportFrames("Paper view, computing", page);
  });

  await withPage(browser, { hash: "speed=100000", prepare: exposeMemory }, async (page) => {
    const [early, late] = [await megabytesAt(page, ITERATIONS_TO_FILL), await megabytesAt(page, ITERATIONS_IN_AN_HOUR)];
    figure(`Memory after ${ITERATIONS_TO_FILL} iterations`, `${early.toFixed(1)} MB`);
    target("Memory after an hour's iterations, against that", late / early, "times", { most: 1.1 });
  });
}

/**
 * @template Result
 * @param {Browser} browser
 * @param {import("../tests/support/visit.js").VisitOptions} options
 * @param {(page: Page) => Promise<Result>} measure
 */
async function withPage(browser, options, measure) {
  const { page, problems, close } = await visit(browser, options);
  try {
    const result = await measure(page);
    assert.deepEqual(problems, []);
    return result;
  } finally {
    await close();
  }
}

/** @param {Page} page @param {number} iteration */
function reach(page, iteration) {
  const reached = (/** @type {number} */ iteration) =>
    Number(document.querySelector("#iteration")?.getAttribute("data-value")) >= iteration;
  return page.waitForFunction(reached, iteration, { polling: 100, timeout: 600_000 });
}

/** From the start of navigation until the frame after the first iteration is drawn. @param {Browser} browser */
function firstMovingFrame(browser) {
  const watch = () => {
    const look = () => {
      const moved = Number(document.querySelector("#iteration")?.getAttribute("data-value")) > 0;
      requestAnimationFrame(moved ? () => console.info(performance.now()) : look);
    };
    look();
  };
  /** @type {Promise<import("playwright-core").ConsoleMessage>} */
  let message;
  const prepare = async (/** @type {Page} */ page) => {
    await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
    await page.addInitScript(watch);
    message = page.waitForEvent("console", (printed) => printed.type() === "info");
  };
  return withPage(browser, { prepare, undisturbed: true }, async () => Number((await message).text()));
}

/** From the start of navigation, in a fresh profile. @param {Browser} browser */
function secondsToScorecard(browser) {
  return withPage(browser, { hash: SCORECARD }, async (page) => {
    const done = () => document.querySelector("#study-scorecard[data-state=done]") && performance.now();
    const time = await page.waitForFunction(done, null, { polling: 50, timeout: 600_000 });
    return Number(await time.jsonValue()) / 1000;
  });
}

/** That is how a visitor comes to see a scene during Monte Carlo. @param {Page} page */
async function leaveScorecardRunning(page) {
  await page.getByRole("link", { name: "Paper", exact: true }).click();
  await page.locator("#study-scorecard").scrollIntoViewIfNeeded();
  await page.locator(RUNNING_SCORECARD).waitFor();
  await page.getByRole("link", { name: "Explore", exact: true }).click();
}

/** The better of two windows. @param {string} name @param {Page} page */
async function reportFrames(name, page) {
  const windows = [await watchFrames(page), await watchFrames(page)];
  const { rate, workMs } = windows.reduce((a, b) => (a.rate > b.rate ? a : b));
  target(`${name}: frames a second`, Math.round(rate), "", { least: 59 });
  figure("  main thread's work in a frame", `${workMs.toFixed(1)} ms`);
  const longTasks = windows.flatMap((window) => window.longTasks);
  const longest = longTasks.length ? `, the longest ${Math.max(...longTasks)} ms` : "";
  target(`  tasks over ${LONG_TASK_MS} ms${longest}`, longTasks.length, "", { most: 0 });
}

/** @param {Page} page */
async function watchFrames(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const secondsWorked = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN;
  const before = await secondsWorked();
  const { frames, rate, longTasks } = await page.evaluate(async (windowMs) => {
    /** @type {number[]} */
    const longTasks = [];
    const observer = new PerformanceObserver((list) => longTasks.push(...list.getEntries().map((task) => task.duration)));
    observer.observe({ type: "longtask" });
    /** @returns {Promise<number>} */
    const nextFrame = () => new Promise(requestAnimationFrame);
    const start = await nextFrame();
    let [frames, now] = [0, start];
    for (; now < start + windowMs; frames++) now = await nextFrame();
    longTasks.push(...observer.takeRecords().map((task) => task.duration));
    observer.disconnect();
    return { frames, rate: (1000 * frames) / (now - start), longTasks };
  }, WINDOW_MS);
  const workMs = (1000 * ((await secondsWorked()) - before)) / frames;
  await session.detach();
  return { rate, workMs, longTasks };
}

/** WebAssembly's memory and JavaScript's live heap. @param {Page} page @param {number} iteration */
async function megabytesAt(page, iteration) {
  await reach(page, iteration);
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  await session.detach();
  const bytes = await page.evaluate(() => Reflect.get(globalThis, "wasmMemory").buffer.byteLength);
  return (usedSize + bytes) / 1e6;
}

/** DevTools could find it with `Runtime.queryObjects`, but that crashes Chromium 156. @param {Page} page */
async function exposeMemory(page) {
  await page.addInitScript(() => {
    WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, {
      async apply(instantiate, self, given) {
        const instance = await Reflect.apply(instantiate, self, given);
        Reflect.set(globalThis, "wasmMemory", instance.exports.memory);
        return instance;
      },
    });
  });
}
