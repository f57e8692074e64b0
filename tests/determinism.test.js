import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { cliJson, openPage, runCli } from "./support/index.js";
import { exposeWorkers } from "./support/worker.js";

/** The alternatives that the command line lists when it refuses a wrong one, so none is missed. */
function each(path) {
  const ids = runCli(["scenario", "--set", `${path}=?`]).stderr.match(/one of (.*), not/)[1].split(", ");
  return ids.map((id) => ({ [path]: id }));
}

const pairs = (first, second) => first.flatMap((a) => second.map((b) => ({ ...a, ...b })));
const series = Array.from({ length: 16 }, (_, node) =>
  Array.from({ length: 60 }, (_, time) => (time === 2 * node ? null : ((time + node) ** 3 % 23) / 7)),
);

const scenarios = () => [
  // 23 entries leave a remainder at every width of vector register.
  ...pairs(each("algorithm.kind"), [{}, { "signal.length": 23, link_noise_var: 0 }]).map((settings) => ({
    "algorithm.step_size": 0.02,
    ...settings,
  })),
  ...pairs(each("algorithm.key"), each("eavesdropper.strategy")),
  ...pairs(each("mask.distribution"), each("mask.generator")),
  ...pairs(each("network.topology"), each("network.weights")),
  { "algorithm.gain.as_printed": true },
  { "algorithm.gain.strength": 1, "algorithm.gain.softening": 0, "algorithm.gain.alpha": 3.7 },
  { "algorithm.step_size": 50 },
  { "mask.shared": false, "mask.clip": 2 },
  { "signal.nonzero": 3, "signal.impulses.probability": 0.1, "signal.change_at": 20 },
  { "signal.picture": "heart", "signal.length": 256 },
  ...[3, 4, 16].map((side) => ({ "signal.map.side": side, "insider.nodes": [1], "algorithm.step_size": 0.02 })),
  { "signal.measurements": series, "signal.length": 9 },
  { seed: Number.MAX_SAFE_INTEGER, changes: [{ at: 9, set: { "algorithm.key": "v1", "network.dropped": [3] } }] },
];

function native(scenario) {
  const folder = mkdtempSync(join(tmpdir(), "twinveil-"));
  try {
    const result = cliJson(["run", scenario, "--csv", join(folder, "curves.csv")]);
    const [titles, ...rows] = readFileSync(join(folder, "curves.csv"), "utf8").trim().split("\n");
    const column = (title) => {
      const index = titles.split(",").indexOf(title);
      return index < 0 ? [] : rows.map((row) => Number(row.split(",")[index]));
    };
    return { traffic: result.traffic, curves: ["msd_db", "eavesdropper_msd_db", "similarity"].map(column) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test("WebAssembly gives the native curves bit for bit, for every algorithm, key, mask and strategy", async (t) => {
  const page = await openPage(t, { scenario: { stop_at: 1 } });
  await exposeWorkers(page);
  const worker = await page.evaluateHandle(() => globalThis.startWorker());
  for (const settings of scenarios()) {
    const scenario = { iterations: 50, runs: 2, ...settings };
    const inBrowser = await worker.evaluate(async (run, json) => {
      const { summary, msd_db, eavesdropper_msd_db, similarity } = await run("curves", json);
      const curves = [msd_db, eavesdropper_msd_db, similarity].map((bytes) => [...new Float64Array(bytes.buffer)]);
      return { traffic: summary.traffic, curves };
    }, JSON.stringify(scenario));
    assert.ok(inBrowser.curves[0].length > 1);
    assert.deepEqual(inBrowser, native(scenario), JSON.stringify(settings).slice(0, 200));
  }
});
