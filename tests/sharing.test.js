import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, cliJson, downloadFrom, linkTo, openPage, playFor, reach, readout, scenarioInAddress } from "./support/index.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const levels = async (page) => [await readout(page, "network-msd"), await readout(page, "eavesdropper-msd")];
const SCRIPTED = { stop_at: 300, changes: [{ at: 100, set: { "algorithm.key": "v1" } }, { at: 200, set: { "signal.draw": 1 } }] };

async function scrubTo(page, iteration) {
  await page.getByLabel("Timeline", { exact: true }).first().fill(String(iteration));
  await page.locator(`#iteration[data-value="${iteration}"]`).waitFor();
}

async function openScripted(t) {
  const page = await openPage(t, { hash: linkTo(SCRIPTED, { speed: 1000 }) });
  await page.getByText(/Stopped as asked/).waitFor();
  return page;
}

test("scrubbing back and playing on gives the same numbers and the same changes", async (t) => {
  const page = await openScripted(t);
  const first = await levels(page);
  await scrubTo(page, 50);
  assert.ok(await page.getByRole("radio", { name: "Version 2" }).isChecked());
  await button(page, "Play").click();
  await reach(page, 300);
  assert.deepEqual(await levels(page), first);
  assert.ok(await page.getByRole("radio", { name: "Version 1" }).isChecked());
});

test("a change after scrubbing branches the run, and its link replays the branch", async (t) => {
  const page = await openScripted(t);
  await button(page, "Pin").click();
  await scrubTo(page, 150);
  await page.getByRole("radio", { name: "Oracle" }).check();
  await button(page, "Play").click();
  await reach(page, 300);
  const { changes } = await scenarioInAddress(page, (scenario) => scenario.changes[1].at === 150);
  assert.equal(changes.length, 2);

  const replay = await openPage(t, { hash: new URL(page.url()).hash });
  await reach(replay, 300);
  assert.deepEqual(await levels(replay), await levels(page));

  await button(page, "Export").click();
  const [header, ...rows] = String(await downloadFrom(page, "Curves as CSV")).trim().split("\n").map((row) => row.split(","));
  assert.deepEqual([header[1], header.at(-1), rows.length], ["msd_db", "pinned_msd_db", 301]);
  assert.equal(rows[150][1], rows[150].at(-1));
  assert.ok(Number(rows[210][1]) < Number(rows[210].at(-1)) - 10);
});

test("the exported scenario gives the page's curve on the command line", async (t) => {
  const page = await openScripted(t);
  await button(page, "Export").click();
  await assertAccessible(page);
  const scenario = JSON.parse(await downloadFrom(page, "Scenario as JSON"));
  const rows = String(await downloadFrom(page, "Curves as CSV")).trim().split("\n").slice(-75);
  const mean = rows.reduce((sum, row) => sum + 10 ** (row.split(",")[1] / 10), 0) / rows.length;
  const { steady_state_msd_db } = cliJson(["run", { ...scenario, iterations: 300, runs: 1 }]);
  assert.ok(Math.abs(10 * Math.log10(mean) - steady_state_msd_db) < 1e-9);

  for (const name of ["Plot as PNG", "Network as PNG"]) {
    const image = await downloadFrom(page, name);
    assert.equal(String(image.subarray(1, 4)), "PNG");
    assert.ok(image.length > 5000);
  }
});

test("Share gives the link, a QR code and embed code that shows only what was ticked", async (t) => {
  const page = await openPage(t, { scenario: { seed: 77 }, permissions: ["clipboard-read", "clipboard-write"] });
  await button(page, "Share").click();
  await page.getByRole("img", { name: "QR code of the link" }).waitFor();
  await assertAccessible(page);
  await button(page, "Copy the link").click();
  await page.getByText("Copied.").waitFor();
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /#scenario=.*seed%22:77/);

  for (const name of ["Network", "Key rule"]) await page.locator("#share").getByRole("checkbox", { name, exact: true }).uncheck();
  const code = await page.getByLabel("Embed code").inputValue();
  await page.route("**/slides.html", (route) => route.fulfill({ contentType: "text/html", body: `<link rel="icon" href="data:,">${code}` }));
  await page.goto(new URL("slides.html", page.url()).href);
  const frame = page.frameLocator("iframe");
  await frame.locator("body[data-embedded] #iteration:not([data-value='0'])").waitFor();
  const visible = (selector) => frame.locator(selector).isVisible();
  assert.deepEqual(
    await Promise.all(["#plot", "#dp-noise", "#network", "[data-tool='algorithm.key']", "#masthead nav", "#more"].map(visible)),
    [true, true, false, false, false, false],
  );
});

test("a link can put any parameter among the controls", async (t) => {
  const page = await openPage(t, { hash: linkTo({}, { embed: 1, panels: "tap", controls: "mask.std", speed: 1000, theme: "dark" }) });
  await reach(page, 200);
  await page.getByRole("slider", { name: "Mask size" }).press("End");
  assert.ok((await playFor(page, 5)).eve > 60);
  await assertAccessible(page);
});

for (const [what, hash, cause] of [
  ["cut short", "scenario=%7B%22seed%22:", /not valid JSON/],
  ["with a misspelt key", linkTo({ mask: { sdt: 1 } }), /did you mean "mask.std"/],
  ["past a limit", linkTo({ network: { nodes: 1e9 } }), /between 1 and 2000/],
  ["with markup in it", linkTo({ "<img src=x>": 1 }), /<img src=x>/],
]) {
  test(`a link ${what} gets a message and the defaults`, async (t) => {
    const page = await openPage(t, { hash: `${hash}&speed=1000` });
    await page.getByRole("alert").getByText(cause).waitFor();
    assert.ok((await playFor(page, 200)).network < -18);
  });
}

test("Explore's run survives a visit to the other views", async (t) => {
  const page = await openScripted(t);
  const before = await levels(page);
  for (const name of ["Lesson", "Paper", "Explore"]) {
    await page.getByRole("navigation", { name: "Views" }).getByRole("link", { name }).click();
    await page.locator(`body[data-view=${name.toLowerCase()}]`).waitFor();
  }
  assert.deepEqual(await levels(page), before);
  await scenarioInAddress(page, (scenario) => scenario.stop_at === 300);
});
