import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, linkTo, openPage, playFor, reach, readout, scenarioInAddress, showsNetwork } from "./support/index.js";

/** A path whose node "b" is in the middle of the canvas, with "a" to its left and "c" below it. */
const network = {
  nodes: 3,
  edges: [[0, 1], [1, 2]],
  names: ["a", "b", "c"],
  positions: [[0.2, 0.5], [0.5, 0.5], [0.5, 0.8]],
};
const [A, B, C] = network.positions;
const BETWEEN_A_AND_B = [0.35, 0.5];
const EMPTY = [0.8, 0.8];

async function openEditor(t, options = {}, scenario = { network }) {
  const page = await openPage(t, { scenario, ...options });
  await page.getByRole("button", { name: "Edit" }).click();
  return page;
}

/** Picks a tool, then clicks or taps places in the network's square, which lies 32 pixels inside the canvas. */
async function use(page, tool, places, gesture = "click") {
  await page.getByRole("button", { name: tool, exact: true })[gesture]();
  const canvas = page.locator("#network");
  const { width, height } = await canvas.boundingBox();
  for (const [x, y] of places) {
    await canvas[gesture]({ position: { x: 32 + x * (width - 64), y: 32 + y * (height - 64) } });
  }
}

test("nodes and links are added and removed, undone and redone", async (t) => {
  const page = await openEditor(t);
  await use(page, "Add node", [EMPTY]);
  await showsNetwork(page, 4, 3);
  await use(page, "Link", [A, C]);
  await showsNetwork(page, 4, 4);
  await use(page, "Link", [C, A]);
  await page.getByText("There is already a link between c and a.").waitFor();
  await use(page, "Remove", [BETWEEN_A_AND_B]);
  await showsNetwork(page, 4, 3);
  await use(page, "Remove", [C]);
  await page.getByText("The network is disconnected: its 3 parts").waitFor();
  const edited = await scenarioInAddress(page, (scenario) => scenario.network.edges.length === 0);
  assert.deepEqual(edited.network.names, ["a", "b", "3"]);

  await page.getByRole("button", { name: "Undo" }).click();
  await showsNetwork(page, 4, 3);
  for (let step = 0; step < 3; step++) await page.keyboard.press("Control+z");
  await showsNetwork(page, 3, 2);
  await page.getByRole("button", { name: "Redo" }).click();
  await page.keyboard.press("Control+Shift+z");
  await showsNetwork(page, 4, 4);
});

test("cuts and drops happen in mid-run, and so does undoing them", async (t) => {
  const page = await openEditor(t);
  await reach(page, 30);
  await page.getByRole("button", { name: "Pause" }).click();
  const before = await readout(page, "iteration");
  await use(page, "Cut", [BETWEEN_A_AND_B]);
  await showsNetwork(page, 3, 1);
  await use(page, "Cut", [C]);
  await showsNetwork(page, 2, 0);
  const { changes } = await scenarioInAddress(page, (scenario) => scenario.changes?.[0].set["network.dropped"]);
  assert.deepEqual(changes, [{ at: before, set: { "network.cut": [[0, 1]], "network.dropped": [2] } }]);

  await page.keyboard.press("Control+z");
  await showsNetwork(page, 3, 1);
  await use(page, "Cut", [BETWEEN_A_AND_B]);
  await showsNetwork(page, 3, 2);
  assert.equal(await readout(page, "iteration"), before);
});

test("a removed node takes its tap, its cut and its measurements with it", async (t) => {
  const measurements = [[1, 5, 2, 8], [2, 7, 1, 3], [3, 1, 9, 4]];
  const page = await openEditor(t, {}, {
    network: { ...network, cut: [[1, 2]] },
    eavesdropper: { taps: [[0, 1], [2, 1]] },
    signal: { length: 1, measurements },
    algorithm: { step_size: 0.01 },
  });
  await use(page, "Remove", [A]);
  const edited = await scenarioInAddress(page, (scenario) => scenario.network.nodes === 2);
  assert.deepEqual(edited.network.cut, [[0, 1]]);
  assert.deepEqual(edited.eavesdropper.taps, [[1, 0]]);
  assert.deepEqual(edited.signal.measurements, measurements.slice(1));
});

test("the last node can be neither removed nor dropped", async (t) => {
  const page = await openEditor(t, {}, { network: { nodes: 1, edges: [], positions: [B] } });
  await use(page, "Remove", [B]);
  await page.getByText("A network needs at least one node.").waitFor();
  await use(page, "Cut", [B]);
  await page.getByText("A network needs at least one working node.").waitFor();
  assert.ok(Number.isFinite((await playFor(page, 5)).network));
});

test("every tool works from the keyboard", async (t) => {
  const page = await openEditor(t);
  const type = async (tool, keys) => {
    await page.getByRole("button", { name: tool, exact: true }).press("Enter");
    for (const key of keys) await page.locator("#network").press(key);
  };
  await type("Link", ["ArrowDown", "Enter", "ArrowUp", "Enter"]);
  await showsNetwork(page, 3, 3);
  await type("Cut", ["ArrowRight", "Enter"]);
  await page.getByText("Cut the link between c and a.").waitFor();
  await type("Add node", ["Enter"]);
  await showsNetwork(page, 4, 3);
  await type("Remove", ["ArrowUp", "Enter"]);
  await page.getByText("Removed node b.").waitFor();
  await showsNetwork(page, 3, 1);
});

test("the editor fits a phone and works by touch", async (t) => {
  const page = await openEditor(t, { viewport: { width: 390, height: 844 }, hasTouch: true });
  await use(page, "Add node", [EMPTY], "tap");
  await showsNetwork(page, 4, 3);
  await use(page, "Link", [A, C], "tap");
  await showsNetwork(page, 4, 4);
  await use(page, "Cut", [BETWEEN_A_AND_B], "tap");
  await showsNetwork(page, 4, 3);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
});

test("a link that leaves out the editor has no Edit button", async (t) => {
  const page = await openPage(t, { hash: linkTo({}, { controls: "transport" }) });
  await reach(page, 1);
  assert.equal(await page.getByRole("button", { name: "Edit" }).count(), 0);
});

for (const colorScheme of ["light", "dark"]) {
  test(`the editor passes axe in the ${colorScheme} theme`, async (t) => {
    const page = await openEditor(t, { colorScheme });
    await use(page, "Add node", [EMPTY]);
    await showsNetwork(page, 4, 3);
    await assertAccessible(page);
  });
}
