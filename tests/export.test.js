import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, downloadFrom, linkTo, openPage, playFor, reach, readout } from "./support/index.js";
import { sceneComplete, useSample } from "./support/talks.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const levels = async (page) => [await readout(page, "iteration"), await readout(page, "network-msd")];
const SCRIPTED = { stop_at: 240, iterations: 240, changes: [{ at: 120, set: { "mask.enabled": false } }] };
const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true };

async function exported(page, name) {
  await button(page, "Export").click();
  const file = await downloadFrom(page, name);
  await page.keyboard.press("Escape");
  return file;
}

/** Decodes a GIF in the browser, and tells how much of its first and last frame has the network's colour. */
function watch(page, gif) {
  return page.evaluate(async (base64) => {
    const data = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const decoder = new ImageDecoder({ data, type: "image/gif" });
    await decoder.tracks.ready;
    const { frameCount, repetitionCount } = decoder.tracks.selectedTrack;
    const found = { frameCount, loops: repetitionCount === Infinity, blue: [] };
    for (const frameIndex of [0, frameCount - 1]) {
      const { image } = await decoder.decode({ frameIndex });
      found.size = [image.displayWidth, image.displayHeight];
      const context = new OffscreenCanvas(...found.size).getContext("2d");
      context.drawImage(image, 0, 0);
      const { data: pixels } = context.getImageData(0, 0, ...found.size);
      found.blue.push(pixels.filter((red, at) => at % 4 === 0 && pixels[at + 2] > red + 100).length);
      image.close();
    }
    return found;
  }, gif.toString("base64"));
}

test("the GIF shows the run, leaves it alone, and is the same from a slow phone with the single file", async (t) => {
  const page = await openPage(t, { hash: linkTo(SCRIPTED, { speed: 1000 }) });
  await page.getByText(/Stopped as asked/).waitFor();
  const [before, box] = [await levels(page), await page.locator("#plot").boundingBox()];
  const gif = await exported(page, "Animated GIF");
  const { frameCount, loops, size, blue } = await watch(page, gif);
  assert.deepEqual([frameCount, loops, size], [81, true, [1280, 720]]);
  assert.ok(blue[1] > blue[0] + 10_000, `the nodes take on their colour: ${blue}`);
  assert.deepEqual([await levels(page), await page.locator("#plot").boundingBox()], [before, box]);

  const phone = await openPage(t, { ...PHONE, singleFile: true, reducedMotion: "reduce", hash: linkTo(SCRIPTED, { speed: 2 }) });
  const session = await phone.context().newCDPSession(phone);
  await session.send("Emulation.setCPUThrottlingRate", { rate: 2 });
  const again = await watch(phone, await exported(phone, "Animated GIF"));
  assert.deepEqual([again.frameCount, again.size], [frameCount, size]);
  assert.ok(Math.abs(again.blue[1] / blue[1] - 1) < 0.02, `${again.blue} against ${blue}`);
  assert.equal(await phone.evaluate(() => document.documentElement.scrollWidth), 390);
});

test("a lesson's scene gives the same file each time, with its words in it", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const { fillText } = CanvasRenderingContext2D.prototype;
      globalThis.painted = new Set();
      CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
        if (this.canvas.closest("#recording")) globalThis.painted.add(text);
        fillText.call(this, text, ...place);
      };
    });
  const page = await openPage(t, { prepare: (page) => prepare(page).then(() => useSample(page)), hash: "view=lesson&step=heard&part=answer" });
  await reach(page, 21);
  const first = await exported(page, "Animated GIF");
  const painted = await page.evaluate(() => [...globalThis.painted]);
  for (const word of ["tap", "Neighbour", "similarity", "20", "320"]) assert.ok(painted.includes(word), word);
  assert.ok(first.equals(await exported(page, "Animated GIF")));
});

/** The share of the pixels that differ plainly between a screenshot and a GIF's last frame. */
function difference(page, screenshot, gif) {
  return page.evaluate(async (files) => {
    const pixelsOf = async ([type, base64]) => {
      const decoder = new ImageDecoder({ type, data: Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)) });
      await decoder.tracks.ready;
      const { image } = await decoder.decode({ frameIndex: decoder.tracks.selectedTrack.frameCount - 1 });
      // At a quarter of the size, the edges of letters count for little.
      const context = new OffscreenCanvas(320, 180).getContext("2d");
      context.imageSmoothingQuality = "high";
      context.drawImage(image, 0, 0, 320, 180);
      image.close();
      return context.getImageData(0, 0, 320, 180).data;
    };
    const [one, other] = await Promise.all(files.map(pixelsOf));
    return one.filter((value, at) => Math.abs(value - other[at]) > 48).length / one.length;
  }, [["image/png", screenshot.toString("base64")], ["image/gif", gif.toString("base64")]]);
}

for (const [what, step, part] of [["bars and drawings", "played", "answer"], ["a figure", "drawn"], ["the town", "mapped"]]) {
  test(`in a talk, the GIF ends on the slide as the projector shows it, with ${what}`, async (t) => {
    const page = await openPage(t, { prepare: useSample, hash: `steps=${step}&step=${step}&part=${part ?? "only"}&present` });
    await sceneComplete(page);
    const screenshot = await page.screenshot();
    const share = await difference(page, screenshot, await exported(page, "Animated GIF"));
    t.diagnostic(`${(100 * share).toFixed(2)} % differs`);
    assert.ok(share < 0.005, `${share} differs`);
  });
}

test("a busy stage stays under 10 MB", async (t) => {
  const scenario = { stop_at: 160, network: { nodes: 150 }, signal: { picture: "heart" }, mask: { shared: false, std: 1 }, algorithm: { kind: "dlms", step_size: 0.001 } };
  const page = await openPage(t, { hash: linkTo(scenario, { paused: 1, panels: "network" }) });
  const gif = await exported(page, "Animated GIF");
  t.diagnostic(`${gif.length} bytes`);
  assert.ok(gif.length < 10_000_000);
  assert.equal((await watch(page, gif)).frameCount, 81);
});

test("recording shows its progress, and cancelling it saves nothing and lets the run go on", async (t) => {
  const page = await openPage(t, { hash: linkTo({}, { speed: 240 }) });
  page.on("download", () => assert.fail("a file was saved"));
  await button(page, "Export").click();
  await button(page, "Animated GIF").click();
  await page.waitForFunction(() => document.querySelector("progress")?.value > 0);
  await page.getByRole("progressbar", { name: "Recording the GIF" }).waitFor();
  await button(page, "Cancel").click();
  await page.locator("#recording").waitFor({ state: "detached" });
  await assertAccessible(page);
  assert.ok((await playFor(page, 200)).network < -18);
});

test("without its worker or its script, an export says why, and the run goes on", async (t) => {
  const prepare = (page) => page.route(/worker_bg|figure\.js/, (route) => route.abort());
  const page = await openPage(t, { prepare, allow: /Failed to load resource/, hash: linkTo({}, { speed: 240 }) });
  await button(page, "Export").click();
  for (const [name, cause] of [["Animated GIF", /worker could not start/], ["Plot as SVG", /figure\.js could not be downloaded/]]) {
    await button(page, name).click();
    await page.getByRole("alert").getByText(cause).waitFor();
  }
  assert.ok((await playFor(page, 200)).network < -18);
});

test("the plot's SVG and PNG have a title, axis names and the start of a long run", async (t) => {
  const page = await openPage(t, { singleFile: true, hash: linkTo({ ...SCRIPTED, stop_at: 6000 }, { speed: 100000 }) });
  await page.getByText(/Stopped as asked/).waitFor();
  const figure = await page.evaluate((text) => {
    const svg = new DOMParser().parseFromString(text, "image/svg+xml");
    const { points } = svg.querySelector('svg svg polyline[stroke="#0072b2"]');
    const words = [...svg.querySelectorAll("text")].map((label) => label.textContent);
    return { words, fall: points[points.length - 1].y - points[0].y, scenarios: svg.querySelector("metadata").textContent };
  }, String(await exported(page, "Plot as SVG")));
  for (const words of ["Distance from the secret", "Iteration", "MSD (dB)", "Network", "Eve", "No privacy", "6000"]) {
    assert.ok(figure.words.includes(words), `${words} among ${figure.words}`);
  }
  assert.ok(figure.fall > 100, `the curve begins ${figure.fall} above its end`);
  assert.equal(JSON.parse(figure.scenarios)[0].stop_at, 6000);

  const png = await exported(page, "Plot as PNG");
  assert.equal(png.readUInt32BE(16), 2400);
  assert.ok(png.includes("Scenarios"));
});

test("the curves gain the insider's recovery only when there is one", async (t) => {
  const page = await openPage(t, { hash: linkTo({ stop_at: 50, insider: { nodes: [1], target: 0 } }, { speed: 1000 }) });
  await reach(page, 50);
  const [header, ...rows] = String(await exported(page, "Curves as CSV")).trim().split("\n");
  assert.match(header, /,reference_msd_db,insider_recovery$/);
  assert.ok(Number(rows.at(-1).split(",").at(-1)) > 0.99);
});
