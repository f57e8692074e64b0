import assert from "node:assert/strict";
import axe from "axe-core";

/**
 * Fails if axe-core finds any violation in the page as it stands.
 * @param {import("playwright-core").Page} page
 */
export async function assertAccessible(page) {
  if (await page.evaluate(() => !("axe" in globalThis))) await page.evaluate(axe.source);
  /** @type {axe.AxeResults} */
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })");
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
  );
  assert.deepEqual(found, []);
}
