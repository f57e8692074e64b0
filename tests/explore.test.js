import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, linkTo, nextFrame, openPage, playFor, reach, readout, scenarioInAddress } from "./support/index.js";

const fast = (scenario = {}) => ({ hash: linkTo(scenario, { speed: 1000 }) });
const button = (page, name) => page.getByRole("button", { name, exact: true });
const sentence = (page, pattern) => page.locator("#sentence", { hasText: pattern }).waitFor();

async function type(field, value) {
  await field.fill(value);
  await field.press("Enter");
}

test("the page opens running, and the network learns while Eve sees static", async (t) => {
  const page = await openPage(t);
  const { network, eve } = await playFor(page, 150);
  assert.ok(network < -18 && eve > 18, `${network} and ${eve} dB`);
  await sentence(page, /has learned the secret.*Eve sees static/);
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("DP noise acts mid-run on Eve, and not on the network", async (t) => {
  const page = await openPage(t, fast());
  const before = await playFor(page, 200);
  await page.getByRole("checkbox", { name: "DP noise" }).uncheck();
  const after = await playFor(page, 20);
  assert.ok(after.eve < before.eve - 12, `${before.eve} to ${after.eve} dB`);
  assert.ok(after.network < -18);
  const { changes } = await scenarioInAddress(page, (scenario) => scenario.changes);
  assert.ok(changes[0].at >= 200);
  assert.deepEqual(changes[0].set, { "mask.enabled": false });
});

test("Version 1 settles higher than the oracle and Version 2", async (t) => {
  const page = await openPage(t, fast());
  const keys = page.getByRole("radiogroup", { name: "Key reconstruction" });
  for (const [name, low, high] of [["Version 1", -18, 0], ["Oracle", -30, -19], ["Version 2", -30, -19]]) {
    await keys.getByRole("radio", { name }).check();
    const { network } = await playFor(page, 300);
    assert.ok(low < network && network < high, `${name}: ${network} dB`);
  }
});

test("a huge step diverges with a reason, and undoing it resumes the run", async (t) => {
  const page = await openPage(t, fast());
  await reach(page, 200);
  await page.getByRole("slider", { name: "Step size" }).press("End");
  await page.getByRole("alert").getByText(/diverged at iteration.*step size of 20 is too large/).waitFor();
  const stoppedAt = await readout(page, "iteration");
  assert.equal(await readout(page, "iteration"), stoppedAt);
  assert.ok(Number.isFinite(await readout(page, "network-msd")));
  assert.doesNotMatch(await page.locator("body").innerText(), /NaN|Infinity|\binf\b/);
  await assertAccessible(page);

  await button(page, "Undo the last change").click();
  assert.ok((await playFor(page, 100)).network < -18);
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("a smaller step learns more slowly", async (t) => {
  const page = await openPage(t, { hash: linkTo({ stop_at: 60 }, { paused: 1, speed: 1000 }) });
  const levels = [];
  for (const step of ["0.5", "0,05"]) {
    await button(page, "Reset").click();
    await type(page.getByLabel("Exact value of μ"), step);
    await button(page, "Play").click();
    await sentence(page, /Stopped as asked/);
    assert.equal(await readout(page, "iteration"), 60);
    levels.push(await readout(page, "network-msd"));
  }
  assert.ok(levels[1] > levels[0] + 15, levels.join());
});

test("a run that is worse than knowing nothing stops, says why, and offers the defaults", async (t) => {
  const page = await openPage(t, fast({ iterations: 400, mask: { shared: false } }));
  await page.getByRole("alert").getByText(/worse than knowing nothing.*cannot subtract/).waitFor();
  await button(page, "Play").waitFor();
  assert.equal(await readout(page, "iteration"), 400);
  await button(page, "Use the defaults").click();
  assert.ok((await playFor(page, 200)).network < -18);
});

test("a slow learner is not called lost after the secret changes", async (t) => {
  const page = await openPage(t, fast({ stop_at: 1700, algorithm: { step_size: 0.005 }, signal: { change_at: 1500 } }));
  await sentence(page, /Stopped as asked/);
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("pause, step, reset, a new secret and a new seed do what they say", async (t) => {
  const page = await openPage(t, fast({ stop_at: 200 }));
  await sentence(page, /Stopped as asked/);
  await button(page, "Change the secret now").click();
  await button(page, "Step").click();
  assert.equal(await readout(page, "iteration"), 201);
  assert.ok((await readout(page, "network-msd")) > 5);

  await button(page, "Reset").click();
  assert.equal(await readout(page, "iteration"), 0);
  const start = await readout(page, "network-msd");
  await button(page, "New seed").click();
  assert.notEqual(await readout(page, "network-msd"), start);
  await scenarioInAddress(page, (scenario) => scenario.seed !== undefined);

  await page.locator("#sentence").click();
  await page.keyboard.press("Space");
  await reach(page, 5);
});

test("each secret handed to Eve brings her closer", async (t) => {
  const page = await openPage(t, fast());
  await reach(page, 200);
  await page.getByLabel("Eve has the noise").check();
  const withNoise = (await playFor(page, 5)).eve;
  await page.getByLabel("Eve has the key").check();
  const withBoth = (await playFor(page, 5)).eve;
  assert.ok(-10 < withNoise && withNoise < 12 && withBoth < -15, `${withNoise} and ${withBoth} dB`);
});

test("a strategy that does not apply is disabled, with the reason", async (t) => {
  const page = await openPage(t, { scenario: { algorithm: { kind: "sealed" } } });
  await reach(page, 1);
  const disabled = await page.getByLabel("Strategy").locator("option:disabled").allTextContents();
  assert.equal(disabled.length, 2);
  assert.match(disabled.join(), /under a pad.*No raw data crosses/);
});

test("links are tapped, and nodes inspected and dragged, on the canvas", async (t) => {
  const network = { nodes: 3, edges: [[1, 2], [0, 1]], positions: [[0.5, 0.5], [0.5, 0], [1, 0]] };
  const page = await openPage(t, { scenario: { network } });
  await reach(page, 1);
  const box = await page.locator("#network").boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.click(x, y - 60);
  await button(page, "Eve taps 0 → 1").waitFor();
  await page.mouse.click(x, y);
  await page.getByRole("heading", { name: "Node 0" }).waitFor();
  await page.keyboard.press("Escape");

  await page.mouse.down();
  await page.mouse.move(x - 100, y + 100, { steps: 4 });
  await page.mouse.up();
  const moved = await scenarioInAddress(page, (scenario) => scenario.network.positions[0][0] < 0.4);
  assert.ok(moved.network.positions[0][1] > 0.6);
});

test("the drawer refuses a bad value, names the cause and keeps the run", async (t) => {
  const page = await openPage(t, fast());
  await button(page, "More…").click();
  await page.locator("summary", { hasText: "Network" }).click();
  await reach(page, 100);
  const nodes = page.getByRole("textbox", { name: "Nodes" });
  for (const [typed, cause] of [["<b>many</b>", /whole number.*<b>many<\/b>/], ["99999", /between 1 and 2000/]]) {
    await type(nodes, typed);
    await page.getByRole("alert").getByText(cause).waitFor();
    assert.ok((await readout(page, "iteration")) >= 100);
  }
  await type(nodes, "9");
  await page.getByLabel("Topology").selectOption("Ring");
  await page.getByRole("img", { name: /9 nodes and 9 links/ }).waitFor();
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("clipping brings a privacy budget beside the mask's controls", async (t) => {
  const page = await openPage(t);
  await button(page, "More…").click();
  await page.locator("summary", { hasText: "DP noise" }).click();
  await page.locator("#drawer").getByText(/No formal guarantee/).waitFor();
  await type(page.getByLabel("Clip, exact value"), "8");
  await button(page, "Reset").click();
  await page.locator("#drawer").getByText(/masked messages, ε = [\d.]+ each at most, and [\d.,e]+ for the/).waitFor();
});

test("every algorithm can be overlaid, and shows its traffic and power", async (t) => {
  const page = await openPage(t, fast({ stop_at: 150 }));
  await button(page, "Compare…").click();
  await page.locator("#compare input").first().waitFor();
  for (const overlay of await page.locator("#compare input").all()) await overlay.check();
  await page.getByRole("img", { name: /Oracle is at −2\d.*Version 1 is at −1?\d\..*Homomorphic noise is at −/ }).waitFor();
  await button(page, "The price").click();
  await page.getByRole("row", { name: /^No privacy 90\.0 0\.0 94\.5/ }).waitFor();
  assert.equal(await page.locator("#costs tbody tr").count(), 15);
});

test("the key's actual error stays under its bound, and DLMS has a theory line", async (t) => {
  const page = await openPage(t, fast({ stop_at: 100 }));
  await sentence(page, /Stopped as asked/);
  await button(page, "The key").click();
  const note = await page.locator("#key-bound-note", { hasText: "bounds" }).innerText();
  const [actual, bound] = note.match(/−[\d.]+/g).map((level) => -level.slice(1));
  assert.ok(actual < bound, note);

  await page.getByLabel("Presets").selectOption({ label: "No privacy: Eve reads everything" });
  await page.getByRole("img", { name: /Theory predicts −23\.6 dB/ }).waitFor();
});

for (const [width, height, deviceScaleFactor] of [[1280, 720, 1], [1920, 1080, 1], [390, 844, 2]]) {
  for (const colorScheme of ["light", "dark"]) {
    test(`at ${width} x ${height}, ${colorScheme}, it fits, is sharp and is accessible`, async (t) => {
      const page = await openPage(t, { viewport: { width, height }, deviceScaleFactor, colorScheme, ...fast({ stop_at: 50 }) });
      await reach(page, 50);
      await nextFrame(page);
      const found = await page.evaluate(() => {
        const { scrollWidth, scrollHeight } = document.documentElement;
        const plot = document.querySelector("#plot");
        return { scrollWidth, scrollHeight, density: plot.width / plot.getBoundingClientRect().width };
      });
      assert.equal(found.scrollWidth, width);
      if (width > height) assert.equal(found.scrollHeight, height);
      assert.ok(Math.abs(found.density - deviceScaleFactor) < 0.01);
      await assertAccessible(page);
      if (width === 1920) return;

      await button(page, "The price").click();
      await button(page, "Compare…").click();
      await assertAccessible(page);
      await button(page, "More…").click();
      await page.locator("#drawer details").evaluateAll((groups) => groups.forEach((group) => (group.open = true)));
      await assertAccessible(page);
    });
  }
}
