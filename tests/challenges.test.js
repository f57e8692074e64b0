import assert from "node:assert/strict";
import { test } from "node:test";
import { nextFrame, openPage, readout } from "./support/index.js";
import { assertAccessibleInBothThemes, overflowing } from "./support/lesson.js";

/** Waits for a verdict with these words, and returns whether it is "won" or "lost". */
async function verdict(page, words) {
  await page.locator("#challenge-result .verdict", { hasText: words }).waitFor();
  return page.locator("#challenge-result").getAttribute("data-value");
}

async function openChallenge(t, name, options = {}) {
  const page = await openPage(t, { hash: `view=lesson&step=challenge-${name}`, ...options });
  assert.equal(await verdict(page, "If you do nothing"), "lost");
  return page;
}

const control = (page, path) => page.locator(`#toolbar [data-path="${path}"]:not([type=range]):visible`);

async function type(page, path, value) {
  await control(page, path).fill(String(value));
  await control(page, path).press("Enter");
  await nextFrame(page);
}

test("a failed try says why, a hint unfolds, and a win is marked on its button", async (t) => {
  const page = await openChallenge(t, "eve");
  await control(page, "eavesdropper.strategy").selectOption("average");
  assert.equal(await verdict(page, "Averaging does wear the mask down"), "lost");
  assert.ok(await page.getByText("Guesses are not all").isHidden());
  await page.getByText("Hint", { exact: true }).click();
  await control(page, "eavesdropper.strategy").selectOption("own-lms");
  assert.equal(await verdict(page, "You win"), "won");
  assert.ok(await page.getByText("Guesses are not all").isVisible());
  assert.ok((await readout(page, "eavesdropper-similarity")) > 0.9);
  assert.match(await page.locator("#lesson-news").textContent(), /^You win/);
  await assertAccessibleInBothThemes(page);
  await page.getByRole("button", { name: "Next challenge" }).click();
  await page.getByRole("button", { name: "1. Steal the picture, won" }).waitFor();
});

test("Version 2 is rescued by a hint of two levels", async (t) => {
  const page = await openChallenge(t, "hint");
  await type(page, "algorithm.side_channel.levels", 2);
  assert.equal(await verdict(page, "You win"), "won");
  assert.deepEqual(await overflowing(page), []);
});

test("the walker is found by keyboard, and a change that is not offered is put back", async (t) => {
  const page = await openChallenge(t, "walker");
  await page.locator("#network").focus();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("t");
  await page.getByText("That is not one of this challenge's controls").waitFor();
  let selected = 0;
  for (const [node, key] of [[3, "c"], [5, "c"], [1, "c"], [12, "w"]]) {
    for (; selected !== node; selected = (selected + 1) % 16) await page.keyboard.press("ArrowDown");
    await page.keyboard.press(key);
    await nextFrame(page);
  }
  assert.equal(await verdict(page, "You win"), "won");
  assert.deepEqual(await overflowing(page), []);
});

test("the map is kept with pair noise, in a run that starts afresh for each try", async (t) => {
  const page = await openChallenge(t, "epsilon");
  await type(page, "records.noise", 2.5);
  await type(page, "records.pair_noise", 5);
  await type(page, "algorithm.step_size", 0.005);
  assert.equal(await verdict(page, "You win"), "won");
  assert.equal(await readout(page, "iteration"), 12000);
  assert.deepEqual(await overflowing(page), []);
});

test("both listeners are beaten on a phone, with the controls in view beside the verdict", async (t) => {
  const page = await openChallenge(t, "both", { viewport: { width: 390, height: 844 } });
  await control(page, "algorithm.kind").selectOption("sealed");
  await type(page, "records.noise", 1.3);
  assert.equal(await verdict(page, "You win"), "won");
  await page.locator("#challenge-result .verdict").scrollIntoViewIfNeeded();
  const { y } = await control(page, "records.noise").boundingBox();
  assert.ok(y >= 0 && y < 422, `${y}`);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
});
