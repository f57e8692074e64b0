import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, cliJson, linkTo, openPage, playFor, reach, readout, scenarioInAddress } from "./support/index.js";

const paired = {
  iterations: 4000,
  link_noise_var: 0,
  network: { weights: "metropolis" },
  algorithm: { kind: "dlms", step_size: 0.01, share_data: false },
  insider: { nodes: [1], target: 0 },
  records: { clip: 1, noise: 0.62, pair_noise: 3 },
};

/** Waits until a readout holds a number within these bounds, and returns it. */
async function settles(page, id, low, high) {
  const within = ([id, low, high]) => {
    const value = Number(document.getElementById(id)?.dataset.value ?? NaN);
    return value >= low && value <= high && value;
  };
  return (await page.waitForFunction(within, [id, low, high])).jsonValue();
}

/** The node that the arrow keys reach with this many presses, counted from 0. */
async function select(page, node) {
  await page.keyboard.press("Escape");
  await page.locator("#network").focus();
  for (let press = 0; press <= node; press++) await page.keyboard.press("ArrowDown");
}

test("one switch brings a neighbour who reads the record, and another stops her", async (t) => {
  const page = await openPage(t, { hash: "speed=240" });
  assert.equal(await page.locator("#epsilon, #insider-title").filter({ visible: true }).count(), 0);
  await page.getByLabel("A neighbour listens too").check();
  await settles(page, "insider-recovery", 0.999, 1.001);
  assert.match(await page.locator("#insider").innerText(), /sends its raw record/);
  assert.match(await page.locator("#epsilon").innerText(), /No ε/);
  assert.equal(await page.locator("#record-epsilon").getAttribute("data-value"), null);
  await assertAccessible(page);

  await page.getByRole("button", { name: "Protect the records" }).click();
  await settles(page, "record-epsilon", 7.99, 8);
  await playFor(page, 200);
  assert.ok((await readout(page, "insider-recovery")) < 0.3);
  assert.match(await page.locator("#epsilon").innerText(), /80\stimes in\s100[^]*The price[^]*Ten records[^]*35\.[56][^]*seed is public/);
  await assertAccessible(page);
});

test("the slider sets the target's ε, which the command line confirms, and Undo takes it back", async (t) => {
  const page = await openPage(t, { scenario: paired });
  const before = await settles(page, "record-epsilon", 4.36, 4.37);
  await page.getByLabel("Privacy level ε").fill("1");
  const chosen = await settles(page, "record-epsilon", 1.999, 2.0001);
  const scenario = await scenarioInAddress(page, ({ records }) => records?.noise > 1);
  const { record_budget } = await cliJson(["run", { ...scenario, runs: 1, iterations: 10 }]);
  assert.equal(record_budget.epsilon_by_node[0], chosen);
  await page.keyboard.press("Control+z");
  await settles(page, "record-epsilon", before, before);
});

test("by keyboard, a coalition surrounds the target, and rewinding takes its ε back", async (t) => {
  const page = await openPage(t, { scenario: paired });
  await reach(page, 20);
  for (const node of [6, 11, 14]) {
    await select(page, node);
    await page.keyboard.press("c");
  }
  await settles(page, "record-epsilon", 18.2, 18.4);
  await select(page, 2);
  await page.keyboard.press("w");
  await settles(page, "record-epsilon", 3.9, 5);
  assert.equal(await page.getByLabel("Target:").inputValue(), "2");
  await page.getByLabel("Timeline").fill("5");
  await settles(page, "record-epsilon", 4.36, 4.37);
});

test("by touch, nodes join the coalition, and one that leaves nobody to watch is refused", async (t) => {
  const network = { nodes: 3, edges: [[0, 1], [1, 2]], positions: [[0, 0], [1, 0], [0.5, 0.5]] };
  const scenario = { network, insider: { nodes: [0], target: 1 } };
  const page = await openPage(t, { scenario, hasTouch: true, viewport: { width: 390, height: 844 }, colorScheme: "dark" });
  await page.locator("#network").tap();
  const { changes, insider } = await scenarioInAddress(page, (now) => JSON.stringify(now).includes("[0,2]"));
  assert.deepEqual(changes?.[0].set["insider.nodes"] ?? insider.nodes, [0, 2]);
  await select(page, 1);
  await page.getByRole("button", { name: "Make curious" }).tap();
  assert.match(await page.getByRole("alert").innerText(), /no honest neighbour to watch/);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await assertAccessible(page);
});

test("record noise spoils each guess at a planted picture, but its ε counts every use", async (t) => {
  const page = await openPage(t);
  await page.getByLabel("Presets").selectOption({ label: "Neighbour: a picture as the record" });
  await settles(page, "insider-recovery", 0.999, 1.001);
  await page.getByRole("checkbox", { name: "Record noise" }).check();
  await settles(page, "record-epsilon", 49, 51);
  await settles(page, "insider-recovery", 0.1, 0.25);
  await settles(page, "picture-epsilon", 7000, Infinity);
});

test("the audit's bound closes on the promise, and pair noise sums to nothing", async (t) => {
  const records = { clip: 1, noise: 2.16 };
  const audited = { ...paired, records, insider: { ...paired.insider, audit: true }, stop_at: 20000 };
  const page = await openPage(t, { hash: linkTo(audited, { speed: 100000 }) });
  await page.getByRole("button", { name: "Audit" }).click();
  await reach(page, 20000);
  const { insider } = await cliJson(["run", { ...audited, runs: 1, iterations: 20000 }]);
  // The page's limit holds at every moment, so it is a little below that of a single look.
  await page.getByText("of 20,000 coin tosses").waitFor();
  await settles(page, "audit-bound", insider.epsilon_lower_bound - 0.35, insider.epsilon_lower_bound - 0.1);
  assert.ok((await page.locator("#audit").innerText()).includes((100 * insider.accuracy).toFixed(1)));
  assert.ok(Math.abs(insider.epsilon_lower_bound - (await settles(page, "record-epsilon", 4, 4.01))) < 0.4);
  await assertAccessible(page);

  await page.getByLabel("Pairs of noise").check();
  await page.getByRole("button", { name: "Pair noise" }).click();
  await page.getByRole("heading", { name: "Their sum is 0" }).waitFor();
  await assertAccessible(page);
});

test("noise that is turned on mid-run gives no ε, and the page offers a fresh start", async (t) => {
  const late = { ...paired, records: { clip: 1 }, changes: [{ at: 30, set: { "records.noise": 1.2 } }] };
  const page = await openPage(t, { scenario: late });
  await page.getByRole("button", { name: "Start again with these settings" }).click();
  await settles(page, "record-epsilon", 8, 8.01);
});

test("an embedded page in one file shows the ε alone, without its controls", async (t) => {
  const hash = linkTo(paired, { embed: 1, panels: "epsilon", controls: "transport" });
  const page = await openPage(t, { hash, singleFile: true });
  await settles(page, "record-epsilon", 4.36, 4.37);
  assert.equal(await page.locator("#epsilon input").filter({ visible: true }).count(), 0);
});

test("a panel that does not exist is named, and the stage is not left empty", async (t) => {
  const page = await openPage(t, { hash: "panels=grpah" });
  assert.match(await page.getByRole("alert").innerText(), /"grpah", which does not exist.*network, plot/);
  assert.ok(await page.locator("#plot").isVisible());
});

test("when Version 2 is lost, the one-bit hint repairs it and its misread symbols are shown", async (t) => {
  const page = await openPage(t, { hash: "speed=1000" });
  await page.getByLabel("Presets").selectOption({ label: "Paper's numbers: Version 2 is lost" });
  await page.getByRole("button", { name: "Try our one-bit hint" }).click();
  await scenarioInAddress(page, ({ algorithm }) => algorithm?.side_channel?.levels === 2);
  await reach(page, 2500);
  assert.ok((await readout(page, "network-msd")) < -15);
  await page.getByRole("button", { name: "The key" }).click();
  await page.getByText(/Symbols misread .* in the whole run/).waitFor();
  await page.getByRole("button", { name: "The price" }).click();
  await page.getByRole("cell", { name: /^\d+\.\d bits$/ }).waitFor();
});
