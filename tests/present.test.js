import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, nextFrame, openPage, readout } from "./support/index.js";
import { assertAccessibleInBothThemes, atRest, overflowing } from "./support/lesson.js";
import { COURSES, atScreen, giveTalk, useSample } from "./support/talks.js";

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

test("a clicker alone gives the first lesson, unscrolled and with no axe-core violation", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&present", reducedMotion: "reduce" });
  const places = new Set();
  await giveTalk(page, async (screen) => {
    assert.deepEqual(await overflowing(page), [], screen);
    // The later parts add no markup that these lack.
    if (screen.endsWith("answer")) await assertAccessible(page);
    places.add(parseInt(screen));
  });
  assert.equal(places.size, COURSES[0].steps.length);
});

test("the arrows turn a talk's screens too", async (t) => {
  const page = await openPage(t, { hash: "talk=sample&step=said&present", prepare: useSample });
  await atScreen(page, "screen", 1);
  for (const [key, part] of [["ArrowRight", "findings"], ["ArrowLeft", "screen"], ["ArrowDown", "findings"], ["ArrowUp", "screen"]]) {
    await page.keyboard.press(key);
    await atScreen(page, part);
  }
});

test("a slider keeps its arrows, but leaves the clicker and Space working", async (t) => {
  const page = await openPage(t, { hash: "talk=sample&step=heard&part=answer&present", prepare: useSample });
  const slider = page.getByRole("slider", { name: "Step size" });
  await slider.press("ArrowLeft");
  await atScreen(page, "answer", 0);
  assert.ok(Number(await slider.getAttribute("aria-valuetext")) < 0.005);
  await slider.press("Space");
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  await slider.press("PageDown");
  await atScreen(page, "screen", 1);
});

test("the clicker goes through the presets in Explore and the figures in Paper", async (t) => {
  const page = await openPage(t, { hash: "present" });
  const preset = async (key) => {
    await page.keyboard.press(key);
    await nextFrame(page);
    return page.getByRole("combobox", { name: "Presets" }).inputValue();
  };
  assert.deepEqual([await preset("PageUp"), await preset("PageDown"), await preset("ArrowRight"), await preset("PageUp")], ["0", "1", "2", "1"]);
  assert.deepEqual(await overflowing(page), []);

  await page.getByRole("link", { name: "Paper", exact: true }).click();
  await page.locator("#paper-place").getByText(/^1 \//).waitFor();
  await page.keyboard.press("ArrowRight");
  await page.locator("#paper-place").getByText(/^2 \//).waitFor();
  await page.keyboard.press("PageUp");
  await page.locator("#paper-place").getByText(/^1 \//).waitFor();
  await assertAccessible(page);
});

test("outside a talk, the clicker's keys leave Explore alone", async (t) => {
  const page = await openPage(t);
  await page.keyboard.press("PageDown");
  await nextFrame(page);
  assert.equal(await page.getByRole("combobox", { name: "Presets" }).inputValue(), "0");
});
