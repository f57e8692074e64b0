// Started by `cargo xtask bench` as: node bench/run.js PROGRAMS_FOLDER PYTHON [PART]
import { cpus, loadavg, type } from "node:os";
import { benchNative } from "./native.js";

const part = process.argv[4];
const wanted = (/** @type {string} */ name) => !part || part === name;

console.log(`${cpus().length} × ${cpus()[0]?.model}, ${type()}, load ${loadavg()[0].toFixed(1)}`);
if (wanted("native")) await benchNative();
if (part !== "native") {
  // These need the npm packages, which the native part does without.
  const { launchChromium } = await import("../tests/support/chromium.js");
  const browser = await launchChromium();
  try {
    console.log(`\nChromium ${browser.version()}`);
    if (wanted("workers")) await (await import("./workers.js")).benchWorkers(browser);
    if (wanted("page")) await (await import("./page.js")).benchPage(browser);
  } finally {
    await browser.close();
  }
}
