// Opens views untouched, and checks the gzipped size of everything that the server had to send.
import { gzipSync } from "node:zlib";
import { launchChromium } from "./chromium.js";
import { failures, visit } from "./visit.js";

// The aim for the first view is 400,000 bytes, which it misses: docs/performance.md says why. Its
// limit here stops it from growing further.
const VIEWS = [
  { name: "The first view", hash: "", limit: 470_000, drawn: "#iteration:not([data-value='0'])" },
  { name: "The Paper view", hash: "view=paper&section=figure1", limit: 850_000, drawn: "#paper [data-state=done]" },
];

/** Time for anything that the page fetches just after it has drawn. */
const WATCH_MS = 3000;

const browser = await launchChromium();
for (const { name, hash, limit, drawn } of VIEWS) {
  const { page, problems, served, close } = await visit(browser, { hash });
  await page.locator(drawn).first().waitFor({ state: "attached" });
  await page.waitForTimeout(WATCH_MS);
  problems.push(...(await failures(page)));
  await close();

  const sizes = served.map(({ path, body }) => ({ path, bytes: gzipSync(body).length }));
  const total = sizes.reduce((sum, { bytes }) => sum + bytes, 0);
  for (const { path, bytes } of [...sizes, { path: `${name}, gzipped (limit ${limit})\n`, bytes: total }]) {
    console.log(`${String(bytes).padStart(8)}  ${path}`);
  }
  if (total > limit) problems.push(`${name} is ${total - limit} bytes over its limit.`);
  for (const problem of problems) console.error(problem);
  if (problems.length) process.exitCode = 1;
}
await browser.close();
