// The expected results come from an independent implementation with other random numbers.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";

import { cliJson } from "../tests/support/cli.js";
import { needsShared, sharedPath } from "./shared.js";

function assertNear(actual, expected, tolerance) {
  if (expected === null) return assert.equal(actual, null);
  assert.equal(typeof actual, "number");
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

test("every reference scenario gives its expected result", needsShared, async (t) => {
  const expected = JSON.parse(readFileSync(sharedPath("scenarios", "expected.json"), "utf8"));
  const files = readdirSync(sharedPath("scenarios")).filter((file) => file !== "expected.json");
  assert.deepEqual(files.sort(), Object.keys(expected).map((name) => `${name}.json`).sort());

  for (const [name, wanted] of Object.entries(expected)) {
    await t.test(name, () => {
      const result = cliJson(["run", sharedPath("scenarios", `${name}.json`)]);
      assert.equal(result.diverged, wanted.diverged);
      assertNear(result.steady_state_msd_db, wanted.steady_state_msd_db, 1);
      if (!wanted.eavesdropper) return;
      assertNear(result.eavesdropper.steady_state_msd_db, wanted.eavesdropper.steady_state_msd_db, 1.5);
      assertNear(result.eavesdropper.similarity, wanted.eavesdropper.similarity, 0.08);
    });
  }
});

test("the theory gives the reference figures for DLMS", needsShared, () => {
  for (const [name, db] of [
    ["dlms-clean-links", -34.25],
    ["dlms-paper-links", -1.59],
  ]) {
    assertNear(cliJson(["theory", sharedPath("scenarios", `${name}.json`)]).steady_state_msd_db, db, 0.01);
  }
});
