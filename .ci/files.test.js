// Files as other tools save them, against the readings in the expected.json of each folder.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { runCli } from "../tests/support/cli.js";
import { applyImport, downloadFrom, openPage, pick, understood } from "../tests/support/index.js";
import { needsShared, sharedPath } from "./shared.js";

const cases = (needsShared.skip ? [] : ["files", "more-files"]).flatMap((folder) => {
  const expected = JSON.parse(readFileSync(sharedPath(folder, "expected.json"), "utf8"));
  return Object.entries(expected).map(([file, reading]) => [file, reading, (name) => sharedPath(folder, name)]);
});

/** Takes either the reason for a refusal, or the scenario that the file led to. */
function assertRight({ as, want, or_names: word }, { refusal, scenario }) {
  if (refusal) return assert.ok(word && refusal.toLowerCase().includes(word), refusal);
  assert.ok(want, "It should be refused.");
  if (as === "measurements") return assert.deepEqual(scenario.signal.measurements, want.series);
  const { nodes, edges } = scenario.network;
  assert.deepEqual([nodes, edges.length], [want.nodes, want.edges ?? edges.length]);
}

test("the command line reads each file rightly", needsShared, async (t) => {
  for (const [file, expected, path] of cases) {
    await t.test(file, () => {
      const files = expected.network ? [path(expected.network), "--measurements", path(file)] : [path(file)];
      const { status, stdout, stderr } = runCli(["scenario", "--set", "signal.length=2", "--network", ...files]);
      assert.ok(status === 0 || status === 2, stderr);
      // The path could hold the word that a refusal has to name.
      assertRight(expected, status ? { refusal: stderr.replace(path(file), "") } : { scenario: JSON.parse(stdout) });
      if (expected.placed) assert.ok(JSON.parse(stdout).network.positions, "The positions were dropped.");
    });
  }
});

test("the Import dialog reads each file rightly", needsShared, async (t) => {
  const page = await openPage(t, { hash: "paused=1" });
  for (const [file, expected, path] of cases) {
    await t.test(file, async () => {
      const show = (name) => pick(page, name, readFileSync(path(name)));
      await page.keyboard.press("Escape");
      if (expected.network) {
        await show(expected.network);
        await applyImport(page);
      }
      const said = await show(file);
      if (expected.placed) assert.doesNotMatch(said, /no positions/);
      if (expected.network) {
        await page.getByLabel("Past values, L").fill("2");
        await understood(page);
      }
      const refusal = await page.locator("#import-problem").innerText();
      if (refusal) return assertRight(expected, { refusal });
      if (expected.network) assert.equal(await page.locator("#import-pairs li").count(), expected.want.series.length);
      await applyImport(page);
      await page.getByRole("button", { name: "Export" }).click();
      assertRight(expected, { scenario: JSON.parse(await downloadFrom(page, "Scenario as JSON")) });
    });
  }
});
