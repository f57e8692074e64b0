import { parseArgs } from "node:util";
import { launchChromium } from "./chromium.js";
import { failures, visit } from "./visit.js";

const USAGE = `Takes a picture of the site in dist/.

Usage: node tests/support/screenshot.js [OPTIONS] OUTPUT.png

  --hash TEXT        what follows # in the address
  --query TEXT       what follows ? in the address
  --size WxH         the window (1280x720)
  --scale N          the pixel ratio (1)
  --theme NAME       light or dark (light)
  --click SELECTOR   a Playwright selector to click, such as text=Lesson; may be repeated
  --wait MS          the pause before the picture, after any clicks (1500)
  --full             the whole page, not just the window`;

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      hash: { type: "string" },
      query: { type: "string" },
      size: { type: "string", default: "1280x720" },
      scale: { type: "string", default: "1" },
      theme: { type: "string", default: "light" },
      click: { type: "string", multiple: true, default: [] },
      wait: { type: "string", default: "1500" },
      full: { type: "boolean", default: false },
    },
  });
  const { hash, query, theme, click, full } = values;
  const [width, height] = values.size.split("x").map(Number);
  const [scale, wait] = [Number(values.scale), Number(values.wait)];
  if (positionals.length !== 1) throw new Error("name one output file");
  if (!(width > 0 && height > 0)) throw new Error("--size takes a size such as 390x844");
  if (!(scale > 0)) throw new Error("--scale takes a positive number");
  if (!(wait >= 0)) throw new Error("--wait takes a number of milliseconds");
  if (theme !== "light" && theme !== "dark") throw new Error("--theme takes light or dark");
  /** @type {import("./visit.js").VisitOptions} */
  const view = { hash, query, viewport: { width, height }, deviceScaleFactor: scale, colorScheme: theme };
  return { view, click, wait, full, path: positionals[0] };
}

let request;
try {
  request = readArguments();
} catch (error) {
  console.error(`${error}\n\n${USAGE}`);
  process.exit(2);
}

const browser = await launchChromium();
const { page, problems, close } = await visit(browser, request.view);
for (const selector of request.click) await page.locator(selector).first().click({ timeout: 15_000 });
await page.waitForTimeout(request.wait);
await page.screenshot({ path: request.path, fullPage: request.full });
for (const problem of [...problems, ...(await failures(page))]) console.error(problem);
await close();
await browser.close();
