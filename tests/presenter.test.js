import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage } from "./support/index.js";
import { atScreen, giveTalk, sceneComplete, useSample } from "./support/talks.js";

const button = (page) => page.getByRole("button", { name: "Presenter view" });
const field = (popup, name) => popup.locator(`[data-field=${name}]`);

async function openPresenter(page) {
  await page.locator("#presenter-template").waitFor({ state: "attached" });
  const opening = page.waitForEvent("popup");
  await button(page).click();
  return opening;
}

async function openTalk(t, options) {
  const page = await openPage(t, { hash: "view=lesson&talk=sample&present", prepare: useSample, ...options });
  await atScreen(page, "title");
  return page;
}

test("the presenter's window follows and drives the talk, with the prose that the projector leaves out", async (t) => {
  const page = await openTalk(t);
  let popup = await openPresenter(page);
  await field(popup, "next").getByText("What does Eve get?").waitFor();

  await popup.keyboard.press("PageDown");
  await atScreen(page, "question", 0);
  await field(popup, "answer").getByText("B. Everything").waitFor();
  await field(popup, "words").getByText("Eve:").waitFor();
  assert.match(await field(popup, "notes").innerText(), /Prose about Eve[^]*Point at the link/);
  assert.doesNotMatch(await page.locator("body").innerText(), /Prose about|Point at/);
  await page.keyboard.press("PageDown");
  await field(popup, "notes").getByText("Compare the pictures").waitFor();
  await popup.getByRole("button", { name: "Back" }).click();
  await atScreen(page, "question", 0);
  await popup.getByRole("timer").getByText(/^(?!0:00)\d+:\d\d$/).waitFor();
  await assertAccessible(popup);

  await popup.close();
  await page.keyboard.press("PageDown");
  await atScreen(page, "answer", 0);
  popup = await openPresenter(page);
  await field(popup, "notes").getByText("Compare the pictures").waitFor();
  for (let press = 0; press < 8; press++) await popup.keyboard.press("ArrowRight");
  await field(popup, "notes").getByText("One link is enough.").waitFor();
});

test("the window shows the live scene, pixel for pixel", async (t) => {
  const page = await openTalk(t);
  const popup = await openPresenter(page);
  const pictures = new Set();
  for (const headline of ["What does Eve get?", "She reads it all"]) {
    await popup.keyboard.press("PageDown");
    await sceneComplete(page);
    await popup.frameLocator("iframe").locator(".headline").getByText(headline).waitFor();
    const picture = await page.locator("#tap-eve").evaluate((canvas) => canvas.toDataURL());
    await popup.waitForFunction((wanted) => frames[0].document.querySelector("#tap-eve").toDataURL() === wanted, picture);
    pictures.add(picture);
  }
  assert.equal(pictures.size, 2);
});

test("the window shows the value that the room must guess from, round by round", async (t) => {
  const page = await openTalk(t, { hash: "steps=played&present" });
  const popup = await openPresenter(page);
  await popup.keyboard.press("PageDown");
  await page.locator("#game .line").waitFor();
  for (const rounds of [0, 1, 2]) {
    await popup.keyboard.press("PageDown");
    await sceneComplete(page);
    await field(popup, "game").getByText(`of ${rounds} right so far. Clicker`).waitFor();
    await field(popup, "game").getByText(await page.locator("#game-heard").textContent(), { exact: true }).waitFor();
  }
});

test("from disk, the window shows the talk too, which ends on a link to the paper", async (t) => {
  const page = await openTalk(t, { hash: "talk=5&present", singleFile: true, reducedMotion: "reduce" });
  const popup = await openPresenter(page);
  await giveTalk(page, async () => {});
  await popup.frameLocator("iframe").locator("#talk-code svg").waitFor();
  assert.match(await page.locator("#talk-findings a").getAttribute("href"), /^https:\/\/arxiv/);
});

test("F5 reloads neither window during a talk, and is left alone afterwards", async (t) => {
  const page = await openTalk(t);
  const popup = await openPresenter(page);
  const isBlocked = (window, held) =>
    window.evaluate((held) => !document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "F5", bubbles: true, cancelable: true, ...held })), held);
  for (const window of [page, popup]) assert.deepEqual([await isBlocked(window), await isBlocked(window, { shiftKey: true })], [true, true]);
  assert.equal(await isBlocked(page, { ctrlKey: true }), false);
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Present", exact: true }).waitFor();
  assert.equal(await isBlocked(page), false);
});

test("opening the window may end full screen, but not the talk", async (t) => {
  const page = await openTalk(t);
  await page.keyboard.press("f");
  await page.waitForFunction(() => document.fullscreenElement);
  const popup = await openPresenter(page);
  await page.evaluate(() => document.fullscreenElement && document.exitFullscreen());
  await popup.keyboard.press("PageDown");
  await atScreen(page, "question", 0);
  await page.getByRole("button", { name: "Stop presenting" }).waitFor();
});

test("a blocked window gets a message, and the talk goes on", async (t) => {
  const page = await openTalk(t);
  await page.evaluate(() => (window.open = () => null));
  await button(page).click();
  await page.getByRole("alert").getByText("Allow pop-ups").waitFor();
  await assertAccessible(page);
  await page.keyboard.press("PageDown");
  await atScreen(page, "question", 0);
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("outside the lesson, the window still drives the page", async (t) => {
  const page = await openPage(t, { hash: "present" });
  const popup = await openPresenter(page);
  const before = await page.locator("#presets").inputValue();
  await popup.getByRole("button", { name: "Next" }).click();
  await page.waitForFunction((before) => document.querySelector("#presets").value !== before, before);
});
