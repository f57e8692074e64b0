// Opens the page untouched and checks the gzipped size of everything that the server had to send.
import { gzipSync } from "node:zlib";
import { launchChromium } from "./chromium.js";
import { failures, visit } from "./visit.js";

const LIMIT_BYTES = 280_000;

/** Time for anything that the page fetches just after it starts. */
const WATCH_MS = 3000;

const browser = await launchChromium();
const { page, problems, served, close } = await visit(browser);
await page.waitForTimeout(WATCH_MS);
problems.push(...(await failures(page)));
await close();
await browser.close();

const sizes = served.map(({ path, body }) => ({ path, bytes: gzipSync(body).length }));
const total = sizes.reduce((sum, { bytes }) => sum + bytes, 0);
for (const { path, bytes } of [...sizes, { path: `in all, gzipped (limit ${LIMIT_BYTES})`, bytes: total }]) {
  console.log(`${String(bytes).padStart(8)}  ${path}`);
}
if (total > LIMIT_BYTES) problems.push(`The first view is ${total - LIMIT_BYTES} bytes over its limit.`);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length ? 1 : 0;
