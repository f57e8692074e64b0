import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage, reach } from "./support/index.js";

const helps = (page, pattern) => page.getByRole("tooltip").filter({ hasText: pattern }).waitFor();
const terms = (page) => [
  [page.getByRole("checkbox", { name: "DP noise", exact: true }), /differential privacy/],
  [page.getByRole("radio", { name: "Oracle", exact: true }), /handed the exact key/],
  [page.getByRole("radio", { name: "Version 1", exact: true }), /raw measurements/],
  [page.getByRole("radio", { name: "Version 2", exact: true }), /gradient/],
  [page.getByText("MSD, dB"), /mean square deviation/],
  [page.locator("#step-limit"), /2\/λmax/],
];

for (const way of ["hover", "focus", "tap"]) {
  test(`each term of the first screen is explained on ${way}, within the window`, async (t) => {
    const viewport = way === "tap" ? { width: 390, height: 844 } : { width: 1280, height: 720 };
    const page = await openPage(t, { viewport, hasTouch: way === "tap" });
    await reach(page, 1);
    for (const [term, explanation] of terms(page)) {
      await term[way]();
      await helps(page, explanation);
      const { x, y, width, height } = await page.getByRole("tooltip").boundingBox();
      assert.ok(x >= 0 && y >= 0 && x + width <= viewport.width && y + height <= viewport.height);
    }
    await assertAccessible(page);
    await page.keyboard.press("Escape");
    await page.getByRole("tooltip").waitFor({ state: "hidden" });
  });
}

test("a disabled control says why, to the pointer and to the keyboard", async (t) => {
  const page = await openPage(t, { scenario: { algorithm: { kind: "dlms", step_size: 0.05 }, mask: { enabled: false } } });
  await reach(page, 1);
  await page.getByLabel("Eve has the noise").hover({ force: true });
  await helps(page, /no effect while “DP noise” is off/);
  await page.getByRole("checkbox", { name: "DP noise" }).press("Tab");
  await helps(page, /no effect with the algorithm “DLMS”/);
  await assertAccessible(page);
});

test("a newcomer is invited to the lesson", async (t) => {
  const page = await openPage(t);
  await page.getByText("Start here").click();
  await page.locator("body[data-view=lesson]").waitFor();
  assert.ok(await page.getByText("Start here").isHidden());
});
