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
  // The scenario's own step is 0.01. This one serves the private scheme best in its 8,000 iterations.
  const result = run("records-local", "--price", "--set", "algorithm.step_size=0.0053");
  assertNear(result.steady_state_msd_db, -21, 1);
  assertNear(result.price.going_alone.steady_state_msd_db, -33, 1);
});
