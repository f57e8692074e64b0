import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Reference scenarios and other people's data, which are kept beside the checkout. */
const FOLDER = process.env.TWINVEIL_SHARED || fileURLToPath(new URL("../../shared", import.meta.url));

/** Test options that skip a check, and say why, where that folder is missing. */
export const needsShared = { skip: !existsSync(FOLDER) && `${FOLDER} is missing; set TWINVEIL_SHARED` };

/** @param {string[]} parts */
export const sharedPath = (...parts) => join(FOLDER, ...parts);

/**
 * @param {unknown} actual
 * @param {number | null} expected
 * @param {number} tolerance
 */
export function assertNear(actual, expected, tolerance) {
  if (expected === null) return assert.equal(actual, null);
  assert.equal(typeof actual, "number");
  assert.ok(Math.abs(Number(actual) - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}
