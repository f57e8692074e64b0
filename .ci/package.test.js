import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { cliJson } from "../tests/support/cli.js";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));

function run(cwd, program, words, env = {}) {
  const options = { cwd, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr, error } = spawnSync(program, words, options);
  assert.equal(status, 0, `${program} ${words.join(" ")}\n${error ?? stderr}`);
  return stdout;
}

test("the command line installs from the published packages alone, and runs a scenario", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "twinveil-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const { packages, target_directory } = JSON.parse(run(CHECKOUT, "cargo", ["metadata", "--no-deps", "--format-version=1"]));
  const published = packages.filter(({ publish }) => publish === null);
  const names = published.map(({ name }) => name).sort();
  assert.deepEqual(names, ["twinveil", "twinveil-engine", "twinveil-formats", "twinveil-studies"]);

  // Installing them below compiles each package, which is all that verifying would do.
  run(CHECKOUT, "cargo", ["package", "--locked", "--no-verify", "--allow-dirty", "--target-dir", folder]);
  const unpacked = Object.fromEntries(published.map(({ name, version }) => [name, `${name}-${version}`]));
  for (const name of Object.values(unpacked)) {
    // Their files carry an old date, which would let cargo reuse an earlier build of them.
    run(folder, "tar", ["-xmzf", join("package", `${name}.crate`)]);
    assert.ok(existsSync(join(folder, name, "LICENSE")), `${name} has no licence`);
  }

  // The libraries stand in for their releases on crates.io. Every other version stays as locked.
  const { twinveil, ...libraries } = unpacked;
  const patches = Object.entries(libraries).map(([name, path]) => `${name}.path = "${path}"`);
  const manifest = ["[workspace]", `members = ["${twinveil}"]`, 'resolver = "3"', "[profile.dev]", "debug = false"];
  writeFileSync(join(folder, "Cargo.toml"), [...manifest, "[patch.crates-io]", ...patches].join("\n"));
  run(folder, "cp", [join(twinveil, "Cargo.lock"), "."]);
  run(folder, "cargo", ["update", "--offline", ...Object.keys(libraries)]);
  // Sharing the checkout's intermediate files spares compiling most of the dependencies again.
  const install = ["install", "--locked", "--debug", "--path", twinveil, "--root", folder];
  run(folder, "cargo", install, { CARGO_BUILD_BUILD_DIR: target_directory, CARGO_TARGET_DIR: join(folder, "target") });

  const scenario = { iterations: 100, runs: 2 };
  writeFileSync(join(folder, "scenario.json"), JSON.stringify(scenario));
  const { steady_state_msd_db } = JSON.parse(run(folder, join(folder, "bin", "twinveil"), ["run", "scenario.json", "--json"]));
  assert.equal(typeof steady_state_msd_db, "number");
  assert.equal(steady_state_msd_db, cliJson(["run", scenario]).steady_state_msd_db);
});
