// The native programs and the NumPy baseline, each timed on one scenario.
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
  const result = JSON.parse(printed(PYTHON, [BASELINE], engine("record", { ...scenario, iterations: 100 })));
  assert.ok(result.difference < AGREEMENT, `NumPy and the engine differ by ${result.difference}`);
  return result;
}

/** The milliseconds that `twinveil run` takes from start to exit. @param {object} scenario @param {number} threads */
export function commandLine(scenario, threads) {
  const start = performance.now();
  printed(join(PROGRAMS, "twinveil"), ["run", "-", "--threads", String(threads)], JSON.stringify(scenario));
  return performance.now() - start;
}
