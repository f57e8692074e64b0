// Moves the code that the first view never runs out of page_bg.wasm and into page_rest.wasm:
// `node crates/xtask/split.js FOLDER FEATURE_FLAG…`. www/js/rest.js joins the two again.
//
// They share one memory and one new table. A function that has moved leaves a stub, which calls it
// through that table, and loads the second module first if need be. So a wrong choice here can
// cost a download, which `cargo xtask size` notices, but cannot change what the page does.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";

/** Rust paths of the code that can wait. Whatever only this code calls goes with it. */
const LATER = [
  /twinveil_web::panels::(?!network|plot|tap|sentence)\w+::/,
  /twinveil_web::panels::network::(insiders::\w+::draw|inspector::facts)/,
  /twinveil_web::views::(lesson|paper|share|present|stage::drawer|explore::(import|picture))::/,
  /twinveil_web::(browser::script|app::film)::/,
  /twinveil_state::(editor|lesson|game|film|csv|records::(?!promise|shown)|pictures)/,
  /twinveil_engine::algorithms::(sealed|pp_dlms|homomorphic|proportionate|pgcdlms|hint)::/,
  /twinveil_engine::(privacy|insider::attack|signal::measurements|mask::(osgt|laplace|lfsr))::/,
];
/** A function of fewer lines than this is about as small as its stub. */
const LEAST_LINES = 40;

const NAME = String.raw`\$(?:"(?:[^"\\]|\\.)*"|[^\s()]+)`;
const [folder, ...features] = process.argv.slice(2);

/** Runs one of Binaryen's tools. @param {string} tool @param {string[]} words @param {string} [input] */
function binaryen(tool, words, input) {
  const script = join("node_modules", "binaryen", "bin", tool);
  return execFileSync(process.execPath, [script, ...features, ...words], { input, encoding: "utf8", maxBuffer: Infinity });
}

/** @param {string} text @param {string} [before] What must stand just before a name. */
const namesIn = (text, before = "") => [...text.matchAll(new RegExp(`${before}(${NAME})`, "g"))].map((found) => found[1]);

// In Binaryen's text, each part of the module starts a line with an indent of one.
const parts = binaryen("wasm-dis", [join(folder, "page_bg.wasm")]).split(/\n(?= [(;]|\))/);
const ofKind = (/** @type {string} */ kind) => parts.filter((part) => part.startsWith(` (${kind} `));

const functions = new Map(
  [...ofKind("import"), ...ofKind("func")].map((text) => {
    const [name, head] = [namesIn(text, String.raw`\(func `)[0], text.split("\n", 1)[0]];
    const signature = head.slice(head.indexOf(name) + name.length).match(/\((param|result) [^()]*\)/g) ?? [];
    const isImport = text.startsWith(" (import");
    const isLarge = text.split("\n").length >= LEAST_LINES;
    const path = name.replace(/\[\w+\]/g, "");
    // The linker merges equal copies of generic code, so a type in such a name says little.
    const isGeneric = /^\$"<*(alloc|core)::/.test(path) && !path.includes("{closure");
    const canWait = isLarge && !isGeneric && LATER.some((pattern) => pattern.test(path));
    const calls = namesIn(text, String.raw`\((?:call|return_call|ref\.func) `);
    return [name, { text, signature, isImport, isLarge, calls, canWait }];
  }),
);
const get = (/** @type {string} */ name) => functions.get(name) ?? assert.fail(`no function ${name}`);

/** The functions that these lead to, without looking inside those at which `stop` holds.
 * @param {string[]} roots @param {(name: string) => boolean} stop */
function reached(roots, stop) {
  const found = new Set(roots);
  for (const name of found) if (!stop(name)) get(name).calls.forEach((called) => found.add(called));
  return [...found];
}

const roots = ["export", "elem", "start"].flatMap(ofKind).flatMap((part) => namesIn(part));
const first = new Set(reached(roots.filter((name) => functions.has(name)), (name) => get(name).canWait));
const stubs = [...first].filter((name) => get(name).canWait);
assert.ok(stubs.length > 0, "no function has the name of later code; was the module stripped?");

// Small functions are copied, so that each module's optimiser can still inline them.
const isShared = (/** @type {string} */ name) => get(name).isImport || (first.has(name) && !get(name).canWait && get(name).isLarge);
const rest = reached(stubs, isShared);
const shared = rest.filter(isShared);
const loader = [...functions.keys()].find((name) => get(name).isImport && get(name).text.includes("twinveilLinkRest"));
assert.ok(loader, "the page does not import twinveilLinkRest");

/** @param {string} name @param {number} index */
function stub(name, index) {
  const { signature } = get(name);
  const slot = `(i32.const ${shared.length + index})`;
  const types = signature.map((item) => item.replace(/\$\S+ /, "")).join(" ");
  const values = signature.filter((item) => item.startsWith("(param")).map((_, place) => `(local.get ${place})`);
  return `(func ${name} ${signature.join(" ")}
    (if (ref.is_null (table.get $rest ${slot})) (then (call ${loader})))
    (call_indirect $rest ${types} ${values.join(" ")} ${slot}))`;
}

const restTable = `(table $rest ${shared.length + stubs.length} funcref)`;
const state = [...["memory", "table", "global"].flatMap(ofKind), restTable].map((part, index) => {
  const [, kind, name, type] = part.match(new RegExp(String.raw`\((\w+) (${NAME}) (.*)\)$`)) ?? assert.fail(part);
  return { key: name === "$rest" ? "rest" : `state${index}`, kind, name, type: type.replace(/ \(\w+\.const .*/, "") };
});

/** @param {string} file @param {string[]} contents */
const assemble = (file, contents) => binaryen("wasm-as", ["-", "--output", join(folder, file)], `(module\n${contents.join("\n")}\n)`);

assemble("page_bg.wasm", [
  ...["type", "import", "global", "memory", "data", "table", "elem", "export", "start"].flatMap(ofKind),
  restTable,
  `(elem $shared (table $rest) (i32.const 0) func ${shared.join(" ")})`,
  ...state.map(({ key, kind, name }) => `(export "${key}" (${kind} ${name}))`),
  ...[...first].filter((name) => !get(name).isImport && !get(name).canWait).map((name) => get(name).text),
  ...stubs.map(stub),
]);
assemble("page_rest.wasm", [
  ...ofKind("type"),
  ...state.map(({ key, kind, name, type }) => `(import "exports" "${key}" (${kind} ${name} ${type}))`),
  ...shared.map((name, slot) => `(import "shared" "${slot}" (func ${name} ${get(name).signature.join(" ")}))`),
  `(elem $moved (table $rest) (i32.const ${shared.length}) func ${stubs.join(" ")})`,
  ...rest.filter((name) => !isShared(name)).map((name) => get(name).text),
]);
