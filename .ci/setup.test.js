// Runs xtask on pretend machines, whose programs are shell scripts that install nothing real.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { find } from "../tests/support/installed.js";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));
const XTASK = resolve(CHECKOUT, process.env.CARGO_TARGET_DIR || "target", "debug", "xtask");

/** Writes working programs into the folder that follows --prefix or --root. */
const installs = (programs) => `
  case $1 in --version|-V) exit;; esac
  while [ $1 != --prefix ] && [ $1 != --root ]; do shift; done
  /bin/mkdir -p $2/bin
  ${Object.entries(programs).map(([name, body]) => `printf '#!/bin/sh\\n${body}' > $2/bin/${name}`).join("\n")}
  /bin/chmod +x $2/bin/*`;

const READY = {
  node: "echo v20.0.0",
  npm: "",
  rustc: "echo /",
  rustup: "exit 1",
  cargo: "exit 1",
  trunk: "echo trunk 0.21.15",
  "wasm-bindgen": "echo wasm-bindgen 0.2.130",
  id: "echo 0",
  "apt-get": "",
  "apt-cache": "echo Package: $2",
};

function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), "twinveil-"));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: 0o755 });
}

/** A ready machine with these programs changed, or removed by null. It returns a way to run xtask there. */
function machine(t, changes, variables = {}) {
  const folder = scratch(t);
  const log = join(folder, "log");
  write(join(folder, "package-lock.json"), "{}");
  for (const [name, body] of Object.entries({ ...READY, ...changes })) {
    if (body !== null) write(join(folder, "bin", name), `#!/bin/sh\necho "${name} $* $CFLAGS" >> ${log}\n${body}\n`);
  }
  const env = { ...variables, PATH: join(folder, "bin"), TWINVEIL_CACHE: join(folder, "cache"), CARGO_MANIFEST_DIR: join(folder, "crates/xtask") };
  return (...words) => {
    write(log, "");
    const { status, stderr, error } = spawnSync(XTASK, words, { env, encoding: "utf8" });
    assert.ifError(error);
    return { status, stderr, calls: readFileSync(log, "utf8"), cached: existsSync(env.TWINVEIL_CACHE) };
  };
}

test("suitable tools on PATH are used, and nothing is installed", (t) => {
  const { status, cached } = machine(t, { micromamba: "" })("setup");
  assert.deepEqual([status, cached], [0, false]);
});

for (const manager of ["micromamba", "conda", "cargo-binstall"]) {
  test(`in place of an unsuitable Trunk, ${manager} fetches one, once`, (t) => {
    const xtask = machine(t, { trunk: "echo trunk 0.22.1", [manager]: installs({ trunk: "echo trunk 0.21.14" }) });
    const [first, second] = [xtask("setup"), xtask("setup")];
    assert.deepEqual([first.status, second.status], [0, 0]);
    assert.match(first.calls, /cache\/trunk-0\.21\.14/);
    assert.doesNotMatch(first.calls, /^cargo /m);
    assert.ok(!second.calls.includes(manager));
  });
}

test("when the package manager fails, Trunk is compiled, locked, after a warning", (t) => {
  const changes = { trunk: null, micromamba: "[ $1 = --version ]", cargo: installs({ trunk: "echo trunk 0.21.14" }) };
  const { status, stderr, calls } = machine(t, changes)("setup");
  assert.equal(status, 0, stderr);
  assert.match(stderr, /takes about \d+ minutes[^]*To avoid it/);
  assert.match(calls, /^cargo install --locked .*trunk@.* -D__EVEX512__$/m);
});

test("a wasm-bindgen of another version is passed over", (t) => {
  const changes = { "wasm-bindgen": "echo wasm-bindgen 0.2.131", cargo: installs({ "wasm-bindgen": "echo wasm-bindgen 0.2.130" }) };
  const { status, calls } = machine(t, changes)("setup");
  assert.equal(status, 0);
  assert.match(calls, /^cargo install --locked .*--path crates\/xtask\/bindgen/m);
});

test("when rustup fails, a Rust in the cache builds the page, and rustup is not asked again", (t) => {
  const xtask = machine(t, { rustc: "echo /nowhere", micromamba: installs({ rustc: "echo /", cargo: "echo spare $RUSTC >&2" }) });
  const [first, second] = [xtask("check"), xtask("check")];
  assert.deepEqual([first.status, second.status], [0, 0]);
  assert.match(second.stderr, /^spare .*cache\/rust-[\d.]+\/bin\/rustc$/m);
  assert.doesNotMatch(first.calls, /apt-get/);
  assert.doesNotMatch(second.calls, /rustup|micromamba/);
});

test("with no second Rust to be had, set-up stops and says what to do, even as root", (t) => {
  const { status, stderr, calls } = machine(t, { rustc: "echo /nowhere" })("setup");
  assert.equal(status, 1);
  assert.match(stderr, /left as it is[^]*rustup target add wasm32-unknown-unknown/);
  assert.doesNotMatch(calls, /apt-get/);
});

test("a missing or old Node.js is reported before anything is built", (t) => {
  for (const node of [null, "echo v18.19.0"]) {
    const xtask = machine(t, { node, trunk: null });
    for (const command of ["serve --port 0", "test", "dist", "lint", "size", "bench", "setup"]) {
      const { status, stderr, calls } = xtask(...command.split(" "));
      assert.equal(status, 1);
      assert.match(stderr, /needs Node\.js 20 or later/, command);
      assert.doesNotMatch(calls, /cargo|rustup/, command);
    }
  }
});

test("a downloaded Chromium that cannot start gives way to the system's", (t) => {
  const installed = join(scratch(t), "installed");
  const node = `case "$2" in *launchChromium*) [ -e ${installed} ];; *) echo v20.0.0;; esac`;
  const { status, stderr, calls } = machine(t, { node, "apt-get": `[ $1 = install ] && : > ${installed}; exit 0` })("setup");
  assert.equal(status, 0, stderr);
  assert.match(calls, /playwright-core\/cli\.js install[^]*apt-get install .* chromium /);
});

const NO_OTHER_BROWSERS = 'case "$2" in *find.*) exit 1;; *) echo v20.0.0;; esac';

for (const [system, changes, cause] of [
  ["without apt", { "apt-get": null }, /no apt-get/],
  ["whose apt has no Firefox", { "apt-cache": '[ $2 != firefox-esr ] && echo "Package: $2"' }, /does not offer firefox-esr/],
]) {
  test(`on a system ${system}, setup --all warns and goes on, unless every engine is required`, (t) => {
    const programs = { node: NO_OTHER_BROWSERS, ...changes };
    const { status, stderr, calls } = machine(t, programs)("setup", "--all");
    assert.equal(status, 0, stderr);
    assert.match(stderr, cause);
    assert.doesNotMatch(calls, /apt-get install .*firefox-esr/);
    assert.equal(machine(t, programs, { TWINVEIL_ALL_ENGINES: "1" })("setup", "--all").status, 1);
  });
}

test("a snap Chromium is passed over, behind a link or a script", (t) => {
  const folder = scratch(t);
  write(join(folder, "snap"), "binary");
  symlinkSync("snap", join(folder, "chromium"));
  write(join(folder, "chromium-browser"), '#!/bin/sh\nexec /snap/bin/chromium "$@"\n');
  write(join(folder, "google-chrome"), '#!/bin/sh\nexec /opt/google/chrome/chrome "$@"\n');
  const { PATH } = process.env;
  t.after(() => (process.env.PATH = PATH));
  process.env.PATH = folder;
  assert.equal(find.chromium(), join(folder, "google-chrome"));
});
