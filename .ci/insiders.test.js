// The expected results come from an independent implementation with other random numbers.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";

import { cliJson } from "../tests/support/cli.js";
import { assertNear, needsShared, sharedPath } from "./shared.js";

// This one ends while it is still learning, so its eight secrets decide its MSD and recovery. From
// seed to seed they scatter by 1.4 dB and 0.013, which no other random numbers could meet within
// the usual tolerances. They are held to three such deviations from our mean over many seeds.
const UNSETTLED = "records-surrounded";
const SEEDS = 60;

const run = (name, ...words) => cliJson(["run", sharedPath("insiders", `${name}.json`), ...words]);

function assertWithinScatter(samples, expected) {
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const centre = mean(samples);
  assertNear(centre, expected, 3 * Math.sqrt(mean(samples.map((value) => (value - centre) ** 2))));
}

test("every insider scenario gives its expected result", needsShared, async (t) => {
  const expected = JSON.parse(readFileSync(sharedPath("insiders", "expected.json"), "utf8"));
  const files = readdirSync(sharedPath("insiders")).filter((file) => file !== "expected.json");
  assert.deepEqual(files.sort(), Object.keys(expected).map((name) => `${name}.json`).sort());

  for (const [name, wanted] of Object.entries(expected)) {
    await t.test(name, () => {
      const result = run(name);
      assert.equal(result.diverged, wanted.diverged);
      assert.equal(result.insider?.route, wanted.insider?.route);
      const epsilons = wanted.record_budget?.epsilon_by_node;
      assert.equal(result.record_budget?.epsilon_by_node.length, epsilons?.length);
      epsilons?.forEach((epsilon, node) => assertNear(result.record_budget.epsilon_by_node[node], epsilon, 0.001));

      if (name === UNSETTLED) {
        const results = Array.from({ length: SEEDS }, (_, seed) => run(name, "--set", `seed=${seed + 1}`));
        assertWithinScatter(results.map((each) => each.steady_state_msd_db), wanted.steady_state_msd_db);
        assertWithinScatter(results.map((each) => each.insider.recovery), wanted.insider.recovery);
        return;
      }
      if ("steady_state_msd_db" in wanted) assertNear(result.steady_state_msd_db, wanted.steady_state_msd_db, 1);
      for (const [key, tolerance] of Object.entries({ recovery: 0.02, accuracy: 0.01 })) {
        if (key in (wanted.insider ?? {})) assertNear(result.insider[key], wanted.insider[key], tolerance);
      }
    });
  }
});

test("the audit comes close to the promise", needsShared, () => {
  assertNear(run("audit-local").insider.epsilon_lower_bound, 3.9, 0.2);
});
