// Figures as slides: the panels `figure` and `method`, their steps, and the Paper view in Present.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertAccessible, openPage, runCli } from "./support/index.js";
import { COURSES, giveTalk, keepLabels, slideProblems } from "./support/talks.js";

/** The scorecard takes a while on a busy machine. */
const LONG_MS = 400_000;
const WORKER = /worker_bg[-\w]*\.wasm$/;

const FIGURES = runCli(["figure", "none"]).stderr.match(/possible values: ([^\]]*)/)[1].split(", ");
const stepFile = (name) => readFileSync(new URL(`../www/lesson/${name}.txt`, import.meta.url), "utf8");
const openPanel = (t, name, options, more) => openPage(t, { hash: `view=explore&paused&panels=${name}&${options}`, ...more });
const finished = (page, within) => page.locator(`${within} .slide[data-state=done]`).waitFor({ timeout: LONG_MS });
const projector = { prepare: (page) => page.addInitScript(keepLabels), reducedMotion: "reduce" };

/** What the steps' headlines take for granted, in the words of the computed slides. */
const RESULTS = [
  /quiet links, Version 2 matches the oracle and Version 1 trails/,
  /numbers, Version 2 does not learn and Version 1 diverges; our one-bit hint learns/,
  /quiet links, only Version 2 ends below PP-DLMS/,
  /numbers, neither version ends below PP-DLMS/,
  /quiet links, Version 2 ends lowest at α = 1\.5/,
  /quiet links, Version 2 moves by 0\.\d dB as β/,
  /Version 1 keeps up with the oracle in \d of 24/,
  /one-bit hint keeps up with the oracle in 24 of 24/,
  /does best with 2 levels/,
  /next to nothing with a shared mask/,
  /Double-private 0\.[0-2]\d (0\.9\d|1\.00) 1\.00 Sealed \(ours\) 0\.0\d 0\.0\d/,
  /mean of V is near zero Holds Holds/,
  /the bound Holds Holds .* mean converge Holds Holds .* the key Not reproduced Not reproduced/,
  /non-private algorithms Not reproduced Holds/,
];

test("the builder has a step for every figure and table", () => {
  const offered = COURSES.filter(({ kind }) => kind === "shelf").flatMap(({ steps }) => steps);
  assert.ok(FIGURES.includes("epsilon-town"));
  for (const figure of FIGURES) {
    assert.ok(offered.includes(`paper-${figure}`), figure);
    assert.match(stepFile(`paper-${figure}`), new RegExp(`^panel.figure.name: ${figure}$`, "m"));
  }
});

test("every figure is a slide for the back row, in the Paper view and as a step", async (t) => {
  const page = await openPage(t, { hash: "view=paper&present=1", ...projector });
  await page.locator("html[data-idle]").waitFor();
  const place = page.locator("#paper-place");
  const count = Number((await place.getByText(/^1 \//).innerText()).split("/")[1]);
  const [problems, headings, said] = [[], new Set(), []];
  for (let number = 1; number <= count; number++) {
    await place.getByText(`${number} / ${count}`, { exact: true }).waitFor();
    if (await page.locator("#paper-screen").isVisible()) await finished(page, "#paper");
    // This fails on a second heading. The one that `slideProblems` looks for is a lesson's.
    headings.add(await page.locator("#paper").getByRole("heading").innerText());
    said.push((await page.locator("#paper").innerText()).replace(/\s+/g, " "));
    const found = (await slideProblems(page)).filter((problem) => problem !== "0 headlines");
    problems.push(...found.map((problem) => `${number}: ${problem}`));
    assert.equal(await page.evaluate(() => document.documentElement.scrollHeight), 720);
    await page.keyboard.press("PageDown");
  }
  assert.equal(headings.size, count);
  assert.deepEqual(RESULTS.filter((result) => !said.some((text) => result.test(text))), []);

  // The runs are kept, so this computes nothing again.
  const steps = FIGURES.map((figure) => `paper-${figure}`).join(",");
  await page.evaluate((steps) => (location.hash = `view=lesson&steps=${steps}&present=1`), steps);
  await giveTalk(page, async (screen) => {
    const found = [...(await slideProblems(page)), ...(await page.getByRole("alert").allInnerTexts())];
    problems.push(...found.map((problem) => `${screen}: ${problem}`));
  });
  assert.deepEqual(problems, []);
});

test("the Paper view opens with the summary and the message's equation, above any figure", async (t) => {
  const page = await openPage(t, { hash: "view=paper" });
  const equation = page.locator("#paper .method-equation").first();
  await equation.waitFor();
  assert.equal((await equation.locator("math").allTextContents()).join(""), "s=G−1φ+η");
  const box = await equation.boundingBox();
  assert.ok(box.y + box.height < 720, `it ends at ${box.y + box.height}`);
  assert.match(await page.locator("#paper header").innerText(), /The problem.*Their idea.*What we find.*may differ/s);
  const text = await page.locator("#paper").textContent();
  assert.ok(!/working settings/i.test(text) && /symbols still track the size/.test(text));
  await assertAccessible(page);
});

test("Present starts at the section in sight, keeps its slide in the address, and ends there", async (t) => {
  const page = await openPage(t, { hash: "view=paper&section=table1" });
  await page.locator("#study-table1[data-state=done]").waitFor();
  await page.locator("#present").dispatchEvent("click");
  await page.getByRole("heading", { name: "What each algorithm sends" }).waitFor();
  await finished(page, "#paper");
  await assertAccessible(page);
  await page.getByRole("button", { name: "Back" }).click();
  await page.waitForURL(/slide=6/);
  await page.keyboard.press("Escape");
  await page.locator("#paper:not([data-slides])").waitFor();
  const { y } = await page.getByRole("heading", { name: /How does it compare/ }).boundingBox();
  assert.ok(y >= 0 && y < 100, `the heading is at ${y}`);
});

test("the figure panel shows the command line's finding, and only the curves that are named", async (t) => {
  const page = await openPanel(t, "figure", "figure.name=figure2&figure.settings=paper&figure.show=one-bit&figure.lit=Version%202");
  await finished(page, "#figure");
  const [title, , finding] = runCli(["figure", "figure2", "--settings", "paper"]).stdout.split("\n");
  assert.equal(await page.locator("#figure h3").textContent(), title);
  assert.equal(await page.locator("#figure").getByRole("img").getAttribute("aria-label"), finding);
  const names = (emphasis) => page.locator(`#figure [data-emphasis=${emphasis}] > text:first-of-type`).allTextContents();
  assert.deepEqual([await names("faded"), await names("lit")], [["One-bit hint (ours)"], ["Version 2"]]);
  await assertAccessible(page);
});

for (const [panel, options, cause] of [
  ["figure", "figure.name=figure3", /no figure called "figure3"; choose from figure1/],
  ["figure", "figure.name=table1&figure.settings=loud", /no settings called "loud"/],
  ["figure", "figure.name=table1&figure.show=<b>V3</b>", /no row called "<b>V3<\/b>"; choose from DLMS/],
  ["method", "method.lit=seal", /no stage called "seal"; choose from adapt/],
]) {
  test(`${options} is refused with the choices`, async (t) => {
    const page = await openPanel(t, panel, options);
    assert.match(await page.locator(`#${panel}`).getByRole("alert").innerText(), cause);
  });
}

test("a figure whose worker fails to load says so, and trying again recovers", async (t) => {
  const prepare = (page) => page.route(WORKER, (route) => route.fulfill({ status: 503 }));
  const page = await openPanel(t, "figure", "figure.name=table1", { prepare, allow: /Failed to load resource/ });
  assert.match(await page.locator("#figure").getByRole("alert").innerText(), /worker could not start.*503/);
  await page.unroute(WORKER);
  await page.locator("#figure").getByRole("button", { name: "Try again" }).click();
  await finished(page, "#figure");
  assert.match(await page.getByRole("row", { name: /^Version 1/ }).innerText(), /464\.6/);
});

test("the diagram builds the message's equation up, and fits a dark phone", async (t) => {
  const phone = { viewport: { width: 390, height: 844 }, colorScheme: "dark", reducedMotion: "reduce" };
  const page = await openPanel(t, "method", "method.show=adapt,link,combine&method.lit=mask", phone);
  await page.locator("#method [data-emphasis=lit]:visible").first().waitFor();
  assert.equal((await page.locator("#method .method-equation math:visible").allTextContents()).join(""), "s=φ+η");
  assert.equal(await page.getByText("side channel").isVisible(), false);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  await assertAccessible(page);
});
