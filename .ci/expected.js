import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";

import { cliJson } from "../tests/support/cli.js";
import { assertNear, sharedPath } from "./shared.js";

/** How far each figure may be from the reference, by its path in the result. */
const TOLERANCES = {
  steady_state_msd_db: 1,
  "eavesdropper.steady_state_msd_db": 1.5,
  "eavesdropper.similarity": 0.02,
  "insider.recovery": 0.02,
  "insider.patient_recovery": 0.02,
  "insider.accuracy": 0.01,
  "insider.miss": 0.005,
  "insider.blind_miss": 0.005,
  "record_budget.epsilon_by_node": 0.001,
};

/** Runs every scenario of a reference folder, and checks every figure that its `expected.json` gives. */
export async function assertExpectedResults(t, folder) {
  const expected = JSON.parse(readFileSync(sharedPath(folder, "expected.json"), "utf8"));
  const files = readdirSync(sharedPath(folder)).filter((file) => file !== "expected.json");
  assert.deepEqual(files.sort(), Object.keys(expected).map((name) => `${name}.json`).sort());
  for (const [name, wanted] of Object.entries(expected)) {
    await t.test(name, () => assertAgrees(cliJson(["run", sharedPath(folder, `${name}.json`)]), wanted, ""));
  }
}

function assertAgrees(actual, wanted, path) {
  if (Array.isArray(wanted)) {
    assert.equal(actual.length, wanted.length, path);
    wanted.forEach((item, index) => assertAgrees(actual[index], item, path));
  } else if (wanted !== null && typeof wanted === "object") {
    for (const [key, item] of Object.entries(wanted)) assertAgrees(actual[key], item, path ? `${path}.${key}` : key);
  } else if (path in TOLERANCES) {
    assertNear(actual, wanted, TOLERANCES[path]);
  } else {
    assert.equal(actual, wanted, path);
  }
}
