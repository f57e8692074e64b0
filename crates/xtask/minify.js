// Minifies Trunk's output in place: `node crates/xtask/minify.js FOLDER`. Files in subfolders stay
// as they are: none is in the first view, and the lessons are edited on the host.
import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { minify as minifyPage } from "@swc/html";
import { minify as minifyScript } from "terser";

/** @param {string} html */
async function page(html) {
  const { code, errors = [] } = await minifyPage(html, {
    // One space is left of each run, since a style can make any element inline.
    collapseWhitespaces: "conservative",
    minifyCss: { lib: "lightningcss" },
    // Styles and the page's code select by attributes that are empty or have their default value.
    removeEmptyAttributes: false,
    removeRedundantAttributes: "none",
    sortSpaceSeparatedAttributeValues: false,
    // site.rs looks for quoted paths, and for the end of the body.
    quotes: true,
    tagOmission: false,
  });
  assert.deepEqual(errors, [], "the page's markup has errors");
  return code;
}

/** @param {string} source */
async function script(source) {
  const { code } = await minifyScript(source, { ecma: 2020, compress: { passes: 2, unsafe_methods: true } });
  assert.ok(code);
  return code;
}

const folder = process.argv[2];
for (const name of readdirSync(folder).filter((name) => /\.(html|js)$/.test(name))) {
  const path = join(folder, name);
  const text = readFileSync(path, "utf8");
  writeFileSync(path, await (name.endsWith(".js") ? script(text) : page(text)));
}
