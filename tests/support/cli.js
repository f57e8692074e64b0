import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const TARGET = process.env.CARGO_TARGET_DIR || fileURLToPath(new URL("../../target", import.meta.url));
const BINARY =
  process.env.TWINVEIL_BIN || resolve(TARGET, "debug", process.platform === "win32" ? "twinveil.exe" : "twinveil");

/**
 * Runs `twinveil`. An argument that is not a string is written to a JSON file and replaced by
 * that file's path, as in `runCli(["run", { seed: 3 }, "--json"])`.
 * @param {(string | object)[]} words
 */
export function runCli(words) {
  assert.ok(existsSync(BINARY), `${BINARY} is missing. Run \`cargo build -p twinveil\`, or set TWINVEIL_BIN.`);
  const folder = mkdtempSync(join(tmpdir(), "twinveil-"));
  try {
    const args = words.map((word, index) => {
      if (typeof word === "string") return word;
      const file = join(folder, `${index}.json`);
      writeFileSync(file, JSON.stringify(word));
      return file;
    });
    const { status, stdout, stderr, error } = spawnSync(BINARY, args, { encoding: "utf8", maxBuffer: Infinity });
    if (error) throw error;
    return { status, stdout, stderr };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Runs `twinveil ... --json`, which must succeed, and parses what it prints.
 * @param {(string | object)[]} words
 */
export function cliJson(words) {
  const { status, stdout, stderr } = runCli([...words, "--json"]);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

/**
 * The columns of `twinveil run --csv`, by their titles.
 * @param {object} scenario
 */
export function cliCurves(scenario) {
  const folder = mkdtempSync(join(tmpdir(), "twinveil-"));
  try {
    const file = join(folder, "curves.csv");
    cliJson(["run", scenario, "--csv", file]);
    const [titles, ...rows] = readFileSync(file, "utf8").trim().split("\n").map((line) => line.split(","));
    return Object.fromEntries(titles.map((title, column) => [title, rows.map((row) => Number(row[column]))]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
