// A short suite for Firefox and WebKit. The other files run in Chromium only.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { cliCurves } from "./support/cli.js";
import { ENGINES, launch, unavailable } from "./support/engines.js";
import { DIST, serveSite } from "./support/server.js";
import { linkTo } from "./support/stage.js";
import { exposeWorkers } from "./support/worker.js";

const ARROW_LEFT = "\uE012";
const STEPS = 200;
const scripted = (scenario) => linkTo({ ...scenario, stop_at: STEPS }, { speed: 1000 });

/** Opens the page, and notes its errors from then on. */
async function open(browser, home, hash) {
  await browser.goto(`${home}#${hash}`);
  await browser.evaluate(() => {
    globalThis.errors = [];
    addEventListener("error", (event) => globalThis.errors.push(event.message));
    addEventListener("unhandledrejection", (event) => globalThis.errors.push(String(event.reason)));
  });
  await browser.waitFor("html[data-boot]");
  await assertSound(browser);
}

async function assertSound(browser) {
  const problems = await browser.evaluate(() => [...globalThis.errors, document.querySelector(".failure")?.innerText]);
  assert.deepEqual(problems.filter(Boolean), []);
}

/** Waits for the run's last iteration, at which both readouts must be the command line's numbers. */
async function assertEndsAsNatively(browser, scenario) {
  await browser.waitFor(`#iteration[data-value="${STEPS}"]`);
  const shown = await browser.evaluate(() =>
    ["network-msd", "eavesdropper-msd"].map((id) => document.getElementById(id).dataset.value),
  );
  const native = cliCurves({ ...scenario, iterations: STEPS, runs: 1 });
  assert.deepEqual(shown.map(Number), [native.msd_db.at(-1), native.eavesdropper_msd_db.at(-1)]);
}

/** The scenario in the address, once it satisfies `ready`. */
async function addressed(browser, ready) {
  for (let hash = ""; ; ) {
    hash = await browser.until((old) => location.hash !== old && location.hash, hash);
    const scenario = JSON.parse(new URLSearchParams(hash.slice(1)).get("scenario") ?? "{}");
    if (ready(scenario)) return scenario;
  }
}

async function assertWorkerAgrees(browser, settings) {
  const scenario = { iterations: 60, runs: 2, ...settings };
  await exposeWorkers(browser);
  // As text, since a driver may round the numbers in its own JSON.
  const curves = await browser.evaluate(async (json) => {
    const { msd_db, eavesdropper_msd_db } = await globalThis.startWorker()("curves", json);
    return [msd_db, eavesdropper_msd_db].map((bytes) => [...new Float64Array(bytes.buffer)].map(String));
  }, JSON.stringify(scenario));
  const native = cliCurves(scenario);
  assert.deepEqual(curves, [native.msd_db.map(String), native.eavesdropper_msd_db.map(String)]);
}

const CHECKS = {
  async "Explore draws the command line's run, bit for bit, in each theme's colours"(browser, site) {
    const backgrounds = new Set();
    for (const theme of ["light", "dark"]) {
      await open(browser, site, `${scripted({ seed: 5 })}&theme=${theme}`);
      await assertEndsAsNatively(browser, { seed: 5 });
      const { background, colours } = await browser.evaluate(() => {
        const plot = document.getElementById("plot");
        const pixels = plot.getContext("2d").getImageData(0, 0, plot.width, plot.height).data;
        const opaque = new Set(new Uint32Array(pixels.buffer).filter((pixel) => pixel >>> 24 === 255));
        return { background: getComputedStyle(document.documentElement).backgroundColor, colours: opaque.size };
      });
      assert.ok(colours > 3, `the plot has ${colours} colours`);
      backgrounds.add(background);
    }
    assert.equal(backgrounds.size, 2);
  },

  async "the three controls change the run as they would a scenario file"(browser, site) {
    await open(browser, site, `${scripted({})}&paused=1`);
    await browser.click("DP noise");
    await browser.click("Oracle");
    await browser.type(await browser.control("Step size"), ARROW_LEFT);
    const scenario = await addressed(browser, ({ algorithm }) => algorithm?.step_size);
    assert.deepEqual([scenario.mask.enabled, scenario.algorithm.key], [false, "oracle"]);
    await browser.click("Play");
    await assertEndsAsNatively(browser, scenario);
  },

  async "the lesson opens and plays"(browser, site) {
    await open(browser, site, "");
    await browser.click("Lesson");
    await browser.waitFor("body[data-view=lesson] #lesson [aria-current=step]");
    assert.ok((await browser.evaluate(() => document.getElementById("lesson").innerText)).length > 100);
  },

  async "the Paper view computes a figure in its workers"(browser, site) {
    await open(browser, site, "view=paper&section=figure1");
    await browser.waitFor("#paper [data-state=done] svg");
  },

  async "a worker gives the command line's curves, bit for bit"(browser, site) {
    await open(browser, site, linkTo({ stop_at: 1 }));
    await assertWorkerAgrees(browser, { "algorithm.key": "v1", "signal.length": 23 });
    await assertWorkerAgrees(browser, { "algorithm.gain.alpha": 3.7, "mask.distribution": "laplace" });
    await assertWorkerAgrees(browser, { "algorithm.kind": "sealed" });
  },

  async "a network file is imported"(browser, site, t) {
    const folder = mkdtempSync(join(tmpdir(), "twinveil-"));
    t.after(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "path.txt"), "roof hall\nhall yard\n");
    await open(browser, site, "view=explore");
    await browser.click("Import");
    await browser.type(await browser.waitFor("#import input[type=file]"), join(folder, "path.txt"));
    await browser.click("Apply");
    await browser.waitFor('#network[aria-label^="A network of 3 nodes and 2 links"]');
  },

  async "the single file runs from disk, with its worker"(browser) {
    await open(browser, pathToFileURL(join(DIST, "twinveil.html")).href, scripted({ seed: 6 }));
    await assertEndsAsNatively(browser, { seed: 6 });
    await assertWorkerAgrees(browser, {});
  },
};

for (const [name, engine] of Object.entries(ENGINES)) {
  const reason = unavailable(engine);
  test(name, { skip: !process.env.TWINVEIL_ALL_ENGINES && reason }, async (t) => {
    assert.ok(!reason, `TWINVEIL_ALL_ENGINES is set, but ${name} is ${reason}`);
    const site = await serveSite();
    t.after(site.close);
    const browser = await launch(t, engine);
    await browser.post("window/rect", { width: 1366, height: 860 });
    for (const [title, check] of Object.entries(CHECKS)) {
      await t.test(title, async (t) => {
        await check(browser, site.url, t);
        await assertSound(browser);
      });
    }
  });
}
