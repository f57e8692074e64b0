// Other people's files, through the page's Import dialog.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { applyImport, downloadFrom, linkTo, openPage, pick, reach, showsNetwork, understood } from "../tests/support/index.js";
import { needsShared, sharedPath } from "./shared.js";

const pickShared = (page, file) => pick(page, file, readFileSync(sharedPath("data", file)));

test("the page reads each real network", needsShared, async (t) => {
  const page = await openPage(t);
  for (const [file, nodes, edges] of [
    ["Abilene.graphml", 11, 14],
    ["Geant2012.graphml", 40, 61],
    ["ieee30.edgelist", 30, 41],
    ["karate_default_format.edgelist", 34, 78],
  ]) {
    await pickShared(page, file);
    await applyImport(page);
    await showsNetwork(page, nodes, edges);
  }
});

test("DLMS on the page comes within about -37 dB of the Molène model in five passes", needsShared, async (t) => {
  const end = 5 * 739;
  const page = await openPage(t, { hash: linkTo({ stop_at: end }, { speed: 100000 }) });
  assert.match(await pickShared(page, "molene_stations.csv"), /32 nodes[^]*its 4 nearest/);
  await applyImport(page);
  await pickShared(page, "molene_temperature_c.csv");
  await page.getByLabel("Effective step").fill("0.001");
  await page.getByLabel("Learn from differences").check();
  await page.getByText("solution: 0.1849, 0.1492, 0.0367, −0.0420.").waitFor();
  await applyImport(page);
  await page.locator("#recorded").waitFor();
  await reach(page, end);

  await page.getByRole("button", { name: "Export" }).click();
  const rows = (await downloadFrom(page, "Curves as CSV")).toString().trim().split("\n").slice(1);
  const last = rows.map((row) => row.split(",").map(Number)).filter(([iteration]) => iteration > 0.8 * end);
  const level = 10 * Math.log10(last.reduce((sum, [, msd]) => sum + 10 ** (msd / 10), 0) / last.length);
  t.diagnostic(`${level.toFixed(1)} dB over the fifth pass`);
  assert.ok(Math.abs(level + 37) < 1.5, `${level} dB`);
});

test("the two Molène files, chosen together, learn with the dialog's own settings", needsShared, async (t) => {
  const page = await openPage(t);
  await page.getByRole("button", { name: "Import" }).click();
  const files = ["molene_stations.csv", "molene_temperature_c.csv"].map((file) => sharedPath("data", file));
  await page.getByLabel("Choose a file").setInputFiles(files);
  assert.match(await understood(page), /molene_stations\.csv[^]*molene_temperature_c\.csv[^]*32 nodes/);
  await page.getByRole("button", { name: "Apply" }).click();
  const trial = await page.getByText(/A trial run of .* ends at/).innerText();
  t.diagnostic(trial);
  assert.ok(Number(trial.match(/ends at −([\d.]+)/)?.[1]) > 25, trial);
  assert.ok(await page.getByLabel("Learn from differences").isChecked());
});
