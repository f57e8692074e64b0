// The way through a step, on files of the test's own so that rewriting the lessons changes nothing here.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { nextFrame, openPage, readout } from "./support/index.js";
import { atRest } from "./support/lesson.js";

const PHONE = { width: 390, height: 844 };
const released = (name) => readFileSync(new URL(`../crates/state/tests/lesson/released/${name}.txt`, import.meta.url), "utf8");

/** Its answer would take over an hour at a speed of 1, so only a press can end it. */
const step = (speed) => `title: Slow
[screen opening]
headline: A claim
text: Some prose
panels: plot, tap
projector.panels: tap
run: 0
[question]
prompt: What happens?
wrong: Nothing
right: Something
run: 10
[answer]
text: Because.
prompt: Turn the mask down, or off.
controls: mask.enabled, mask.std
run: ${speed === 1 ? 4000 : 40}
speed: ${speed}
[try]
text: Now it is off.
mask.enabled: false
run: 30
speed: 240`;

async function open(t, file, part, options = {}) {
  const prepare = async (page) => {
    await page.route("**/lesson/steps.txt", (route) => route.fulfill({ body: "own" }));
    await page.route("**/lesson/own.txt", (route) => route.fulfill({ body: file }));
  };
  const page = await openPage(t, { hash: `view=lesson&step=own&part=${part}`, prepare, ...options });
  await on(page, part);
  return page;
}

const on = (page, name) => page.locator(`#lesson[data-screen=${name}]`).waitFor();
const card = (page) => page.locator("#lesson-page").innerText();

test("a letter chooses, the verdict waits for the experiment, and no press is lost meanwhile", async (t) => {
  const page = await open(t, step(1), "question");
  await page.keyboard.press("c");
  await page.keyboard.press("b");
  await on(page, "answer");
  await page.keyboard.press("Space");
  await nextFrame(page);
  assert.match(await card(page), /Your guess\s+Something/i);
  assert.doesNotMatch(await card(page), /called it|Because/i, "a pause is not the end");
  await page.keyboard.press("PageDown");
  assert.match(await card(page), /You called it\s+Something\s+Because/i);
  await page.locator('#iteration[data-value="4010"]').waitFor();
  await page.keyboard.press("PageDown");
  await on(page, "try");
  await page.keyboard.press("PageUp");
  await on(page, "answer");
  assert.match(await card(page), /The answer\s+Something/i, "going back does not wait");
});

test("the verdict comes by itself when the scene rests, and is announced", async (t) => {
  const page = await open(t, step(240), "question");
  await page.keyboard.press("A");
  await page.getByRole("status").filter({ hasText: "Not quite. The answer Something" }).waitFor({ state: "attached" });
  await atRest(page);
  assert.equal(await readout(page, "iteration"), 50);
});

test("a try done by hand is acknowledged, and the visitor's own run goes on", async (t) => {
  const page = await open(t, step(240), "answer");
  await atRest(page);
  await page.getByRole("button", { name: "Step", exact: true }).click();
  await nextFrame(page);
  await page.getByRole("button", { name: "Do it for me" }).waitFor();
  await page.locator("#toolbar").getByRole("checkbox", { name: "DP noise" }).uncheck();
  await page.locator(".prompt", { hasText: "You did it" }).waitFor();
  await atRest(page);
  await page.getByRole("button", { name: "Go on" }).click();
  await page.getByText("Now it is off.").first().waitFor();
  await atRest(page);
  assert.equal(await readout(page, "iteration"), 91, "the script's own try would end at 80");
});

test("the projector has its own headline and panels, and gives them back", async (t) => {
  const page = await open(t, step(240), "opening");
  await page.locator("#plot").waitFor();
  assert.match(await card(page), /^Slow\s+Some prose$/);
  await page.getByRole("button", { name: "Present", exact: true }).click();
  await page.locator("#plot").waitFor({ state: "hidden" });
  assert.equal(await card(page), "A claim");
  await page.keyboard.press("Escape");
  await page.locator("#plot").waitFor();
});

/** Whether nothing covers the middle of an element, and it is in the window. */
const isInView = (locator) =>
  locator.evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });

test("on a phone the scene stays in view while the visitor chooses and while it plays", async (t) => {
  const page = await open(t, released("tap"), "question", { viewport: PHONE });
  await page.locator(".choice").last().scrollIntoViewIfNeeded();
  assert.ok((await isInView(page.locator("#network"))) && (await isInView(page.locator(".choice").last())));
  await page.locator(".choice").last().click();
  await page.locator(".verdict").waitFor();
  for (const selector of ["#tap-eve", "#network", ".verdict"]) assert.ok(await isInView(page.locator(selector)), selector);
});

test("on a phone the game's buttons are in view", async (t) => {
  const page = await open(t, released("odds"), "question", { viewport: PHONE });
  await page.keyboard.press("b");
  await page.locator(".verdict").waitFor();
  const buttons = page.locator("[data-action=game-answer]");
  await buttons.first().waitFor();
  for (const button of await buttons.all()) assert.ok(await isInView(button));
});

test("the thing to try is two keys from the words", async (t) => {
  const page = await open(t, step(240), "question");
  await page.keyboard.press("a");
  await page.locator(".verdict").waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.equal(await page.evaluate(() => document.activeElement.dataset.path), "mask.enabled");
});
