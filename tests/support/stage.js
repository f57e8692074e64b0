/** Works the live stage as a visitor would, and reads its numbers. */

/** @typedef {import("playwright-core").Page} Page */

/**
 * The number in a readout such as `#network-msd`, after the next frame.
 * @param {Page} page
 * @param {string} id
 */
export async function readout(page, id) {
  await nextFrame(page);
  return Number((await page.locator(`#${id}`).getAttribute("data-value")) ?? NaN);
}

/** @param {Page} page */
export function nextFrame(page) {
  return page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

/**
 * Waits until the run has done this many iterations.
 * @param {Page} page
 * @param {number} iteration
 */
export async function reach(page, iteration) {
  await page.waitForFunction(
    (wanted) => Number(document.querySelector("#iteration")?.getAttribute("data-value")) >= wanted,
    iteration,
  );
}

/**
 * Lets the run go on for some iterations, and returns the levels that it then shows.
 * @param {Page} page
 * @param {number} iterations
 */
export async function playFor(page, iterations) {
  await reach(page, (await readout(page, "iteration")) + iterations);
  return { network: await readout(page, "network-msd"), eve: await readout(page, "eavesdropper-msd") };
}

/**
 * The fragment of a link to a scenario, with options such as `{ speed: 1000 }`.
 * @param {object} scenario
 * @param {Record<string, string | number>} [options]
 */
export function linkTo(scenario, options = {}) {
  const pairs = Object.entries({ scenario: JSON.stringify(scenario), ...options });
  return pairs.map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&");
}

/**
 * The scenario in the address bar, once it satisfies `ready`.
 * @param {Page} page
 * @param {(scenario: any) => unknown} ready
 */
export async function scenarioInAddress(page, ready) {
  /** @param {URL} url */
  const read = (url) => JSON.parse(new URLSearchParams(url.hash.slice(1)).get("scenario") ?? "{}");
  await page.waitForURL((url) => Boolean(ready(read(url))));
  return read(new URL(page.url()));
}

/**
 * Clicks a button, and returns the file that it downloads.
 * @param {Page} page
 * @param {string} name
 */
export async function downloadFrom(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return Buffer.concat(await (await download.createReadStream()).toArray());
}

/**
 * Leaves the simple stage of the bare address for the full one, on the same run.
 * @param {Page} page
 */
export async function showEveryControl(page) {
  await page.getByRole("button", { name: "More…" }).click();
  await page.getByRole("checkbox", { name: "Keep every control in view" }).check();
  await page.getByRole("button", { name: "Close the settings" }).click();
  await nextFrame(page);
}
