import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, nextFrame, openPage, readout, scenarioInAddress, started } from "./support/index.js";
import { STEPS, assertAccessibleInBothThemes, atRest, atResult, atStep, overflowing } from "./support/lesson.js";
import { giveTalk } from "./support/talks.js";

const card = (page) => page.locator("#lesson-page").innerText();
const exploreLink = (page) => page.getByRole("link", { name: "Open this scene in Explore" });

async function openStep(t, id, part = "question", options = {}) {
  const page = await openPage(t, { hash: `view=lesson&step=${id}&part=${part}`, ...options });
  await atStep(page, id, part);
  return page;
}

async function tabTo(page, selector) {
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press("Tab");
    if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
  }
  assert.fail(`Tab never reaches ${selector}`);
}

/** Uses the step's first control, or else moves the tap. */
async function trySomething(page) {
  await tabTo(page, "#toolbar :is(input, #new-secret), #network");
  const kind = await page.evaluate(() => document.activeElement.type);
  const keys = { range: ["ArrowRight"], checkbox: ["Space"], button: ["Enter"] }[kind] ?? ["ArrowDown", "t"];
  for (const key of keys) await page.keyboard.press(key);
  await nextFrame(page);
}

test("the whole lesson can be walked by keyboard alone, unscrolled and with no axe-core violation", async (t) => {
  const page = await openPage(t);
  await tabTo(page, "[data-view-link=lesson]");
  await page.keyboard.press("Enter");
  for (const { id, title, parts } of STEPS) {
    for (const part of parts) {
      await atStep(page, id, part);
      await page.evaluate(() => document.querySelector("[data-waiting] #lesson-next")?.click());
      await page.keyboard.press("Space");
      assert.deepEqual(await overflowing(page), [], `${id}, ${part}`);
      await assertAccessibleInBothThemes(page);
      if (part === "question") {
        assert.ok((await card(page)).startsWith(title));
        assert.equal(await page.locator("#toolbar input:visible").count(), 0);
        await page.keyboard.press("a");
        continue;
      }
      if (part === "answer") {
        assert.match(await card(page), /You called it|Not quite/i);
        const before = await exploreLink(page).getAttribute("href");
        await trySomething(page);
        assert.notEqual(await exploreLink(page).getAttribute("href"), before, `${id} has nothing to try`);
        await atStep(page, id, part);
      }
      await page.keyboard.press("PageDown");
    }
  }
  assert.match(await card(page), /What is private\?[^]*From whom\?[^]*At what price\?/);
  assert.ok(await page.getByRole("button", { name: "The end" }).isDisabled());
});

test("every screen of the second lesson fits unscrolled, with no axe-core violation", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&step=town" });
  await giveTalk(page, async (screen) => {
    assert.deepEqual(await overflowing(page), [], screen);
    await assertAccessible(page);
  });
  assert.match(await card(page), /Of any ε, ask/);
});

test("a scene waits for the guess, then shows the answer, and wakes when something is tried", async (t) => {
  const page = await openStep(t, "leak");
  await atRest(page);
  assert.ok((await readout(page, "eavesdropper-similarity")) < 0.3);
  await page.getByRole("button", { name: "An exact copy" }).click();
  await atResult(page);
  assert.match(await card(page), /Not quite. The answer\s+The picture, unevenly shaded/i);
  await atRest(page);
  assert.ok((await readout(page, "eavesdropper-similarity")) > 0.9);
  const restedAt = await readout(page, "iteration");
  await page.locator("#toolbar").getByRole("checkbox", { name: "Eve has the noise" }).uncheck();
  await atRest(page);
  assert.ok((await readout(page, "iteration")) > restedAt);
  assert.ok((await readout(page, "eavesdropper-similarity")) < 0.3);
});

test("the address follows the lesson, and reopens the same scene with the same numbers", async (t) => {
  const page = await openStep(t, "rebuild");
  await page.getByRole("button", { name: "Version 2" }).click();
  await atResult(page);
  assert.match(await card(page), /You called it/i);
  await page.waitForURL(/#view=lesson&step=rebuild&part=answer$/);
  await atRest(page);
  const level = await readout(page, "network-msd");
  await page.reload();
  await started(page);
  await atStep(page, "rebuild", "answer");
  await atRest(page);
  assert.equal(await readout(page, "network-msd"), level);
});

test("a scene opens in Explore with its changes and curves, and the lesson keeps its place", async (t) => {
  const page = await openStep(t, "rebuild", "answer");
  await exploreLink(page).click();
  const { changes } = await scenarioInAddress(page, (scenario) => scenario.changes);
  assert.deepEqual(changes[0].set, { "algorithm.key": "v2" });
  assert.match(page.url(), /compare=oracle%2Cv1|compare=oracle,v1/);
  await page.getByRole("button", { name: "More…" }).waitFor();
  await page.getByRole("link", { name: "Lesson" }).click();
  await atStep(page, "rebuild", "answer");
});

test("slow motion hides the way back until the answer, and Explore has it too", async (t) => {
  const own = "title: T\n[question]\npanels: message\nrun: 200\nspeed: 240\nalgorithm.key: oracle\nmask.std: 1000\n[answer]\nrun: 1";
  const page = await openEdited(t, { "steps.txt": "own", "own.txt": own });
  const stages = page.locator("#message figure:visible");
  await stages.first().waitFor();
  await atRest(page);
  assert.equal(await stages.count(), 5);
  await page.keyboard.press("ArrowRight");
  await atRest(page);
  assert.equal(await stages.locator("math").count(), 8);
  const notes = await stages.locator("figcaption").allInnerTexts();
  const [, adapted, keyed, sent, , unmasked, recovered] = notes.map((note) => Number(note.replace("−", "-").split(" ")[1]));
  assert.deepEqual([unmasked, recovered], [keyed, adapted]);
  assert.ok(adapted > 0.99 && sent < 0.7, notes.join());

  await page.getByRole("link", { name: "Explore", exact: true }).click();
  await page.getByRole("button", { name: "One message" }).click();
  await page.getByRole("button", { name: "Send one slowly" }).click();
  await atRest(page);
  assert.equal(await stages.count(), 8);
  assert.ok(await page.evaluate(() => document.querySelector("#message").getAnimations({ subtree: true }).length));
  await assertAccessible(page);
});

test("the lesson runs in the single file, from disk", async (t) => {
  const page = await openStep(t, "key", "answer", { singleFile: true });
  await page.locator("#plane canvas").waitFor();
  for (const [index, { id, title }] of STEPS.entries()) {
    await page.locator("#lesson-steps button").nth(index).click();
    await atStep(page, id);
    assert.ok((await card(page)).startsWith(title));
  }
});

test("on a phone nothing spills sideways, and the buttons stay in reach", async (t) => {
  const page = await openStep(t, "key", "answer", { viewport: { width: 390, height: 844 } });
  await page.getByRole("button", { name: "Talks…" }).scrollIntoViewIfNeeded();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  const { y, height } = await page.getByRole("button", { name: "Do it for me" }).boundingBox();
  assert.ok(y > 0 && y + height <= 844);
  await assertAccessible(page);
});

test("the first view fetches nothing of the lesson", async (t) => {
  const requests = [];
  const page = await openPage(t, { prepare: (page) => page.on("request", (request) => requests.push(request.url())) });
  await nextFrame(page);
  assert.deepEqual(requests.filter((url) => url.includes("/lesson/")), []);
});

/** Opens the lesson with some of its files replaced. A number stands for that status. */
function openEdited(t, files, hash = "view=lesson") {
  const prepare = async (page) => {
    for (const [name, body] of Object.entries(files)) {
      await page.route(`**/lesson/${name}`, (route) => route.fulfill(typeof body === "number" ? { status: body } : { body }));
    }
  };
  return openPage(t, { hash, prepare, allow: /404/ });
}

test("a teacher's own step is shown, and its words stay words", async (t) => {
  const own = "\ufefftitle: <i>Ours</i>\r\n[question]\r\ntext: 1 < 2 for *{network.nodes}* <img src=x>\r\nnetwork.nodes: 7\r\n[answer]";
  const page = await openEdited(t, { "steps.txt": "own", "own.txt": own });
  await page.getByRole("heading", { name: "<i>Ours</i>" }).waitFor();
  assert.match(await card(page), /1 < 2 for 7 <img src=x>/);
  await page.getByRole("img", { name: /A network of 7 nodes/ }).waitFor();
});

test("a broken or missing step names its file and the cause, and the others still work", async (t) => {
  const page = await openEdited(t, { "cooperate.txt": "title: T\n[question]\nmask.sdt: 3\n[answer]", "tap.txt": 404 });
  await page.getByRole("alert").getByText('lesson/cooperate.txt, line 3: unknown key "mask.sdt"; did you mean "mask.std"?').waitFor();
  await assertAccessible(page);
  await page.keyboard.press("PageDown");
  await page.getByRole("alert").getByText(/lesson\/tap.txt could not be downloaded.*404/).waitFor();
  await page.keyboard.press("PageDown");
  await atStep(page, "noise");
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("an empty list of steps and a link to an unknown step each get a message", async (t) => {
  const empty = await openEdited(t, { "steps.txt": "# Nothing yet" });
  await empty.getByRole("alert").getByText("lesson/steps.txt lists no steps.").waitFor();
  const lost = await openEdited(t, {}, "view=lesson&step=nowhere");
  await lost.getByRole("alert").getByText(/no step "nowhere"/).waitFor();
  await atStep(lost, STEPS[0].id);
});
