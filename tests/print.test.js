import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage, reach } from "./support/index.js";
import { atScreen, giveTalk, useSample } from "./support/talks.js";

const ended = (page, how = "ready") => page.locator(`html[data-print=${how}]`).waitFor();
const slides = (page) => page.frames().slice(1);
const textOf = (frame) => frame.locator("body").innerText();

async function openPrint(t, hash, options) {
  const page = await openPage(t, { hash, prepare: useSample, ...options });
  await ended(page);
  return page;
}

/** What can be told of a PDF without unpacking it. */
async function printed(page) {
  const file = (await page.pdf({ preferCSSPageSize: true })).toString("latin1");
  const all = (pattern) => [...file.matchAll(pattern)].map(([, found]) => found);
  return { sizes: all(/\/MediaBox \[0 0 (.*?)\]/g), links: all(/\/URI \((.*?)\)/g), hasText: file.includes("/ToUnicode") };
}

test("print=1 gives a 16:9 page for each screen, with real text and a link to the live scene", async (t) => {
  const page = await openPrint(t, "talk=sample&print=1", { viewport: { width: 390, height: 844 }, colorScheme: "dark" });
  const texts = await Promise.all(slides(page).map(textOf));
  const wanted = [/A sample talk/, /What does Eve get\?[^]*Static[^]*Everything/, /She reads it all/, /The error falls/, /That was all[^]*One link is enough/];
  assert.equal(texts.length, wanted.length);
  texts.forEach((text, place) => assert.match(text, wanted[place]));
  assert.doesNotMatch(texts.join(), /Prose about/);
  assert.equal(await slides(page)[4].locator("#talk-code svg").count(), 1);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  await assertAccessible(page);

  const { sizes, links, hasText } = await printed(page);
  assert.deepEqual([sizes, hasText], [Array(5).fill("960 540"), true]);
  const live = links.filter((link) => link.endsWith("&present=1"));
  assert.equal(new Set(live).size, 5);
  await page.goto(live[2]);
  await page.getByRole("heading", { name: "She reads it all" }).waitFor();
});

test("each printed scene is the one at which the talk rests", async (t) => {
  const paper = await openPrint(t, "steps=heard&print=1");
  const page = await openPage(t, { hash: "steps=heard&present", prepare: useSample, deviceScaleFactor: 2 });
  const projected = [];
  await giveTalk(page, async () => projected.push(await page.locator("#tap-eve").evaluate((canvas) => canvas.toDataURL())));
  for (const place of [1, 2]) {
    const picture = await slides(paper)[place].locator("#tap-eve").evaluate((canvas) => canvas.style.backgroundImage);
    assert.ok(picture.includes(projected[place]), `slide ${place + 1}`);
  }
  assert.notEqual(projected[1], projected[2]);
});

test("the worksheet has the questions, and nothing that answers them", async (t) => {
  const page = await openPrint(t, "steps=heard,said,played&title=<i>Ours&print=worksheet");
  const text = await page.locator("body").innerText();
  assert.match(text, /<i>Ours[^]*What does Eve get\?\s+A Static\s+B Everything[^]*How often\?/);
  assert.doesNotMatch(text, /She reads|Prose about|One link is enough|The error falls/);
  assert.equal(await page.locator("#print :is(canvas, iframe, svg, img)").count(), 0);
  const marks = await page.locator(".question ul li").evaluateAll((choices) => choices.map((choice) => choice.cloneNode().outerHTML));
  assert.equal(new Set(marks).size, 1);
  assert.equal((await printed(page)).sizes.length, 1);
  await assertAccessible(page);
});

test("a button leads to the layout and the print dialog, and the way back leaves the page as it was", async (t) => {
  const prepare = (page) => Promise.all([useSample(page), page.addInitScript(() => (window.print = () => (window.printedAs = document.documentElement.dataset.print)))]);
  const page = await openPage(t, { hash: "view=lesson&talk=sample&step=said", prepare, colorScheme: "dark" });
  await page.locator("#talks").waitFor({ state: "attached" });
  const title = await page.title();
  await page.getByRole("button", { name: "Export" }).click();
  await page.getByRole("button", { name: "Slides as PDF" }).click();
  await page.waitForFunction(() => window.printedAs === "ready");
  assert.deepEqual([slides(page).length, await page.title()], [5, "A sample talk"]);

  await page.getByRole("link", { name: "Worksheet" }).click();
  await page.getByText("What happened?").waitFor();
  await page.evaluate(() => delete window.printedAs);
  await page.getByRole("button", { name: "Print or save as PDF" }).click();
  assert.equal(await page.evaluate(() => window.printedAs), "ready");

  await page.getByRole("link", { name: "Back to the screen" }).click();
  await atScreen(page, "screen", 1);
  await reach(page, 40);
  const root = await page.locator("html").evaluate(({ dataset }) => [dataset.print, dataset.present, dataset.theme]);
  assert.deepEqual([root, await page.title()], [[undefined, undefined, ""], title]);

  await page.getByRole("button", { name: "Talks…" }).click();
  await page.getByRole("button", { name: "Remove: A curve" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Slides as PDF" }).click();
  await ended(page);
  assert.equal(slides(page).length, 4);
});

test("cancelling goes back to the talk, which plays on", async (t) => {
  // The last slide waits for its QR code, which never comes.
  const prepare = (page) => Promise.all([useSample(page), page.route(/worker_bg/, () => {})]);
  const page = await openPage(t, { hash: "talk=sample&step=said&print=1", prepare });
  await page.locator("iframe[title='Slide 5']").waitFor({ state: "attached" });
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.locator("html:not([data-print])").waitFor();
  await atScreen(page, "screen", 1);
  await reach(page, 40);
});

for (const [what, hash, cause] of [
  ["a faulty step", "steps=heard,played&print=1", /lesson\/played\.txt is faulty/],
  ["a worksheet without questions", "steps=said&print=worksheet", /asks no questions/],
]) {
  test(`${what} is refused, and never called ready`, async (t) => {
    const prepare = (page) => useSample(page).then(() => page.route("**/played.txt", (route) => route.fulfill({ body: "nonsense" })));
    const page = await openPage(t, { hash, prepare });
    await ended(page, "failed");
    await page.getByRole("alert").getByText(cause).waitFor();
    assert.ok(await page.getByRole("button", { name: "Print or save as PDF" }).isDisabled());
  });
}

test("a shipped talk prints from the single file, with no network", async (t) => {
  const page = await openPrint(t, "talk=5&print=1", { singleFile: true, prepare: undefined });
  assert.ok(slides(page).length > 4);
  assert.equal((await printed(page)).sizes.length, slides(page).length);
  await page.getByText("work only on this computer").waitFor();
});

test("a figure is printed once its runs are done", async (t) => {
  const page = await openPrint(t, "steps=drawn&print=1");
  const figure = slides(page)[1];
  assert.equal(await figure.locator("#figure [data-state=done] svg").first().isVisible(), true);
  assert.match(await textOf(figure), /DLMS/);
});
