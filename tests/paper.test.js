import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { crc32 } from "node:zlib";
import { assertAccessible, cliJson, openPage, runCli } from "./support/index.js";

const WORKER = /worker_bg[-\w]*\.wasm$/;
/** The scorecard takes a while on a busy machine. */
const LONG_MS = 300_000;

const openPaper = (t, section, options) => openPage(t, { hash: `view=paper&section=${section}`, ...options });
const reaches = (study, state) => study.and(study.page().locator(`[data-state=${state}]`)).waitFor({ timeout: LONG_MS });
const finishedRuns = async (study) => Number(await study.locator("progress").getAttribute("value"));

async function computed(page, name) {
  const study = page.locator(`#study-${name}`);
  await study.scrollIntoViewIfNeeded();
  await reaches(study, "done");
  return study;
}

async function exported(study, format) {
  const [download] = await Promise.all([
    study.page().waitForEvent("download"),
    study.getByRole("button", { name: `Export ${format}` }).click(),
  ]);
  return readFile(await download.path());
}

const cliFiles = new Map();

/** What `twinveil figure` writes for a figure. */
function fromCli(figure, settings) {
  const key = `${figure} ${settings}`;
  if (!cliFiles.has(key)) {
    const folder = mkdtempSync(join(tmpdir(), "twinveil-"));
    const [svg, csv] = ["out.svg", "out.csv"].map((name) => join(folder, name));
    const { status, stderr } = runCli(["figure", figure, "--settings", settings, "--svg", svg, "--csv", csv]);
    assert.equal(status, 0, stderr);
    cliFiles.set(key, { SVG: readFileSync(svg), CSV: readFileSync(csv) });
    rmSync(folder, { recursive: true });
  }
  return cliFiles.get(key);
}

async function assertSameAsCli(study, figure, settings) {
  for (const format of ["CSV", "SVG"]) {
    const same = (await exported(study, format)).equals(fromCli(figure, settings)[format]);
    assert.ok(same, `the ${format} of ${figure} with ${settings} settings differs from the command line's`);
  }
}

for (const [figure, label] of [["figure1", "Figure 1"], ["figure2", "Figure 2"]]) {
  test(`${label} gives the command line's numbers to the last bit, under both settings`, async (t) => {
    const page = await openPaper(t, figure);
    await assertSameAsCli(await computed(page, `${figure}-working`), figure, "working");
    await page.getByRole("radiogroup", { name: `Settings of ${label}` }).getByLabel("The paper’s numbers").check();
    const study = await computed(page, `${figure}-paper`);
    await assertSameAsCli(study, figure, "paper");

    assert.match(await study.getByRole("img").getAttribute("aria-label"), /Version 1, which diverges/);
    assert.match(await study.innerText(), figure === "figure1" ? /more signal power/ : /noise deviation at 0\.1/);
    await study.getByText("What differs").click();
    assert.match(await study.getByRole("row", { name: /^Link noise/ }).innerText(), /0\.05\s+1e-4/);
  });
}

test("the scorecard shows the command line's measurements and verdicts", async (t) => {
  const study = await computed(await openPaper(t, "scorecard"), "scorecard");
  const shown = await study.locator("tbody td a").allTextContents();
  const listed = cliJson(["claims"]).flatMap((row) => [
    `${row.verdict} ${row.measured}`,
    `${row.working_verdict} ${row.working_measured}`,
  ]);
  assert.deepEqual(shown.map((text) => text[0].toLowerCase() + text.slice(1).replaceAll("\n", " ")), listed);
  for (const verdict of ["holds ", "not reproduced "]) assert.ok(listed.some((text) => text.startsWith(verdict)));
  assert.ok(!listed.some((text) => text.startsWith("pending")));
  await assertAccessible(study.page());
});

test("a study takes over the runs that another has played, with the same result", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const { postMessage } = Worker.prototype;
      globalThis.betaRuns = 0;
      Worker.prototype.postMessage = function (message, ...rest) {
        const [figure, , ask] = message[1]?.Study ?? [];
        if (figure === "beta" && "Run" in ask) globalThis.betaRuns++;
        postMessage.call(this, message, ...rest);
      };
    });
  // On a phone the sweeps stand one under the other. Both have the point α = 1.5, β = 10.
  const page = await openPaper(t, "sweeps", { prepare, viewport: { width: 390, height: 400 } });
  await computed(page, "alpha-working");
  const study = await computed(page, "beta-working");
  assert.deepEqual([await finishedRuns(study), await page.evaluate(() => globalThis.betaRuns)], [60, 48]);
  await assertSameAsCli(study, "beta", "working");
});

test("the figure of ε gives the command line's finding, and the limits of the guarantee", async (t) => {
  const study = await computed(await openPaper(t, "epsilon"), "epsilon");
  const [title] = runCli(["figure", "epsilon"]).stdout.split("\n");
  assert.equal(await study.getByRole("heading").innerText(), title);
  assert.match(await study.innerText(), /are ours.*one record.*another coalition.*secret randomness/s);
  await study.getByRole("link", { name: /^With pair noise, ε = 4:/ }).press("Enter");
  await study.page().locator("body[data-view=explore]").waitFor();
  assert.match(decodeURIComponent(study.page().url()), /"pair_noise":3/);
});

test("the town's figure stands beside it, and its rows and points are in the town", async (t) => {
  const page = await openPaper(t, "epsilon");
  const study = await computed(page, "epsilon-town");
  const [white, town] = [await page.locator("#study-epsilon").boundingBox(), await study.boundingBox()];
  assert.ok(white.y === town.y && white.x < town.x);
  assert.match(await study.innerText(), /beats going alone.*Going alone.*ours, and simulated.*Homes are public.*one visit.*harder to rebuild/s);
  assert.equal((await exported(study, "CSV")).toString().trim().split("\n").filter((row) => row.includes('""side"":4')).length, 24);
  await study.getByRole("link", { name: /^Own noise, ε = 8:/ }).press("Enter");
  await page.locator("body[data-view=explore]").waitFor();
  assert.match(decodeURIComponent(page.url()), /"map":\{"side":4/);
});

test("cancelling keeps the runs so far, and continuing on one worker changes no result", async (t) => {
  const page = await openPaper(t, "figure1", { query: { workers: "1" } });
  const study = page.locator("#study-figure1-working");
  await study.getByRole("button", { name: "Cancel" }).click();
  await reaches(study, "cancelled");
  const kept = await finishedRuns(study);
  assert.ok(kept < 100);
  assert.ok(await study.getByRole("button", { name: "Export CSV" }).isDisabled());
  // Another study runs to its end meanwhile, so this one has had the time to go on.
  await page.getByRole("link", { name: "Table 1" }).click();
  await computed(page, "table1");
  assert.equal(await finishedRuns(study), kept);

  await study.getByRole("button", { name: "Continue" }).click();
  await assertSameAsCli(await computed(page, "figure1-working"), "figure1", "working");
});

test("a study that is left behind spares one processor, and takes it back on return", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const [busy, post] = [new Set(), Worker.prototype.postMessage];
      globalThis.busyAtEachStart = [];
      globalThis.Worker = class extends Worker {
        constructor(...given) {
          super(...given);
          this.addEventListener("message", () => busy.delete(this));
        }
        postMessage(message) {
          if (Array.isArray(message)) globalThis.busyAtEachStart.push(busy.add(this).size);
          post.call(this, message);
        }
      };
    });
  const page = await openPaper(t, "scorecard", { query: { workers: "3" }, prepare });
  const mostBusyIn = async (view) => {
    await page.getByRole("link", { name: view, exact: true }).click();
    await page.locator(`body[data-view=${view.toLowerCase()}]`).waitFor();
    const seen = await page.evaluate(() => globalThis.busyAtEachStart.length);
    await page.waitForFunction((seen) => globalThis.busyAtEachStart.length >= seen + 40, seen);
    return page.evaluate((seen) => Math.max(...globalThis.busyAtEachStart.slice(seen + 20, seen + 40)), seen);
  };
  await reaches(page.locator("#study-scorecard"), "running");
  assert.equal(await mostBusyIn("Explore"), 2);
  assert.equal(await mostBusyIn("Paper"), 3);
});

test("five workers in the single file give the same figure, and a PNG with its scenarios", async (t) => {
  const page = await openPaper(t, "figure1", { query: { workers: "5" }, singleFile: true });
  const study = await computed(page, "figure1-working");
  await assertSameAsCli(study, "figure1", "working");

  const png = await exported(study, "PNG");
  assert.equal(png.readUInt32BE(16), 2400);
  const chunk = png.subarray(37, 41 + png.readUInt32BE(33));
  assert.equal(png.readUInt32BE(37 + chunk.length), crc32(chunk));
  assert.equal(JSON.parse(chunk.toString().replace("iTXtScenarios\0\0\0\0\0", "")).length, 6);
});

test("a worker that fails to load gets a message, and trying again recovers", async (t) => {
  const prepare = (page) => page.route(WORKER, (route) => route.fulfill({ status: 503 }));
  const page = await openPaper(t, "table1", { prepare, allow: /Failed to load resource/ });
  assert.match(await page.getByRole("alert").innerText(), /worker could not start.*503/);
  await assertAccessible(page);
  await page.unroute(WORKER);
  await page.getByRole("button", { name: "Try again" }).click();
  assert.match(await (await computed(page, "table1")).innerText(), /side channel carries [\d.]+ times/);
});

test("a study whose worker breaks says so, and can be tried again", async (t) => {
  const page = await openPaper(t, "table1");
  const study = await computed(page, "table1");
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    globalThis.mend = () => (Worker.prototype.postMessage = postMessage);
    Worker.prototype.postMessage = () => {
      throw new Error("out of memory");
    };
  });
  await study.getByRole("button", { name: "Run again" }).click();
  assert.match(await study.getByRole("alert").innerText(), /out of memory/);
  await page.evaluate(() => void globalThis.mend());
  await study.getByRole("button", { name: "Try again" }).click();
  await reaches(study, "done");
  assert.equal(await study.getByRole("alert").count(), 0);
});

for (const [what, section, name, link, expected] of [
  ["sweep point", "sweeps", "alpha-working", /^Version 2, α = 3:/, /"alpha":3/],
  ["heat-map tile", "maps", "map-v2", /^Key strength 0\.75, .* 0\.001:/, /"strength":0\.75.*"noise_var":0\.001/],
  ["privacy cell", "privacy", "privacy", /the secret/, /"kind":"dlms"/],
  ["scorecard row", "scorecard", "scorecard", /Oracle: /, /"key":"oracle"/],
]) {
  test(`a ${what} opens in Explore by keyboard while its study runs, and Back returns to it`, async (t) => {
    const page = await openPaper(t, section);
    const target = page.locator(`#study-${name}`).getByRole("link", { name: link }).first();
    await target.press("Enter");
    await page.locator("body[data-view=explore]").waitFor();
    assert.match(decodeURIComponent(page.url()), expected);
    await page.goBack();
    await target.and(page.locator(":focus")).waitFor();
  });
}

test("the privacy link lands on its table, and the view is accessible on a laptop and a dark phone", async (t) => {
  const page = await openPaper(t, "privacy");
  const study = page.locator("#study-privacy");
  await reaches(study, "done");
  const heading = await page.getByRole("heading", { name: /Private from whom/ }).boundingBox();
  assert.ok(heading.y >= 0 && heading.y < 100, `the heading is at ${heading.y}`);
  assert.match(await study.getByRole("heading").innerText(), /^Only the sealed scheme holds/);
  assert.match(await study.getByRole("row", { name: /^Double-private/ }).innerText(), /1\.00\s+the record/);
  assert.match(await study.getByRole("row", { name: /^Private records \(ours\)/ }).innerText(), /near blind/);
  await computed(page, "trade-off");
  await assertAccessible(page);

  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 390, height: 844 });
  await page.locator("#study-trade-off svg[viewBox^='0 0 3']").waitFor();
  await study.scrollIntoViewIfNeeded();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  await assertAccessible(page);
});
