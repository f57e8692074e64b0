// The expected results come from an independent implementation with other random numbers.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";

import { cliJson } from "../tests/support/cli.js";
import { assertNear, needsShared, sharedPath } from "./shared.js";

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
    ["dlms-clean-links", -34.22],
    ["dlms-paper-links", -1.57],
  ]) {
    assertNear(cliJson(["theory", sharedPath("scenarios", `${name}.json`)]).steady_state_msd_db, db, 0.01);
  }
});

test("the theory gives the reference figures at large steps", needsShared, () => {
  const at = (step) =>
    cliJson(["theory", sharedPath("scenarios", "dlms-clean-links.json"), "--set", `algorithm.step_size=${step}`]);
  assertNear(at(0.1).steady_state_msd_db, -21.87, 0.01);
  assertNear(at(0.4).steady_state_msd_db, -9.05, 0.01);
  assertNear(at(0.5).steady_state_msd_db, null, 0);
  assertNear(at(0.5).mean_square_step_limit, 0.464, 0.001);
});
