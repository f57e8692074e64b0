import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, linkTo, nextFrame, openPage, playFor, reach, readout, scenarioInAddress, started } from "./support/index.js";
import { showEveryControl } from "./support/stage.js";

const PHONE = { width: 390, height: 844 };
const button = (page, name) => page.getByRole("button", { name, exact: true });
const radio = (page, name) => page.getByRole("radio", { name, exact: true });
const openBare = (t, options) => openPage(t, { hash: "", ...options });

async function enterTown(page) {
  await radio(page, "A neighbour listens").check();
  await button(page, "Protect the records").waitFor();
}

/** What each link, button, input and menu in view is called. */
async function controlsInView(page) {
  await nextFrame(page);
  const controls = page.locator("a[href], button, input, select, textarea, summary").filter({ visible: true });
  return controls.evaluateAll((all) => all.map((it) => (it.ariaLabel ?? it.labels?.[0]?.textContent ?? it.textContent).trim()));
}

async function assertFewControls(page) {
  const names = await controlsInView(page);
  assert.ok(names.length <= 20, `${names.length}: ${names}`);
  for (const name of ["DP noise", "Oracle", "Version 1", "Version 2", "Step size"]) assert.ok(names.includes(name), name);
}

test("a bare address shows a picture forming while Eve sees static, and stays bare", async (t) => {
  const page = await openBare(t);
  await page.getByRole("heading", { name: /secret picture.*Eve/ }).waitFor();
  await reach(page, 300);
  assert.ok((await readout(page, "network-msd")) < 10);
  assert.ok((await readout(page, "eavesdropper-similarity")) < 0.3);
  assert.equal(new URL(page.url()).hash, "");

  await button(page, "The paper's twenty numbers").click();
  await page.getByRole("heading", { name: /list of numbers/ }).waitFor();
  await page.waitForURL(/scenario=/);
  assert.deepEqual(Object.keys(await scenarioInAddress(page, () => true)).filter((key) => key !== "version"), []);
});

test("at most 20 controls are in view, in the opening and on each screen of the town", async (t) => {
  const page = await openBare(t);
  await assertFewControls(page);
  await enterTown(page);
  await assertFewControls(page);
  await button(page, "Protect the records").click();
  await page.locator("#record-epsilon[data-value]").waitFor();
  await assertFewControls(page);
  await button(page, "Eve taps 0 → 1").click();
  await assertFewControls(page);
});

test("More… brings back every control that the same run has under a link", async (t) => {
  const page = await openBare(t);
  await button(page, "More…").click();
  const withDrawer = await controlsInView(page);
  await page.keyboard.press("Escape");
  await assertFewControls(page);

  const full = await controlsInView(await openPage(t, { scenario: { signal: { picture: "heart" } } }));
  assert.ok(full.length > 30);
  assert.deepEqual(full.filter((name) => !withDrawer.includes(name)), []);
  await showEveryControl(page);
  assert.deepEqual(await controlsInView(page), full);
});

test("an address with any option has the twenty numbers and the full stage", async (t) => {
  for (const hash of ["view=explore", "theme=dark", "embed=1"]) {
    const page = await openPage(t, { hash });
    await page.getByText("20 numbers").waitFor();
    assert.ok((await button(page, "New seed").isVisible()) && (await page.locator("#story").isHidden()), hash);
  }
});

test("a reload keeps the town, its changes and the simple stage, and Undo leads back", async (t) => {
  const page = await openBare(t);
  await enterTown(page);
  await reach(page, 5);
  await page.getByRole("checkbox", { name: "DP noise" }).uncheck();
  await scenarioInAddress(page, (scenario) => scenario.changes);
  await page.reload();
  await started(page);
  await button(page, "Protect the records").waitFor();
  assert.ok(await radio(page, "A neighbour listens").isChecked());
  assert.ok(!(await page.getByRole("checkbox", { name: "DP noise" }).isChecked()));
  await assertFewControls(page);

  await radio(page, "An outsider listens").check();
  await scenarioInAddress(page, (scenario) => scenario.signal.picture);
  await page.keyboard.press("Control+z");
  await scenarioInAddress(page, (scenario) => scenario.signal.map && scenario.changes);
});

test("the code to embed the town shows the town, with the controls that it names", async (t) => {
  const page = await openBare(t);
  await enterTown(page);
  await button(page, "More…").click();
  await button(page, "Share").click();
  const [, hash] = /#([^"]*)"/.exec(await page.locator("#share-embed").inputValue());
  const embedded = await openPage(t, { hash: hash.replaceAll("&amp;", "&") });
  await embedded.locator("#insider-miss[data-value]").waitFor();
  assert.ok((await button(embedded, "Step").isVisible()) && (await embedded.locator("#story").isHidden()));
});

test("the town's plot has going alone, and no theory", async (t) => {
  const town = { signal: { map: { side: 4 } }, algorithm: { kind: "dlms", step_size: 0.05 }, stop_at: 600 };
  const page = await openPage(t, { hash: linkTo(town, { speed: 1000 }) });
  await page.getByRole("slider", { name: "Step size" }).hover();
  await reach(page, 600);
  await page.getByRole("img", { name: /Together is at −2\d.*No privacy is at −2\d.*Going alone is at \+/ }).waitFor();
  assert.doesNotMatch(await page.locator("#plot").getAttribute("aria-label"), /Theory/);
  assert.equal(await page.locator("#toolbar .track > span:visible").count(), 0);
});

test("the drawer refuses a map that the picture does not fit, and offers the way out", async (t) => {
  const page = await openBare(t);
  await button(page, "More…").click();
  await page.locator("#group-signal summary").click();
  await page.getByRole("textbox", { name: "Map detail" }).fill("4");
  await page.keyboard.press("Enter");
  await page.getByRole("alert").getByRole("button", { name: /picture/ }).click();
  await scenarioInAddress(page, (scenario) => scenario.signal?.map?.side === 4);
  assert.ok((await playFor(page, 200)).network < 0);
  await page.getByRole("slider", { name: "Roaming" }).waitFor();
  await button(page, "Leave the town").click();
  await page.getByText("20 numbers").waitFor();
});

test("presets stand under questions", async (t) => {
  const page = await openBare(t);
  const questions = await page.locator("#presets optgroup").evaluateAll((all) => all.map((group) => group.label));
  assert.ok(questions.length >= 4 && questions.every((question) => question.includes("?")));
  assert.equal(await page.locator("#presets > option:enabled").count(), 0);
});

test("the way into the challenges and back keeps the opening", async (t) => {
  const page = await openBare(t);
  await page.getByRole("link", { name: "Take a challenge" }).click();
  await page.locator("#lesson[data-part=challenge]").waitFor();
  await page.getByRole("link", { name: "Explore", exact: true }).click();
  await page.getByRole("heading", { name: /secret picture.*Eve/ }).waitFor();
  await assertFewControls(page);
});

test("each preset that promises a drawing opens it", async (t) => {
  const page = await openBare(t);
  const drawings = { "one message on a plane": "plane", "a wrong key misses": "wrong-key", "a record on a plane": "record-plane", "the seal as a clock face": "clock" };
  for (const [name, panel] of Object.entries(drawings)) {
    await page.getByLabel("Presets").selectOption({ label: `Drawing: ${name}` });
    await page.locator(`#${panel}`).getByRole("slider").waitFor();
  }
});

test("by keyboard, protecting the records is four presses from the start of the page", async (t) => {
  const page = await openPage(t, { scenario: { insider: { nodes: [1], target: 0 } } });
  await button(page, "Protect the records").or(button(page, "Stop sharing raw data")).waitFor();
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.locator("#epsilon :focus").waitFor();
  await page.keyboard.press("Enter");
  await scenarioInAddress(page, (scenario) => scenario.records?.noise);
});

test("the tabs keep to one row, and are one stop for the keyboard", async (t) => {
  const scenario = { algorithm: { share_data: false }, records: { clip: 1, noise: 1, pair_noise: 1 }, insider: { nodes: [1] } };
  for (const viewport of [{ width: 1280, height: 720 }, PHONE]) {
    const page = await openPage(t, { hash: linkTo(scenario, { paused: 1 }), viewport });
    const tabs = page.locator("#detail-tabs button:visible");
    await page.locator("#detail-tabs[data-more-after]").waitFor();
    assert.equal(new Set(await tabs.evaluateAll((all) => all.map((tab) => tab.offsetTop))).size, 1);
    assert.equal(await page.locator("#detail-tabs [tabindex='0']:visible").count(), 1);
    await tabs.first().press("ArrowLeft");
    await page.keyboard.press("Enter");
    await page.locator("#detail-tabs[data-more-before]:not([data-more-after])").waitFor();
    assert.equal(await tabs.last().getAttribute("aria-pressed"), "true");
  }
});

test("the switch says which noise it is", async (t) => {
  const page = await openBare(t);
  await page.locator("#toolbar").getByText(/on messages,\s*against Eve/).hover();
  await page.getByRole("tooltip").filter({ hasText: /Neighbours.*hides nothing from them/ }).waitFor();
});

for (const [viewport, colorScheme] of [[{ width: 1280, height: 720 }, "light"], [PHONE, "dark"]]) {
  test(`at ${viewport.width} x ${viewport.height}, ${colorScheme}, both stories fit and are accessible`, async (t) => {
    const page = await openBare(t, { viewport, colorScheme });
    for (const enter of [nextFrame, enterTown]) {
      await enter(page);
      await reach(page, 20);
      const size = await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
      assert.equal(size[0], viewport.width);
      if (viewport !== PHONE) assert.equal(size[1], viewport.height);
      await assertAccessible(page);
    }
  });
}
