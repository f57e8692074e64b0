import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, linkTo, openPage, playFor, readout, scenarioInAddress } from "./support/index.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const HALF_BLACK = '<svg xmlns="http://www.w3.org/2000/svg" width="64" height="64"><rect width="64" height="32"/></svg>';

async function choose(t, act) {
  const page = await openPage(t, { hash: linkTo({ signal: { picture: "heart" } }, { paused: 1 }) });
  await button(page, "Change the picture…").click();
  await act(page);
  await button(page, "Use this picture").click();
  const { signal } = await scenarioInAddress(page, (scenario) => scenario.signal.picture !== "heart");
  return signal.picture;
}

test("the picture appears at the nodes, is static to Eve, and surfaces once she averages", async (t) => {
  const page = await openPage(t, { hash: linkTo({}, { speed: 1000 }) });
  await button(page, "Make the secret a picture").click();
  assert.ok((await playFor(page, 600)).network < -10);
  assert.ok((await readout(page, "eavesdropper-similarity")) < 0.25);
  await page.getByLabel("Strategy").selectOption("average");
  await playFor(page, 900);
  assert.ok((await readout(page, "eavesdropper-similarity")) > 0.6);
});

test("a built-in picture can be chosen", async (t) => {
  const picture = await choose(t, async (page) => {
    await assertAccessible(page);
    await button(page, "lock").click();
  });
  assert.equal(picture, "lock");
});

test("a picture can be drawn", async (t) => {
  const picture = await choose(t, async (page) => {
    await button(page, "blank").click();
    const { x, y, width } = await page.locator("#picture-pad").boundingBox();
    await page.mouse.move(x + 2, y + 2);
    await page.mouse.down();
    await page.mouse.move(x + width - 2, y + 2);
    await page.mouse.up();
  });
  assert.equal(picture, "f".repeat(16) + "0".repeat(240));
});

test("a picture can be typed as a letter", async (t) => {
  const picture = await choose(t, (page) => page.getByLabel("Type a letter").fill("I"));
  assert.match(picture.slice(8 * 16, 9 * 16), /^0{5,}.*f.*0{5,}$/);
});

test("a picture can come from an image file, and another file is refused", async (t) => {
  const picture = await choose(t, async (page) => {
    const input = page.getByLabel("Use an image file");
    await input.setInputFiles({ name: "notes.png", mimeType: "image/png", buffer: Buffer.from("text") });
    await page.getByRole("alert").getByText(/notes.png is not an image/).waitFor();
    await input.setInputFiles({ name: "half.svg", mimeType: "image/svg+xml", buffer: Buffer.from(HALF_BLACK) });
    await page.getByRole("alert").waitFor({ state: "detached" });
  });
  assert.equal(picture, "0".repeat(128) + "f".repeat(128));
});
