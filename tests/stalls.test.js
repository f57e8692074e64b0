import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage } from "./support/index.js";
import { atScreen } from "./support/talks.js";

/** Opens the page with the first request for each matching file left unanswered, in `held`. */
async function openStalled(t, files, hash) {
  const held = new Map();
  const prepare = (page) =>
    page.route(files, (route) => {
      const name = route.request().url().split("/").at(-1);
      return held.has(name) ? route.continue() : void held.set(name, route);
    });
  return { page: await openPage(t, { hash, prepare }), held };
}

const stallOf = (page, path) => page.getByRole("alert").getByText(`${path} is slow to arrive`).waitFor();
const retry = (page) => page.getByRole("button", { name: "Try again" }).click();

test("a step needs only its own file, and a stalled one gets a message and a retry", async (t) => {
  const { page } = await openStalled(t, /\/(lesson|talk|panels)\/(?!steps\.txt|tap\.txt)/, "view=lesson&step=tap&part=try");
  await atScreen(page, "try", 1);
  await page.keyboard.press("PageDown");
  await stallOf(page, "lesson/noise.txt");
  await assertAccessible(page);
  await retry(page);
  await atScreen(page, "question", 2);
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("a clicker passes a stalled step, and one that comes late is shown without a retry", async (t) => {
  const { page, held } = await openStalled(t, /lesson\/(tap|noise)\.txt/, "view=lesson&step=tap");
  await stallOf(page, "lesson/tap.txt");
  await page.keyboard.press("PageDown");
  await stallOf(page, "lesson/noise.txt");
  await held.get("noise.txt").continue();
  await atScreen(page, "question", 2);
});

test("a stalled list of steps, or of the talk's tools, can be retried without losing the link", async (t) => {
  const { page } = await openStalled(t, /steps\.txt|covers\.js/, "view=lesson&steps=mask&title=Ours");
  await stallOf(page, "lesson/steps.txt");
  await retry(page);
  await stallOf(page, "talk/covers.js");
  await retry(page);
  await page.getByRole("heading", { name: "Ours" }).waitFor();
});

test("a talk that has opened needs no more of the network", async (t) => {
  const page = await openPage(t, { hash: "view=lesson&steps=arrow,clock" });
  await atScreen(page, "title");
  await page.waitForFunction(() => {
    const { courses, steps } = globalThis.twinveil.talk.outline;
    return steps.length === new Set(courses.flatMap((course) => course.steps)).size;
  });
  await page.waitForLoadState("networkidle");
  await page.context().setOffline(true);
  for (let press = 0; press < 4; press++) await page.keyboard.press("PageDown");
  await page.getByRole("heading", { name: "Ordinary mask" }).waitFor();
});
