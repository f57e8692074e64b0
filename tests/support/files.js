/** Brings files to the Import dialog as a visitor would. */

/** @typedef {import("playwright-core").Page} Page */

/**
 * Waits until the dialog has read its file, and returns what it then says.
 * @param {Page} page
 */
export async function understood(page) {
  await page.locator("#import-found[aria-busy=false]").waitFor();
  return page.locator("#import").innerText();
}

/**
 * Opens the dialog and picks a file there.
 * @param {Page} page
 * @param {string} name
 * @param {string | Buffer} contents
 */
export async function pick(page, name, contents) {
  await page.getByRole("button", { name: "Import" }).click();
  const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) };
  await page.getByLabel("Choose a file").setInputFiles(file);
  return understood(page);
}

/**
 * Accepts what the dialog proposes.
 * @param {Page} page
 */
export async function applyImport(page) {
  await page.getByRole("button", { name: "Apply" }).click();
  await page.locator("#import").waitFor({ state: "hidden" });
}

/**
 * Waits until the network's drawing has this size.
 * @param {Page} page
 * @param {number} nodes
 * @param {number} links
 */
export async function showsNetwork(page, nodes, links) {
  await page.locator(`#network[aria-label^="A network of ${nodes} nodes and ${links} links"]`).waitFor();
}
