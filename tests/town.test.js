import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, downloadFrom, linkTo, nextFrame, openPage, reach, readout, scenarioInAddress } from "./support/index.js";

const plain = { link_noise_var: 0, algorithm: { kind: "dlms", step_size: 0.05, share_data: false }, mask: { enabled: false } };
const watched = { insider: { nodes: [1], target: 0 } };
const map = { signal: { map: { side: 4 } } };
/** The paper's scheme in the town. Its hint gives the walker away. */
const hinted = { ...map, ...watched, algorithm: { share_data: false, side_channel: { noise_var: 1e-8 } } };
const noisy = { ...map, ...watched, ...plain, records: { clip: 1, noise: 2.2 }, algorithm: { ...plain.algorithm, step_size: 0.01 } };

/** Opens a run, and waits until it has stopped at this iteration. */
async function stoppedAt(t, stop_at, scenario, options = {}, device = {}) {
  const page = await openPage(t, { hash: linkTo({ ...scenario, stop_at }, { speed: 100000, ...options }), ...device });
  await reach(page, stop_at);
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  await nextFrame(page);
  return page;
}

/** A canvas's colour in the middle of each cell of a grid, as [red, green, blue]. */
function cells(page, selector, across = 16) {
  return page.locator(selector).evaluate((canvas, across) => {
    const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const middle = (cell, size) => Math.floor(((cell + 0.5) * size) / across);
    const start = (cell) => 4 * (middle(Math.floor(cell / across), height) * width + middle(cell % across, width));
    return Array.from({ length: across * across }, (_, cell) => [...data.subarray(start(cell), start(cell) + 3)]);
  }, across);
}

/** The share of cells in which two canvases show about the same colour. */
async function agreement(page, one, other, within) {
  const [ours, theirs] = [await cells(page, one), await cells(page, other)];
  return ours.filter((color, cell) => color.every((part, at) => Math.abs(part - theirs[cell][at]) < within)).length / ours.length;
}

/** The panel's words, once its markup has arrived. */
async function insiderSays(page) {
  await page.locator("#insider-recovery[data-value]").waitFor({ state: "attached" });
  await nextFrame(page);
  return page.locator("#insider").innerText();
}

test("without noise her pin follows the walker, and with noise she has only the address", async (t) => {
  const violetShare = async (page) => {
    const colors = await cells(page, "#insider-map", 64);
    return colors.filter(([red, green, blue]) => blue > green + 25 && red > green).length / colors.length;
  };
  const open = await stoppedAt(t, 400, hinted, { panels: "network,insider" });
  assert.match(await insiderSays(open), /can tell where person\s0 is standing[^]*misses by\s+1\d\sm/);
  assert.ok((await readout(open, "insider-miss")) < 0.02);
  assert.ok(Math.abs((await readout(open, "insider-blind-miss")) - 0.104) < 0.02);
  assert.match(await open.locator("#insider-map").getAttribute("aria-label"), /In iteration 400, her pin is \d\d?\sm from/);

  const hidden = await stoppedAt(t, 400, noisy, { panels: "network,insider" });
  assert.match(await insiderSays(hidden), /finds person\s0 no better than the address/);
  assert.ok((await readout(hidden, "insider-miss")) > 0.9 * (await readout(hidden, "insider-blind-miss")));
  const [sharp, spread] = [await violetShare(open), await violetShare(hidden)];
  assert.ok(sharp > 0 && spread > 2 * sharp, `her glow covers ${sharp} and ${spread}`);
});

test("the neighbour gets the true map, Eve a wrong one until she averages, and the numbers are one click away", async (t) => {
  const page = await stoppedAt(t, 600, { ...hinted, insider: {} });
  assert.ok((await agreement(page, "#tap-secret", "#tap-neighbour", 30)) > 0.95);
  assert.ok((await agreement(page, "#tap-secret", "#tap-eve", 30)) < 0.5);
  assert.match(await page.locator("#tap").innerText(), /a new wrong map/);
  await page.getByRole("button", { name: "Show the numbers" }).click();
  await page.waitForURL(/tap\.numbers=1/);
  await page.getByRole("button", { name: "Show the maps" }).waitFor();
  assert.ok((await cells(page, "#tap-secret")).filter((color) => color.every((part) => part === 255)).length > 128);

  const patient = await stoppedAt(t, 8000, { ...hinted, insider: {}, eavesdropper: { strategy: "average" } });
  assert.ok((await agreement(patient, "#tap-secret", "#tap-eve", 45)) > 0.8);
  assert.doesNotMatch(await patient.locator("#tap").innerText(), /wrong map/);
});

test("a house is moved in mid-run by dragging it, or by keyboard", async (t) => {
  const network = { nodes: 3, edges: [[0, 1], [1, 2]], positions: [[0.5, 0.5], [0.1, 0.2], [0.9, 0.2]] };
  const page = await stoppedAt(t, 50, { ...map, ...plain, network });
  const { x, y, width, height } = await page.locator("#network").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + 0.8 * height, { steps: 4 });
  await page.mouse.up();
  const home = (scenario) => scenario.changes?.[0].set["network.positions"][0] ?? [];
  const dragged = await scenarioInAddress(page, (scenario) => home(scenario)[1] > 0.7);
  assert.equal(dragged.changes[0].at, 50);
  for (const key of ["ArrowDown", "Shift+ArrowLeft", "Shift+ArrowLeft"]) await page.locator("#network").press(key);
  await scenarioInAddress(page, (scenario) => Math.abs(home(scenario)[0] - 0.4) < 0.01);
  assert.equal(await readout(page, "iteration"), 50);
});

test("under the town, one person's map alone stands beside the one that cooperation gives", async (t) => {
  const page = await stoppedAt(t, 800, { ...map, ...plain });
  const similarity = async (id) => Number((await page.locator(id).getAttribute("aria-label")).match(/of (\d\.\d\d)/)[1]);
  assert.ok((await similarity("#benefit-alone")) < 0.8);
  assert.ok((await similarity("#benefit-together")) > 0.95);
  assert.ok((await agreement(page, "#benefit-together", "#tap-secret", 30)) > 0.9);
  assert.ok((await agreement(page, "#benefit-alone", "#tap-secret", 30)) < 0.7);
});

test("a question's scene can hide what the listeners get, and a mistyped option is named", async (t) => {
  const drawing = async (guesses, scenario) => {
    const page = await stoppedAt(t, 30, scenario, { panels: "network", "network.guesses": guesses }, { reducedMotion: "reduce" });
    return { page, image: await page.locator("#network").evaluate((canvas) => canvas.toDataURL()) };
  };
  // Her strategy changes nothing but her own guess.
  const patient = { ...hinted, eavesdropper: { strategy: "average" } };
  const [hidden, shown] = [await drawing("hidden", hinted), await drawing("shown", hinted)];
  assert.ok(hidden.image === (await drawing("hidden", patient)).image);
  const mistyped = await drawing("hiden", patient);
  assert.ok(shown.image !== mistyped.image);
  assert.match(await mistyped.page.getByRole("alert").innerText(), /network.guesses must be "shown" or "hidden", not "hiden"/);
  assert.doesNotMatch(await hidden.page.locator("#network").getAttribute("aria-label"), /Curious/);
});

test("the drawing says that it is a town, and is exported whole", async (t) => {
  const page = await stoppedAt(t, 600, { ...map, ...plain });
  assert.match(await page.locator("#network").getAttribute("aria-label"), /town whose air is worst in the [a-z-]+\. The poorest .* (0\.9\d|1\.00)/);
  assert.match(await page.locator("#network-panel").innerText(), /clean air\s+polluted[^]*ours, not the paper's/);
  await page.getByRole("button", { name: "Export" }).click();
  const png = await downloadFrom(page, "Network as PNG");
  assert.equal(png.readUInt32BE(16), await page.locator("#network").evaluate((canvas) => canvas.width));
});

for (const [name, device] of Object.entries({
  "in the light": {},
  "on a phone in the dark, with reduced motion": { viewport: { width: 390, height: 844 }, colorScheme: "dark", reducedMotion: "reduce" },
})) {
  test(`a town of 200 fits and passes axe ${name}`, async (t) => {
    const page = await stoppedAt(t, 20, { ...hinted, network: { nodes: 200 }, insider: { nodes: [1] } }, {}, device);
    assert.doesNotMatch(await insiderSays(page), /NaN/);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    await assertAccessible(page);
  });
}

test("record noise hides a planted picture from one guess, but not from her pooled guesses", async (t) => {
  const planted = { ...plain, signal: { length: 256 }, records: { clip: 1, noise: 0.3 }, insider: { ...watched.insider, picture: "heart" } };
  const page = await stoppedAt(t, 300, { ...planted, algorithm: { ...plain.algorithm, step_size: 0.1 } }, { panels: "insider" });
  assert.match(await insiderSays(page), /One guess[^]*300 pooled[^]*she can pool them/);
  assert.ok((await readout(page, "insider-recovery")) < 0.25);
  assert.ok((await readout(page, "insider-patient-recovery")) > 0.85);
  const alike = (guess) => agreement(page, "#insider-record", guess, 118);
  assert.ok((await alike("#insider-guess")) < 0.7);
  assert.ok((await alike("#insider-pooled")) > 0.95);
});

for (const [name, scenario, said, unsaid] of [
  ["a record that she just reads is not said to lack sign or scale", watched, /just reads it[^]*no mask covers it/, /sign or scale|Eve|anyone who taps/],
  ["Version 1's copy of a record is said to be noisy", { ...watched, algorithm: { key: "v1", share_data: false } }, /that channel's noise/, /just reads it/],
  ["a guess from differences is said to be fitted", { ...watched, ...plain }, /sign or scale/, /just reads it|symbols/],
  ["a one-bit hint is said to leak", { ...watched, algorithm: { share_data: false, side_channel: { levels: 2 } } }, /track the size of each entry/, /closed/],
  ["a neighbour who hears nothing is given no guess", { ...watched, algorithm: { kind: "no-cooperation", step_size: 0.01 } }, /has no guess/, /stretched/],
  ["an audit in the town has no pin and no blind level", { ...noisy, insider: { ...watched.insider, audit: true } }, /coin toss/, /pin|Blind|points along/],
]) {
  test(name, async (t) => {
    const words = await insiderSays(await stoppedAt(t, 5, scenario, { panels: "insider" }));
    assert.match(words, said);
    assert.doesNotMatch(words, unsaid);
  });
}
