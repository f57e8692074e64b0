// Minifies Trunk's output in place: `node crates/xtask/minify.js FOLDER`. Files in subfolders stay
// as they are, so that they can be edited on the host.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { minify as minifyPage } from "@swc/html";
import { minify as minifyScript } from "terser";

const IMPORT_SECTION = 2;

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

/** A number as WebAssembly writes it. @param {number} value @returns {number[]} */
const leb128 = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >>> 7)]);

/**
 * Where a module's import section lies: its size at `sizeAt`, and its content from `start` to `end`.
 * @param {Buffer} module
 */
function importSection(module) {
  for (let at = 8; at < module.length; ) {
    const sizeAt = at + 1;
    let [start, size, shift] = [sizeAt, 0, 0];
    do size |= (module[start] & 127) << (7 * shift++);
    while (module[start++] & 128);
    if (module[at] === IMPORT_SECTION) return { sizeAt, start, end: start + size };
    at = start + size;
  }
  throw new Error("the module imports nothing");
}

/**
 * Numbers the functions that a module imports from its bindings. wasm-bindgen ends each name with
 * a hash, which stands in both files and does not compress.
 * @param {Buffer} module
 * @param {string} bindings
 */
function shortenImports(module, bindings) {
  const importsOf = (/** @type {Buffer} */ bytes) =>
    WebAssembly.Module.imports(new WebAssembly.Module(new Uint8Array(bytes))).map(({ name }) => name);
  const hashed = new Set(importsOf(module).filter((name) => /^__wb\w+_[0-9a-f]{16}$/.test(name)));
  const short = new Map([...hashed].map((name, index) => [name, `$${index}`]));
  const rename = (/** @type {string} */ name) => short.get(name) ?? name;
  const stored = (/** @type {string} */ name) => String.fromCharCode(...leb128(name.length)) + name;

  const { sizeAt, start, end } = importSection(module);
  let section = module.toString("latin1", start, end);
  for (const name of hashed) section = section.replaceAll(stored(name), () => stored(rename(name)));
  const renamed = Buffer.concat([
    module.subarray(0, sizeAt),
    Buffer.from(leb128(section.length)),
    Buffer.from(section, "latin1"),
    module.subarray(end),
  ]);
  assert.deepEqual(importsOf(renamed), importsOf(module).map(rename));
  return { module: renamed, bindings: bindings.replace(/\w+/g, rename) };
}

const folder = process.argv[2];
for (const name of readdirSync(folder).filter((name) => /\.(html|js)$/.test(name))) {
  const path = join(folder, name);
  let text = readFileSync(path, "utf8");
  const modulePath = path.replace(/\.\w+$/, "_bg.wasm");
  if (existsSync(modulePath)) {
    const { module, bindings } = shortenImports(readFileSync(modulePath), text);
    writeFileSync(modulePath, module);
    text = bindings;
  }
  writeFileSync(path, await (name.endsWith(".js") ? script(text) : page(text)));
}
