// The native programs, the NumPy baseline and the C peer, each timed on one scenario.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const [PROGRAMS, PYTHON] = process.argv.slice(2);
const BASELINE = fileURLToPath(new URL("baseline.py", import.meta.url));
const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", VECLIB_MAXIMUM_THREADS: "1" };

/** The engine works out the gain's shape in single precision. Link noise alone is 1e-2. */
const AGREEMENT = 1e-4;

/** The default scenario. It has an eavesdropper, whom the baseline is spared. */
export const V2 = { iterations: 800 };

export const DLMS = {
  iterations: 800,
  link_noise_var: 0,
  algorithm: { kind: "dlms", step_size: 0.01 },
  mask: { enabled: false },
  eavesdropper: { taps: [] },
};

/** @param {string} program @param {string[]} words @param {string} [input] */
function printed(program, words, input) {
  const env = { ...process.env, ...ONE_THREAD };
  return execFileSync(program, words, { input, env, encoding: "utf8", maxBuffer: Infinity });
}

/** @param {string} task @param {object} scenario */
const engine = (task, scenario) => printed(join(PROGRAMS, "twinveil-bench"), [task, JSON.stringify(scenario)]);

/**
 * @param {object} scenario
 * @returns {{microseconds: number, bytes: number}}
 */
export function native(scenario) {
  return JSON.parse(engine("measure", scenario));
}

/**
 * Also checks that NumPy, on the engine's random numbers, reaches the engine's estimates.
 * @param {object} scenario
 * @returns {{microseconds: number, difference: number, version: string}}
 */
export function numpy(scenario) {
  const result = JSON.parse(printed(PYTHON, [BASELINE], engine("record", { ...scenario, iterations: 50 })));
  assert.ok(result.difference < AGREEMENT, `NumPy and the engine differ by ${result.difference}`);
  return result;
}

/**
 * `twinveil run`, from the start of its process to the exit.
 * @param {{iterations: number, runs: number}} scenario
 * @param {number} threads
 */
export function commandLine(scenario, threads) {
  const words = ["run", "-", "--json", "--threads", String(threads)];
  const start = performance.now();
  const report = printed(join(PROGRAMS, "twinveil"), words, JSON.stringify(scenario));
  const microseconds = (1000 * (performance.now() - start)) / (scenario.runs * scenario.iterations);
  return { microseconds, decibels: Number(JSON.parse(report).steady_state_msd_db) };
}

export function claimsSeconds() {
  const start = performance.now();
  printed(join(PROGRAMS, "twinveil"), ["claims"]);
  return (performance.now() - start) / 1000;
}

/**
 * Another implementation of DLMS. docs/performance.md tells what it reads and prints.
 * @param {string} program
 * @param {{iterations: number, runs: number}} scenario
 */
export function peer(program, scenario) {
  const { settings, edges } = JSON.parse(engine("record", { ...scenario, iterations: 1 }));
  const { network, signal, algorithm } = settings;
  const sizes = [network.nodes, signal.length, scenario.iterations, scenario.runs, edges.length];
  const input = [...sizes, algorithm.step_size, signal.noise_var, ...edges.flat()].join(" ");
  const [microseconds, decibels] = printed(program, [], input).trim().split(/\s+/).map(Number);
  assert.ok(microseconds > 0 && Number.isFinite(decibels), `${program} must print microseconds and decibels`);
  return { microseconds, decibels };
}
