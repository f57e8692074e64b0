import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage } from "./support/index.js";
import { atScreen } from "./support/talks.js";

const button = (page) => page.getByRole("button", { name: "Presenter view" });

async function openPresenter(page) {
  const opening = page.waitForEvent("popup");
  await button(page).click();
  return opening;
}

async function openTalk(t, options) {
  const page = await openPage(t, { hash: "view=lesson&talk=5&present", ...options });
  await atScreen(page, "title");
  return page;
}

for (const singleFile of [false, true]) {
  test(`the presenter's window follows and drives the talk, ${singleFile ? "from disk" : "served"}`, async (t) => {
    const page = await openTalk(t, { singleFile });
    let popup = await openPresenter(page);
    const field = (name) => popup.locator(`[data-field=${name}]`);
    await field("next").getByText("What a tap reveals").waitFor();

    await popup.keyboard.press("PageDown");
    await atScreen(page, "question", 0);
    await field("answer").getByText("C. All of it").waitFor();
    assert.match(await field("notes").innerText(), /Point to Eve/);
    assert.doesNotMatch(await page.locator("body").innerText(), /Point to Eve/);
    await page.keyboard.press("PageDown");
    await field("notes").getByText("Compare the two pictures").waitFor();
    await popup.getByRole("button", { name: "Back" }).click();
    await atScreen(page, "question", 0);
    await popup.getByRole("timer").getByText(/^(?!0:00)\d+:\d\d$/).waitFor();
    await assertAccessible(popup);

    await popup.close();
    await page.keyboard.press("PageDown");
    await atScreen(page, "answer", 0);
    popup = await openPresenter(page);
    await field("notes").getByText("Compare the two pictures").waitFor();
    for (let press = 0; press < 8; press++) await popup.keyboard.press("ArrowRight");
    await page.getByRole("img", { name: "QR code of the link" }).waitFor();
    assert.match(await page.locator("#talk-findings a").getAttribute("href"), singleFile ? /^https:\/\/arxiv/ : /talk=5$/);
  });
}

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
  const page = await openTalk(t, { prepare: (page) => page.addInitScript(() => (window.open = () => null)) });
  await button(page).click();
  await page.getByRole("alert").getByText("Allow pop-ups").waitFor();
  await assertAccessible(page);
  await page.keyboard.press("PageDown");
  await atScreen(page, "question", 0);
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("outside the lesson, the window still drives the page", async (t) => {
  const page = await openPage(t, { hash: "present" });
  await page.locator("#presenter-template").waitFor({ state: "attached" });
  const popup = await openPresenter(page);
  await popup.getByRole("button", { name: "Next" }).click();
  await page.waitForFunction(() => document.querySelector("#presets").value === "1");
});
