import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { nextFrame, openPage, playFor, readout } from "./support/index.js";
import { atScreen, useSample } from "./support/talks.js";

const reveal = (file) => readFileSync(new URL(`../node_modules/reveal.js/dist/${file}`, import.meta.url), "utf8");

/** The code that Share offers for this kind of host. */
async function embedCode(page, host) {
  await page.getByRole("button", { name: "Share", exact: true }).click();
  await page.getByRole("radio", { name: host }).check();
  const code = await page.getByLabel("Embed code").inputValue();
  await page.keyboard.press("Escape");
  return code;
}

/** Opens a real reveal.js deck, with `slide` as its second of three. It has an origin of its own unless `isOnSite`. */
async function openDeck(t, page, slide, { config = {}, isOnSite = false } = {}) {
  const body = `<!doctype html><link rel="icon" href="data:,"><style>${reveal("reveal.css")}</style>
    <div class="reveal"><div class="slides"><section>Before</section>${slide}<section>After</section></div></div>
    <script>${reveal("reveal.js")}</script><script>Reveal.initialize(${JSON.stringify({ transition: "none", preventIframeAutoFocus: false, ...config })})</script>`;
  const server = createServer((_, response) => response.writeHead(200, { "Content-Type": "text/html; charset=utf-8" }).end(body));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const address = isOnSite ? new URL("deck.html", page.url()).href : `http://127.0.0.1:${server.address().port}/`;
  await page.route(address, (route) => (isOnSite ? route.fulfill({ contentType: "text/html; charset=utf-8", body }) : route.continue()));
  await page.goto(address);
  await page.waitForFunction(() => globalThis.Reveal.isReady());
}

const atSlide = (page, index) => page.waitForFunction((index) => globalThis.Reveal.getIndices().h === index, index);
const slideShown = (page) => page.evaluate(() => globalThis.Reveal.getIndices().h);

async function press(page, key, slide) {
  await page.keyboard.press(key);
  await atSlide(page, slide);
}

async function embedded(page) {
  await page.frameLocator("iframe").locator("html[data-boot=ready] body[data-embedded]").waitFor({ state: "attached" });
  return page.frames()[1];
}

const isPlaying = (frame, playing) => frame.locator(`#play[aria-label=${playing ? "Pause" : "Play"}]`).waitFor({ state: "attached" });
/** Kept in the deck while other slides are shown. */
const keptLoaded = (code) => code.replace("data-src", "src");

test("once clicked, an embedded page still hands the deck every key that it has no use for", async (t) => {
  const page = await openPage(t);
  await openDeck(t, page, keptLoaded(await embedCode(page, "reveal.js")));
  const frame = await embedded(page);
  const slider = frame.getByRole("slider", { name: "Step size" });
  for (const [key, slide, back] of [["PageDown", 1, ""], ["PageDown", 2, "PageUp"], ["PageUp", 0, "PageDown"], ["ArrowRight", 2, "ArrowLeft"]]) {
    if (back) await frame.locator("#plot").click();
    await press(page, key, slide);
    if (back) await press(page, back, 1);
  }

  await frame.locator("#plot").click();
  await page.keyboard.press("Space");
  await isPlaying(frame, false);
  await slider.press("ArrowLeft");
  await nextFrame(frame);
  const stepSize = await slider.inputValue();
  await frame.getByLabel("Exact value of μ").press("End");
  await page.keyboard.press("b");
  await slider.press("b");
  await page.waitForFunction(() => globalThis.Reveal.isPaused());
  assert.equal(await slideShown(page), 1);
  await press(page, "b", 1);
  await page.waitForFunction(() => !globalThis.Reveal.isPaused());
  await press(page, "PageDown", 2);
  assert.equal(await slider.inputValue(), stepSize);
});

for (const [what, options] of [
  ["on another site", { config: { transition: "slide" } }],
  ["on the same site, even with no transition", { isOnSite: true }],
]) {
  test(`in a deck ${what}, the page plays only while its slide is shown`, async (t) => {
    const page = await openPage(t);
    await openDeck(t, page, keptLoaded(await embedCode(page, "reveal.js")).replace(/#scenario/, "#speed=240&scenario"), options);
    await page.frameLocator("iframe").locator("html[data-boot=ready][data-unseen]").waitFor({ state: "attached" });
    await press(page, "PageDown", 1);
    const frame = await embedded(page);
    await playFor(frame, 30);
    await press(page, "PageDown", 2);
    await frame.locator("html[data-unseen]").waitFor({ state: "attached" });
    await page.evaluate(() => globalThis.Reveal.configure({ transition: "none" }));
    await isPlaying(frame, false);
    assert.equal(await readout(frame, "iteration"), await readout(frame, "iteration"));
    await press(page, "PageUp", 1);
    await playFor(frame, 30);

    // What the speaker has paused stays paused.
    await frame.getByRole("button", { name: "Pause" }).click();
    await press(page, "PageDown", 2);
    await press(page, "PageUp", 1);
    await frame.locator("html:not([data-unseen])").waitFor({ state: "attached" });
    await nextFrame(frame);
    assert.equal(await frame.locator("#play").getAttribute("aria-label"), "Play");
  });
}

test("a clicker alone goes into an embedded talk, through it, and out at either end", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&steps=said", prepare: useSample });
  await atScreen(page, "title");
  await openDeck(t, page, await embedCode(page, "reveal.js"));
  const enter = async (key) => {
    await press(page, key, 1);
    const frame = await embedded(page);
    await atScreen(frame, "title");
    await frame.waitForFunction(() => document.hasFocus() && "present" in document.documentElement.dataset);
    return frame;
  };
  // The deck blanks a frame as it leaves. If it came back before that had happened, the blank page would win.
  const leave = async (key, slide) => {
    await press(page, key, slide);
    await page.frames()[1].waitForURL("about:blank");
  };
  await enter("PageDown");
  await leave("PageUp", 0);
  const frame = await enter("PageDown");
  for (const part of ["screen", "findings"]) {
    await page.keyboard.press("Escape");
    await page.keyboard.press("PageDown");
    await frame.locator(`[data-present] #lesson[data-part=${part}]`).waitFor();
    assert.equal(await slideShown(page), 1);
  }
  await leave("PageDown", 2);
  await enter("PageUp");
});

test("the host can give no other orders", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&talk=sample&step=heard&part=answer", prepare: useSample });
  await atScreen(page, "answer", 0);
  await openDeck(t, page, await embedCode(page, "reveal.js"));
  await press(page, "PageDown", 1);
  const frame = await embedded(page);
  await isPlaying(frame, true);
  await frame.evaluate(() => {
    addEventListener("message", ({ data }) => (globalThis.hasHeardAll ||= data === "that is all"));
    postMessage("slide:stop", "*");
  });
  await page.evaluate(() => {
    const orders = [{ method: "next" }, { method: "triggerKey", args: [34] }, { method: "pause" }, { scenario: { seed: 5 } }, ["slide:stop"], null];
    for (const order of [...orders, ...orders.map((it) => JSON.stringify(it)), "slide:stop ", "that is all"]) frames[0].postMessage(order, "*");
  });
  await frame.waitForFunction(() => globalThis.hasHeardAll);
  await playFor(frame, 1);
  assert.deepEqual([await frame.locator("#lesson").getAttribute("data-screen"), await slideShown(page)], ["answer", 1]);
});

test("the code for Quarto keeps the page out of a self-contained deck", async (t) => {
  const page = await openPage(t);
  assert.match(await embedCode(page, "Quarto"), /^<iframe data-external="1" data-src="http[^"]*embed=1[^>]*><\/iframe>$/);
});
