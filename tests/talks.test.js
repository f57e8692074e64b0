import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, nextFrame, openPage, started } from "./support/index.js";
import { assertAccessibleInBothThemes, overflowing } from "./support/lesson.js";
import { COURSES, GLOSSARY, atScreen } from "./support/talks.js";

const card = (page) => page.locator("#lesson-page").innerText();
const PARTS = ["question", "answer", "try"];

/** Runs in the page: keeps the labels that each canvas last drew. */
function keepLabels() {
  const { fillText, setTransform } = CanvasRenderingContext2D.prototype;
  Object.assign(CanvasRenderingContext2D.prototype, {
    setTransform(...values) {
      this.canvas.labels = "";
      setTransform.apply(this, values);
    },
    fillText(text, ...place) {
      this.canvas.labels += ` ${text}`;
      fillText.call(this, text, ...place);
    },
  });
}

/** Runs in the page: all that the audience can read, and the words that are explained in front of it. */
function readScreen() {
  const seen = (selector) => [...document.querySelectorAll(selector)].filter((it) => it.checkVisibility({ visibilityProperty: true }));
  const ownText = (element) => [...element.childNodes].filter((node) => node instanceof Text).map((node) => node.data).join(" ");
  // A formula names its letters in the sentence around it, and the paper's title is only cited.
  const holders = seen("#lesson-page *:not(math *, cite), #workbench *:not(.unseen, .unseen *, #new-words *)");
  return {
    said: holders.map((it) => it.labels ?? it.selectedOptions?.[0]?.text ?? ownText(it)).join(" "),
    explained: seen("#lesson-page p b, #new-words b").map((it) => it.textContent),
    legend: seen("#message dt").map((it) => it.textContent).join(" "),
    glosses: seen("#new-words li").length,
    cut: seen("#workbench :is(.panel, .detail)").filter((it) => it.scrollHeight > it.clientHeight + 2).map((it) => it.id),
  };
}

/** Holds a course to words that it has explained, and to screens that need no scrolling. */
function audience(page) {
  const known = new Set();
  const pattern = (forms) => new RegExp(`(?<!\\p{L})(${forms.join("|")})s?(?!\\p{L})`, "iu");
  const problems = [];
  const watch = async (screen) => {
    await page.waitForFunction(() => !document.querySelector("#epsilon:not([hidden])[aria-busy=true], .panel :not([hidden]) > .help:only-child"));
    for (let frames = 0; frames < 2; frames++) await nextFrame(page);
    const { said, explained, legend, glosses, cut } = await page.evaluate(readScreen);
    for (const forms of GLOSSARY) {
      if (explained.some((word) => word.match(pattern(forms))?.[0] === word)) known.add(forms);
      if (!known.has(forms) && pattern(forms).test(said)) problems.push(`${screen} uses "${forms[0]}" unexplained`);
    }
    // The glossary itself must not miss an abbreviation or a symbol.
    for (const [sign] of said.matchAll(/\b[A-Z]{2,}\b|[\p{Script=Greek}⊙⊘∑]/gu)) {
      if (!GLOSSARY.flat().includes(sign) && !legend.includes(sign)) problems.push(`${screen} uses ${sign}`);
    }
    if (glosses > 4) problems.push(`${screen} needs ${glosses} words explained at once`);
    problems.push(...[...(await overflowing(page)), ...cut].map((box) => `${screen} overflows ${box}`));
  };
  return { watch, problems };
}

/** Presses Page Down alone through every step. The guessing game takes three presses for itself. */
async function clickThrough(page, steps, watch) {
  for (const [place, name] of steps.entries()) {
    let asked;
    for (const part of PARTS) {
      await atScreen(page, part, place);
      await watch(`${name}, ${part}`);
      if (asked) assert.equal(await page.locator(".asked:visible").textContent(), asked);
      if (part !== "try") asked = await page.locator(".prompt").evaluate((it) => it.textContent.replace(/^(Predict|Try it) /, ""));
      const presses = name === "odds" && part === "answer" ? 4 : 1;
      for (let press = 0; press < presses; press++) await page.keyboard.press("PageDown");
    }
  }
}

const TALKS = COURSES.filter(({ name }) => name);
const SIZES = { 5: [1920, 1080], 15: [1280, 720], 45: [1280, 720] };

test("talks of 5, 15 and 45 minutes are shipped", () => {
  assert.deepEqual(TALKS.map(({ name }) => name), ["5", "15", "45"]);
});

for (const { name, title, steps } of TALKS) {
  test(`Page Down alone gives the ${name}-minute talk, unscrolled and with no word before it is explained`, async (t) => {
    const [width, height] = SIZES[name];
    const prepare = (page) => page.addInitScript(keepLabels);
    const page = await openPage(t, { hash: `view=lesson&talk=${name}&present`, viewport: { width, height }, prepare, reducedMotion: "reduce" });
    const { watch, problems } = audience(page);
    await page.getByRole("heading", { name: title }).waitFor();
    await watch("the title");
    await page.keyboard.press("PageDown");
    await clickThrough(page, steps, watch);
    await page.getByRole("img", { name: "QR code of the link" }).waitFor();
    await watch("the findings");
    assert.deepEqual(problems, []);
    assert.equal(await page.locator("#talk-findings li").count(), steps.length);
    assert.match(await card(page), /Korki, Hosseiniamin[^]*arXiv:2403\.11064/);
    assert.match(await page.locator("#talk-findings a").getAttribute("href"), new RegExp(`^http.*/#view=lesson&talk=${name}$`));
    assert.ok(await page.getByRole("button", { name: "The end" }).isDisabled());
  });
}

test("steps= plays only those steps, from either lesson, and each screen has its own link", async (t) => {
  const page = await openPage(t, { hash: "steps=record,tap&title=<b>Ours" });
  await page.getByRole("heading", { name: "<b>Ours" }).waitFor();
  await assertAccessibleInBothThemes(page);
  await page.keyboard.press("PageDown");
  await atScreen(page, "question", 0);
  await page.getByRole("list", { name: "New words" }).getByText("Eve: an outsider").waitFor();
  const headings = [];
  await clickThrough(page, ["record", "tap"], async () => headings.push(await page.locator("#lesson h2").innerText()));
  assert.deepEqual([...new Set(headings)], ["The neighbour listens", "What a tap reveals"]);

  await page.waitForURL(/#view=lesson&steps=record,tap&title=%3Cb%3EOurs&part=findings$/);
  await page.reload();
  await started(page);
  await page.getByText("One tapped link gives").waitFor();
  await page.getByRole("img", { name: "QR code of the link" }).waitFor();
  await assertAccessibleInBothThemes(page);
  await page.keyboard.press("PageUp");
  await atScreen(page, "try", 1);
  await page.getByRole("link", { name: "Explore", exact: true }).click();
  await page.getByRole("button", { name: "More…" }).waitFor();
  await page.getByRole("link", { name: "Lesson" }).click();
  await atScreen(page, "try", 1);
});

test("a step that does not exist is named, and the rest of the talk plays", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&steps=tap,nowhere" });
  await page.getByRole("alert").getByText('There is no step "nowhere"').waitFor();
  await atScreen(page, "title");
  assert.equal(await page.locator("#lesson-steps button").count(), 1);
});

test("the dialog picks and orders steps by keyboard, and starts the talk", async (t) => {
  const page = await openPage(t, { hash: "view=lesson" });
  await page.locator("#talks").waitFor({ state: "attached" });
  await page.getByRole("button", { name: "Talks…" }).click();
  const dialog = page.getByRole("dialog", { name: "Give a talk" });
  const link = async () => (await dialog.getByLabel("Link", { exact: true }).inputValue()).split("#")[1];
  assert.ok(await dialog.getByRole("button", { name: "Start the talk" }).isDisabled());
  await dialog.getByRole("button", { name: "5 minutes", exact: true }).press("Enter");
  assert.equal(await link(), "view=lesson&talk=5");

  await dialog.getByRole("checkbox", { name: "What ε means" }).press("Space");
  await dialog.getByRole("button", { name: "Remove: Noise that friends subtract" }).press("Enter");
  await dialog.getByRole("button", { name: "Move up: What ε means" }).press("Enter");
  await page.keyboard.press("Enter");
  await dialog.getByLabel("Title").fill("Q&A");
  assert.equal(await link(), "view=lesson&steps=odds,tap,patience&title=Q%26A");
  await assertAccessibleInBothThemes(page);

  await dialog.getByRole("button", { name: "Start the talk" }).press("Enter");
  await page.getByRole("heading", { name: "Q&A" }).waitFor();
  await page.getByRole("button", { name: "Stop presenting" }).waitFor();
  await page.keyboard.press("PageDown");
  await page.getByRole("heading", { name: "What ε means" }).waitFor();
});

test("the Lesson view offers the second lesson, whose screens fit and pass axe-core", async (t) => {
  const { title, steps } = COURSES[1];
  const page = await openPage(t, { hash: "view=lesson", reducedMotion: "reduce" });
  await page.getByRole("button", { name: title }).click();
  await page.waitForURL(/#view=lesson&step=record$/);
  for (const [place, name] of steps.entries()) {
    for (const part of PARTS) {
      await atScreen(page, part, place);
      assert.deepEqual(await overflowing(page), [], `${name}, ${part}`);
      if (part === "answer") {
        await page.keyboard.press("Space");
        await page.locator("#workbench :is(input, select):visible").first().waitFor();
        await assertAccessible(page);
      }
      await page.keyboard.press("PageDown");
    }
  }
  await atScreen(page, "summary", steps.length - 1);
  assert.match(await card(page), /Against Eve[^]*Against a neighbour[^]*Against a coalition/);
});

const gameFacts = (page) =>
  page.evaluate(() => Object.fromEntries([...document.querySelectorAll("#game [id][data-fact]")].map((it) => [it.dataset.fact, Number(it.textContent.replace("−", "-"))])));

test("the guessing game is played by pointer and keyboard, and follows the noise", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&step=odds" });
  await page.getByText("The record is −1 or +1").waitFor();
  assert.equal(await page.locator("#game-limit:visible").count(), 0);
  await page.keyboard.press("PageDown");
  await page.locator("#game-limit:visible").waitFor();
  const start = await gameFacts(page);
  assert.deepEqual([start.epsilon, start.limit, start.rounds], [4, 67.8, 0]);
  assert.ok(Math.abs(start.rival - 68) <= 3);

  await page.keyboard.press("PageDown");
  await atScreen(page, "try", 3);
  for (let round = 0; round < 6; round++) {
    const button = page.getByRole("button", { name: (await gameFacts(page)).heard > 0 ? "It was +1" : "It was −1" });
    await (round % 2 ? button.click() : button.press("Enter"));
    await nextFrame(page);
  }
  const { right, rounds, limit } = await gameFacts(page);
  assert.deepEqual([right, rounds, limit], [6, 6, 100]);
});

test("in a talk the clicker plays three rounds on the way forwards, and none on the way back", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&steps=odds&step=odds&present" });
  await page.getByText("The record is −1 or +1").waitFor();
  await page.keyboard.press("PageDown");
  await page.getByText("back says −1").waitFor();
  for (const key of ["PageUp", "PageDown", "ArrowLeft"]) await page.keyboard.press(key);
  await atScreen(page, "answer", 0);
  assert.equal((await gameFacts(page)).rounds, 3);
  await page.keyboard.press("PageDown");
  await atScreen(page, "try", 0);
  for (const part of ["answer", "question"]) {
    await page.keyboard.press("PageUp");
    await atScreen(page, part, 0);
  }
});

test("at 200 % zoom the words and the scene are in sight together", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&step=mask&part=answer", viewport: { width: 640, height: 360 } });
  await atScreen(page, "answer", 3);
  for (const selector of ["#lesson h2", "#lesson-next", "#tap-eve", "#plot"]) {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    assert.ok(height > 15 && y >= 0 && y + height <= 361 && x + width <= 641, `${selector} is at ${y}, ${height} high`);
  }
  assert.ok(!(await overflowing(page)).includes("html"));
  await assertAccessible(page);
});
