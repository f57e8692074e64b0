// The expected results come from an independent implementation with other random numbers.
import assert from "node:assert/strict";
import { test } from "node:test";

import { cliJson } from "../tests/support/cli.js";
import { assertExpectedResults } from "./expected.js";
import { assertNear, needsShared, sharedPath } from "./shared.js";

const run = (name, ...words) => cliJson(["run", sharedPath("map", `${name}.json`), ...words]);

test("every town scenario gives its expected result", needsShared, (t) => assertExpectedResults(t, "map"));

test("a planted picture has the ε of all its uses", needsShared, () => {
  assertNear(run("patient-insider", "--set", "runs=1").record_budget.epsilon_picture, 7158, 1);
});

test("in a town, private cooperation beats going alone even at ε = 1", needsShared, () => {
  const alone = run("private-pairs-epsilon-1", "--price").price.going_alone;
  assertNear(alone.steady_state_msd_db, 8, 1);
  assert.ok(alone.excess_db < -10, `it gains only ${-alone.excess_db} dB`);
});
