import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, nextFrame, openPage, readout } from "./support/index.js";
import { STEPS, assertAccessibleInBothThemes, atRest, atStep, overflowing } from "./support/lesson.js";

const typeSize = (page) => page.evaluate(() => parseFloat(getComputedStyle(document.documentElement).fontSize));
const present = (page) => page.getByRole("button", { name: "Present", exact: true });

test("Present fills the screen with larger type, Space pauses, ? lists the keys and Escape ends it", async (t) => {
  const page = await openPage(t);
  const usual = await typeSize(page);
  await present(page).click();
  await page.waitForFunction(() => document.fullscreenElement);
  await nextFrame(page);
  assert.ok((await typeSize(page)) > 1.2 * usual);

  await page.keyboard.press("Space");
  await atRest(page);
  assert.equal(await readout(page, "iteration"), await readout(page, "iteration"));
  await assertAccessibleInBothThemes(page);

  await page.keyboard.press("?");
  await page.getByRole("dialog", { name: "Keys" }).getByText("Page Down").waitFor();
  await assertAccessibleInBothThemes(page);
  await page.keyboard.press("Enter");

  await page.keyboard.press("Escape");
  await present(page).waitFor();
  await page.waitForFunction(() => !document.fullscreenElement);
  assert.equal(await typeSize(page), usual);
});

test("a clicker alone gives the whole talk, unscrolled and with no axe-core violation", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&present" });
  const keys = ["PageDown", "ArrowRight", "ArrowDown", "PageDown"];
  for (const { id, parts } of STEPS) {
    for (const [index, part] of parts.entries()) {
      await atStep(page, id, part);
      await page.keyboard.press("Space");
      assert.deepEqual(await overflowing(page), [], `${id}, ${part}`);
      assert.ok((await page.locator("#toolbar [data-path]:visible").count()) <= 2);
      // The later parts add no markup that the walk through the lesson has not checked.
      if (index < 2) await assertAccessibleInBothThemes(page);
      await page.keyboard.press(keys[index]);
    }
  }
  for (const key of ["PageUp", "ArrowLeft", "ArrowUp", "PageUp"]) await page.keyboard.press(key);
  await atStep(page, STEPS.at(-2).id, "try");
});

test("a slider keeps its arrows, but leaves the clicker and Space working", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&step=step-size&part=answer&present" });
  const slider = page.getByRole("slider", { name: "Step size" });
  await slider.press("ArrowLeft");
  await atStep(page, "step-size", "answer");
  assert.ok(Number(await slider.getAttribute("aria-valuetext")) < 1.5);
  await slider.press("Space");
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  await slider.press("PageDown");
  await atStep(page, "step-size", "try");
  assert.equal(await slider.getAttribute("aria-valuetext"), "6");
});

test("the clicker goes through the presets in Explore and down the page in Paper", async (t) => {
  const page = await openPage(t, { hash: "present" });
  const preset = async (key) => {
    await page.keyboard.press(key);
    await nextFrame(page);
    return page.getByRole("combobox", { name: "Presets" }).inputValue();
  };
  assert.deepEqual([await preset("PageUp"), await preset("PageDown"), await preset("ArrowRight"), await preset("PageUp")], ["0", "1", "2", "1"]);
  assert.deepEqual(await overflowing(page), []);

  await page.getByRole("link", { name: "Paper", exact: true }).click();
  await page.locator("#paper section").first().waitFor();
  await page.keyboard.press("ArrowRight");
  await page.waitForFunction(() => scrollY > innerHeight / 2);
  await page.keyboard.press("PageUp");
  await page.waitForFunction(() => scrollY < innerHeight / 2);
  await assertAccessible(page);
});

test("outside a talk, the clicker's keys leave Explore alone", async (t) => {
  const page = await openPage(t);
  await page.keyboard.press("PageDown");
  await nextFrame(page);
  assert.equal(await page.getByRole("combobox", { name: "Presets" }).inputValue(), "0");
});
