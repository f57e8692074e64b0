import assert from "node:assert/strict";
import { test } from "node:test";
import { downloadFrom, linkTo, openPage, reach } from "./support/index.js";

const DLMS = { algorithm: { kind: "dlms", step_size: 0.02 }, stop_at: 400, iterations: 400 };

test("DLMS has its true limit beside the paper's, and a predicted curve that the run follows", async (t) => {
  const page = await openPage(t, { hash: linkTo(DLMS, { speed: 1000 }) });
  await page.getByText("true limit 0.46").waitFor();
  assert.ok(await page.getByText("paper's limit 2").isVisible());
  await page.getByRole("img", { name: /Theory predicts −\d/ }).waitFor();
  await reach(page, 400);

  await page.getByRole("button", { name: "Export" }).click();
  const [run, theory] = await page.evaluate((text) => {
    const svg = new DOMParser().parseFromString(text, "image/svg+xml");
    const heights = (selector) => [...svg.querySelector(`svg svg ${selector}`).points].map(({ y }) => y);
    return [heights('polyline[stroke="#0072b2"]'), heights("g > polyline")];
  }, String(await downloadFrom(page, "Plot as SVG")));
  const fall = theory.at(-1) - theory[0];
  assert.ok(fall > 100, `the prediction falls by ${fall}`);
  assert.equal(run.length, theory.length);
  assert.ok(run.every((height, index) => Math.abs(height - theory[index]) < fall / 10));
});

test("another algorithm gets the limit of DLMS at its effective step, once the controls are approached", async (t) => {
  const page = await openPage(t);
  await reach(page, 5);
  assert.ok(await page.locator("#dlms-limit").isHidden());
  await page.getByRole("slider", { name: "Step size" }).hover();
  await page.getByText("by DLMS theory 3.4").hover();
  await page.getByRole("tooltip").filter({ hasText: /only the theory of plain DLMS at the same effective step/ }).waitFor();
});

test("with private records, which the theory does not cover, both go", async (t) => {
  const changes = [{ at: 1, set: { "records.clip": 1 } }];
  const page = await openPage(t, { hash: linkTo({ ...DLMS, changes }, { paused: 1 }) });
  await page.getByLabel("Timeline", { exact: true }).first().fill("0");
  await page.locator("#true-limit").waitFor();
  await page.getByRole("button", { name: "Step", exact: true }).click();
  await page.locator("#true-limit").waitFor({ state: "hidden" });
  assert.doesNotMatch(await page.locator("#plot").getAttribute("aria-label"), /Theory/);
});
