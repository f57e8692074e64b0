// The expected results come from an independent implementation with other random numbers.
import { test } from "node:test";

import { cliJson } from "../tests/support/cli.js";
import { assertExpectedResults } from "./expected.js";
import { assertNear, needsShared, sharedPath } from "./shared.js";

const run = (name, ...words) => cliJson(["run", sharedPath("insiders", `${name}.json`), ...words]);

test("every insider scenario gives its expected result", needsShared, (t) => assertExpectedResults(t, "insiders"));

test("the audit comes close to the promise", needsShared, () => {
  assertNear(run("audit-local").insider.epsilon_lower_bound, 3.9, 0.2);
});

test("on white data, going alone beats private cooperation at ε = 8", needsShared, () => {
  const result = run("records-local", "--price", "--set", "iterations=8000");
  assertNear(result.steady_state_msd_db, -21, 1);
  assertNear(result.price.going_alone.steady_state_msd_db, -33, 1);
});
