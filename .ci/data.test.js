// Other people's files, against the results that data/SOURCES.md gives for them.
import assert from "node:assert/strict";
import { test } from "node:test";

import { cliJson, runCli } from "../tests/support/cli.js";
import { needsShared, sharedPath } from "./shared.js";

const data = (file) => sharedPath("data", file);

for (const [file, nodes, edges] of [
  ["Abilene.graphml", 11, 14],
  ["Geant2012.graphml", 40, 61],
  ["ieee30.edgelist", 30, 41],
  ["karate_default_format.edgelist", 34, 78],
]) {
  test(`${file} has ${nodes} nodes and ${edges} edges, and a scenario learns on it`, needsShared, () => {
    const network = cliJson(["network", data(file)]);
    assert.deepEqual([network.nodes, network.edges.length], [nodes, edges]);
    const result = cliJson(["run", { network, runs: 1 }]);
    assert.ok(result.steady_state_msd_db < -15, `${result.steady_state_msd_db} dB`);
    assert.deepEqual(cliJson(["run", { runs: 1 }, "--network", data(file)]), result);
  });
}

test("the three nodes of Geant2012 without coordinates get a place", needsShared, () => {
  const { stdout, stderr } = runCli(["network", data("Geant2012.graphml"), "--json"]);
  assert.match(stderr, /3 nodes/);
  assert.equal(JSON.parse(stdout).positions.flat().filter(Number.isFinite).length, 80);
});

test("each of the 32 Molène stations is joined to at least its four nearest", needsShared, () => {
  const { positions, edges } = cliJson(["network", data("molene_stations.csv"), "--nearest", "4"]);
  assert.equal(positions.length, 32);
  assert.ok(positions.every((_, node) => edges.filter((edge) => edge.includes(node)).length >= 4));
});

test("DLMS comes within about -37 dB of the Molène model in five passes", needsShared, () => {
  // 744 hours give 743 differences, of which the first four only fill the regressor.
  const pass = 739;
  const scenario = {
    runs: 1,
    iterations: 5 * pass,
    link_noise_var: 0,
    signal: { length: 4 },
    algorithm: { kind: "dlms", step_size: 0.001 },
    mask: { enabled: false },
  };
  const files = ["--network", data("molene_stations.csv"), "--measurements", data("molene_temperature_c.csv")];
  const words = [scenario, ...files, "--nearest", "4", "--differences"];
  const { status, stdout, stderr } = runCli(["run", ...words, "--json"]);
  assert.equal(status, 0, stderr);
  assert.match(stderr, new RegExp(`One pass takes ${pass} iterations, and skips 0 samples`));
  assert.match(stderr, /vector is 0\.1849, 0\.1492, 0\.0367, -0\.0420\./);
  const result = JSON.parse(stdout);
  assert.ok(Math.abs(result.steady_state_msd_db + 37) < 1, `${result.steady_state_msd_db} dB`);

  const saved = JSON.parse(runCli(["scenario", ...words]).stdout);
  assert.deepEqual(cliJson(["run", saved]), result);
});
