import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, nextFrame, openPage, readout, started } from "./support/index.js";
import { assertAccessibleInBothThemes, overflowing } from "./support/lesson.js";
import { COURSES, GLOSSARY, atScreen, giveTalk, keepLabels, readSlide, sceneComplete, slideProblems, useSample } from "./support/talks.js";

const TALKS = COURSES.filter(({ kind }) => kind === "talk");
const openSample = (t, hash, options) => openPage(t, { hash, prepare: useSample, ...options });

/** An abbreviation or a Greek letter that the glossary lacks, so that nobody is told to explain it. */
async function unknownSigns(page) {
  const said = (await page.evaluate(readSlide)).pieces.filter(({ isFormula }) => !isFormula).map(({ text }) => text).join(" ");
  const signs = said.match(/\b[A-Z]{2,}\b|[\p{Script=Greek}⊙⊘∑]/gu) ?? [];
  return signs.filter((sign) => !GLOSSARY.flat().includes(sign)).map((sign) => `${sign} is not in words.txt`);
}

test("talks of 5, 15 and 45 minutes are shipped, and one about the paper", () => {
  assert.deepEqual(TALKS.map(({ name }) => name).sort(), ["15", "45", "5", "paper"]);
});

for (const { name, title, steps } of TALKS) {
  test(`Page Down alone gives talk=${name}, and the back row can read every screen`, async (t) => {
    const prepare = (page) => page.addInitScript(keepLabels);
    const page = await openPage(t, { hash: `view=lesson&talk=${name}&present`, prepare, reducedMotion: "reduce" });
    await page.getByRole("heading", { name: title }).waitFor();
    const [problems, places] = [[], new Set()];
    await giveTalk(page, async (screen) => {
      const found = [...(await slideProblems(page)), ...(await overflowing(page)).map((box) => `${box} overflows`)];
      // A conference knows the field's words.
      if (Number(name)) found.push(...(await unknownSigns(page)));
      if ((await page.locator("#new-words li").count()) > 4 && Number(name)) found.push("over four words to explain at once");
      problems.push(...found.map((problem) => `${screen}: ${problem}`));
      places.add(parseInt(screen) || screen);
    });
    assert.deepEqual(problems, []);
    assert.deepEqual([...places], ["title", ...steps.map((_, place) => place + 1), "findings"]);
    await page.getByRole("img", { name: "QR code of the link" }).waitFor();
    assert.match(await page.locator("#lesson-page").innerText(), /Korki, Hosseiniamin[^]*arXiv:2403\.11064/);
    assert.match(await page.locator("#talk-findings a").getAttribute("href"), new RegExp(`^http.*/#view=lesson&talk=${name}$`));
  });
}

test("the check of a slide finds too many words, small type on a canvas, and text that is cut off", async (t) => {
  const prepare = (page) => Promise.all([useSample(page), page.addInitScript(keepLabels)]);
  const page = await openPage(t, { hash: "talk=sample&step=said&present", prepare });
  await sceneComplete(page);
  assert.deepEqual(await slideProblems(page), []);
  await page.addStyleTag({ content: "#plot { font-size: 14px !important; } .headline { white-space: nowrap !important; }" });
  await page.locator(".headline").evaluate((headline) => (headline.textContent = "word ".repeat(60)));
  await page.evaluate(() => dispatchEvent(new Event("resize")));
  await nextFrame(page);
  assert.match((await slideProblems(page)).join("\n"), /^\d\d words[^]*plot-panel: "\d+" is 1\d\.\d px[^]*lesson: "word[^]* is cut off/);
});

test("the prose stays in the Lesson view, and the projector has the headline, the choices and one scene", async (t) => {
  const page = await openSample(t, "talk=sample&step=heard");
  await page.getByRole("list", { name: "New words" }).getByText("Eve:").waitFor();
  const visible = () => Promise.all([".prose", "#new-words", "#network", ".headline", ".choices", "#tap"].map((it) => page.locator(it).isVisible()));
  assert.deepEqual(await visible(), [true, true, true, false, true, true]);
  await page.getByRole("button", { name: "Present", exact: true }).click();
  await page.locator("#network").waitFor({ state: "hidden" });
  assert.deepEqual(await visible(), [false, false, false, true, true, true]);
  await assertAccessibleInBothThemes(page);
});

test("the speaker's controls show only for a pointer or the keyboard's focus", async (t) => {
  const page = await openSample(t, "talk=sample&step=heard&part=answer&present", { prepare: (page) => Promise.all([useSample(page), page.clock.install()]) });
  await page.locator("html[data-idle]").waitFor();
  const opacities = () => Promise.all(["#masthead", "#toolbar"].map((bar) => page.locator(bar).evaluate((it) => getComputedStyle(it).opacity)));
  assert.deepEqual(await opacities(), ["0", "0"]);
  await page.keyboard.press("Tab");
  await page.getByRole("slider", { name: "Step size" }).focus();
  assert.deepEqual(await opacities(), ["0", "1"]);
  await page.clock.pauseAt(Date.now() + 3_600_000);
  await page.mouse.move(600, 400);
  assert.deepEqual(await opacities(), ["1", "1"]);
});

test("the closing slide keeps the last findings that fit, and the Lesson view all of them", async (t) => {
  const { steps } = TALKS.find(({ name }) => name === "45");
  const page = await openPage(t, { hash: `steps=${steps}&part=findings&present`, prepare: (page) => page.addInitScript(keepLabels) });
  await page.waitForFunction((names) => names.every((name) => globalThis.twinveil.talk?.step(name)), steps);
  await sceneComplete(page);
  assert.deepEqual(await slideProblems(page), []);
  const [all, projected] = await Promise.all(["", ":visible"].map((which) => page.locator(`#talk-findings li${which}`).allTextContents()));
  assert.ok(projected.length > 0 && projected.length < all.length);
  assert.deepEqual(projected, all.slice(-projected.length));
  await page.keyboard.press("Escape");
  await page.locator("#talk-findings li").first().waitFor();
});

test("steps= plays only those steps, from any list, and each screen has its own link", async (t) => {
  const page = await openSample(t, "steps=said,heard&title=<b>Ours");
  await page.getByRole("heading", { name: "<b>Ours" }).waitFor();
  await assertAccessibleInBothThemes(page);
  const screens = [];
  await giveTalk(page, async (screen) => screens.push(screen));
  assert.deepEqual(screens, ["title", "1. A curve, only", "2. A tap, question", "2. A tap, answer", "findings"]);

  await page.waitForURL(/#view=lesson&steps=said,heard&title=%3Cb%3EOurs&part=findings$/);
  await page.reload();
  await started(page);
  await page.getByText("One link is enough.").waitFor();
  assert.equal(await page.locator("#talk-findings li").count(), 1);
  await page.getByRole("img", { name: "QR code of the link" }).waitFor();
  await assertAccessibleInBothThemes(page);
  await page.keyboard.press("PageUp");
  await atScreen(page, "answer", 1);
  await page.getByRole("link", { name: "Explore", exact: true }).click();
  await page.getByRole("button", { name: "More…" }).waitFor();
  await page.getByRole("link", { name: "Lesson" }).click();
  await atScreen(page, "answer", 1);
});

test("a step that does not exist is named, and the rest of the talk plays", async (t) => {
  const page = await openSample(t, "view=lesson&steps=heard,nowhere");
  await page.getByRole("alert").getByText('There is no step "nowhere"').waitFor();
  await atScreen(page, "title");
  assert.equal(await page.locator("#lesson-steps button").count(), 1);
});

async function openBuilder(page) {
  await page.locator("#talks").waitFor({ state: "attached" });
  await page.getByRole("button", { name: "Talks…" }).click();
  return page.getByRole("dialog", { name: "Give a talk" });
}

test("the builder picks and orders steps by keyboard, and starts the talk", async (t) => {
  const page = await openSample(t, "view=lesson");
  const dialog = await openBuilder(page);
  const link = async () => (await dialog.getByLabel("Link", { exact: true }).inputValue()).split("#")[1];
  assert.ok(await dialog.getByRole("button", { name: "Start the talk" }).isDisabled());
  await dialog.getByRole("button", { name: "Sample", exact: true }).press("Enter");
  assert.equal(await link(), "view=lesson&talk=sample");

  await dialog.getByRole("checkbox", { name: "A game" }).press("Space");
  await dialog.getByRole("button", { name: "Remove: A curve" }).press("Enter");
  await dialog.getByRole("button", { name: "Move up: A game" }).press("Enter");
  await dialog.getByLabel("Title").fill("Q&A");
  assert.equal(await link(), "view=lesson&steps=played,heard&title=Q%26A");
  await assertAccessibleInBothThemes(page);

  await dialog.getByRole("button", { name: "Start the talk" }).press("Enter");
  await page.getByRole("heading", { name: "Q&A" }).waitFor();
  await page.getByRole("button", { name: "Stop presenting" }).waitFor();
  await page.keyboard.press("PageDown");
  await page.getByRole("heading", { name: "How often?" }).waitFor();
});

test("the builder offers every step of the lessons and shelves, no challenge, and fits the window", async (t) => {
  const page = await openPage(t, { hash: "view=lesson" });
  const dialog = await openBuilder(page);
  const offered = await dialog.getByRole("checkbox").evaluateAll((boxes) => boxes.map((box) => box.value));
  assert.deepEqual(offered, COURSES.filter(({ kind }) => kind === "lesson" || kind === "shelf").flatMap(({ steps }) => steps));
  assert.ok(offered.some((name) => name.startsWith("paper-")));
  assert.ok(await dialog.evaluate((it) => it.scrollHeight <= it.clientHeight));
});

const gameFact = async (page, name) => Number((await page.locator(`#game-${name}`).textContent()).replace("−", "-"));

test("the guessing game is played by pointer and keyboard, and follows the noise", async (t) => {
  const page = await openSample(t, "view=lesson&step=played");
  await page.getByText("The record is −1 or +1").waitFor();
  assert.equal(await page.locator("#game-limit:visible").count(), 0);
  await page.keyboard.press("PageDown");
  await page.locator("#game-limit:visible").waitFor();
  const facts = (...names) => Promise.all(names.map((name) => gameFact(page, name)));
  assert.deepEqual(await facts("epsilon", "limit", "rounds"), [4, 67.8, 0]);

  await sceneComplete(page);
  await page.keyboard.press("PageDown");
  await atScreen(page, "try", 1);
  for (let round = 0; round < 6; round++) {
    const button = page.getByRole("button", { name: (await gameFact(page, "heard")) > 0 ? "It was +1" : "It was −1" });
    await (round % 2 ? button.click() : button.press("Enter"));
    await nextFrame(page);
  }
  assert.deepEqual(await facts("right", "rounds"), [6, 6]);
  assert.ok((await readout(page, "game-limit")) > 0.999);
});

test("in a talk the clicker plays three rounds on the way forwards, and none on the way back", async (t) => {
  const page = await openSample(t, "view=lesson&steps=played&step=played&present");
  await page.locator("#game .line").waitFor();
  await page.keyboard.press("PageDown");
  await page.locator("#game [data-if=clicker]:not([hidden])").waitFor({ state: "attached" });
  for (const key of ["PageUp", "PageDown", "ArrowLeft"]) await page.keyboard.press(key);
  await atScreen(page, "answer", 0);
  assert.equal(await gameFact(page, "rounds"), 3);
  await page.keyboard.press("PageDown");
  await atScreen(page, "try", 0);
  for (const part of ["answer", "question"]) {
    await page.keyboard.press("PageUp");
    await atScreen(page, part, 0);
  }
});

test("at 200 % zoom the words and the scene are in sight together", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&step=mask&part=answer", viewport: { width: 640, height: 360 } });
  await page.locator("#lesson[data-part=answer] #lesson-page h2:visible").waitFor();
  await nextFrame(page);
  for (const selector of ["#lesson h2:visible", "#lesson-next", "#tap-eve", "#plot"]) {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    assert.ok(height > 15 && y >= 0 && y + height <= 361 && x + width <= 641, `${selector} is at ${y}, ${height} high`);
  }
  assert.ok(!(await overflowing(page)).includes("html"));
  await assertAccessible(page);
});
