import assert from "node:assert/strict";
import { after } from "node:test";
import { launchChromium } from "./chromium.js";
import { failures, visit } from "./visit.js";

/** @type {ReturnType<typeof launchChromium> | undefined} One browser serves a whole test file. */
let browser;
after(async () => (await browser)?.close());

/** @type {WeakMap<object, Awaited<ReturnType<typeof visit>>[]>} */
const opened = new WeakMap();

/**
 * Opens the page for a test, and closes it afterwards. The test fails on a console error, an
 * uncaught error, a crash message or a request that leaves the site, unless `allow` matches it.
 * With no `hash` or `scenario` it runs the default scenario; `hash: ""` is the bare address.
 * @param {import("node:test").TestContext} t
 * @param {import("./visit.js").VisitOptions & {allow?: RegExp}} options
 */
export async function openPage(t, { allow, ...options } = {}) {
  const current = await visit(await (browser ??= launchChromium()), { hash: "view=explore", ...options });
  const { page, problems } = current;
  opened.set(t, [...(opened.get(t) ?? []), current]);
  t.after(async () => {
    // The test may have closed the page itself.
    problems.push(...(await failures(page).catch(() => [])));
    const unexpected = problems.filter((problem) => !allow?.test(problem));
    // A failing hook skips the later ones, which must not leave the test's other pages open.
    await Promise.all((unexpected.length ? (opened.get(t) ?? []) : [current]).map(({ close }) => close()));
    assert.deepEqual(unexpected, []);
  });
  return page;
}
