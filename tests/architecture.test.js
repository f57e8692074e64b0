// Holds the Rust source to ARCHITECTURE.md: no modules that stand side by side import each other.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

/** `a::{b, c::{d}}` as [["a", "b"], ["a", "c", "d"]]. */
function pathsIn(tree) {
  for (let inner; (inner = /([\w:]*)\{([^{}]*)\}/.exec(tree)); ) {
    const items = inner[2].split(",").map((item) => item.trim()).filter(Boolean);
    tree = tree.replace(inner[0], items.map((item) => inner[1] + item).join(","));
  }
  return tree.split(",").map((path) => path.trim().split(" as ")[0].split("::"));
}

/** Each module's path, with its code less comments and unit tests. */
function modulesOf(source) {
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".rs"));
  return files.map((file) => ({
    path: file.slice(0, -3).split(/[\\/]/).filter((part) => !["mod", "lib", "main"].includes(part)),
    code: readFileSync(join(source, file), "utf8").replace(/\/\/.*/g, "").split(/#\[cfg\(test\)\]\s*mod \w+ \{/)[0],
  }));
}

/** For each top-level module, the others that it names, through the root's re-exports too. */
function importsOf(source) {
  const modules = modulesOf(source);
  const root = modules.find(({ path }) => path.length === 0).code;
  const exported = [...root.matchAll(/\buse (?:crate::|self::)?([^;]*);/g)].flatMap((use) => pathsIn(use[1]));
  const homes = new Map(exported.map((path) => [path.at(-1), path[0]]));
  const imports = new Map(modules.filter(({ path }) => path.length).map(({ path }) => [path[0], new Set()]));
  for (const { path, code } of modules.filter(({ path }) => path.length)) {
    const start = `(?:crate::|(?<!:)${"super::".repeat(path.length)})`;
    const uses = [...code.matchAll(new RegExp(`\\buse ${start}([^;]*);`, "g"))].flatMap((use) => pathsIn(use[1]));
    const mentions = [...code.matchAll(new RegExp(`\\b${start}(\\w+)`, "g"))].map((found) => [found[1]]);
    for (const [name] of [...uses, ...mentions]) {
      const home = imports.has(name) ? name : homes.get(name);
      if (imports.has(home) && home !== path[0]) imports.get(path[0]).add(home);
    }
  }
  return imports;
}

function circleIn(imports, trail = []) {
  for (const next of trail.length ? imports.get(trail.at(-1)) : imports.keys()) {
    const circle = trail.includes(next) ? [...trail.slice(trail.indexOf(next)), next] : circleIn(imports, [...trail, next]);
    if (circle) return circle;
  }
}

test("a circle of imports is found", () => {
  const imports = new Map([["a", ["b"]], ["b", ["c"]], ["c", ["b"]]]);
  assert.deepEqual(circleIn(imports), ["b", "c", "b"]);
});

for (const name of readdirSync("crates").filter((name) => existsSync(join("crates", name, "src")))) {
  test(`no top-level modules of ${name} import each other`, () => {
    const imports = importsOf(join("crates", name, "src"));
    assert.ok([...imports.values()].some((used) => used.size > 0));
    assert.equal(circleIn(imports)?.join(" → "), undefined);
  });
}

test("the page's layers use only those below them", () => {
  const layers = ["browser", "app", "widgets", "panels", "views"];
  for (const [layer, used] of importsOf("crates/web/src")) {
    for (const other of used) assert.ok(layers.indexOf(other) < layers.indexOf(layer), `${layer} uses ${other}`);
  }
});
