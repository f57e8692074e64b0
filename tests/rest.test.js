// The code beyond the first view, which a release build downloads only once a visitor turns up.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { keepPointerAway, openPage, playFor, reach } from "./support/index.js";
import { DIST } from "./support/server.js";

keepPointerAway();

const REST = /page_rest-\w+\.wasm$/;
const skip = !readdirSync(DIST).some((name) => REST.test(name)) && "a quick build is not split";

test("an untouched page does without the rest, and a pointer fetches it", { skip }, async (t) => {
  const asked = [];
  const page = await openPage(t, { prepare: async (page) => page.on("request", (request) => asked.push(request.url())) });
  await reach(page, 200);
  assert.equal(asked.filter((url) => REST.test(url)).length, 0);
  await Promise.all([page.waitForRequest(REST), page.mouse.move(300, 300)]);
});

test("a click that comes with no warning is not lost", async (t) => {
  const page = await openPage(t);
  assert.ok(await page.evaluate(() => (document.querySelector("[data-action=share]").click(), document.querySelector("#share").open)));
});

test("without the rest the three controls still work, and anything else says what is missing", { skip }, async (t) => {
  const page = await openPage(t, { prepare: (page) => page.route(REST, (route) => route.fulfill({ status: 404 })), allow: /404/ });
  await page.getByRole("checkbox", { name: "DP noise" }).uncheck();
  await page.getByRole("radio", { name: "Oracle" }).check();
  assert.ok((await playFor(page, 150)).eve < 5);
  await page.getByRole("button", { name: "Share" }).click();
  assert.match(await page.getByRole("alert").innerText(), /could not load[^]*page_rest\.wasm .* 404/);
  assert.match(decodeURIComponent(page.url()), /oracle/);
});

test("in a talk, Escape closes the drawer before it ends the talk", async (t) => {
  const page = await openPage(t, { hash: "present=1" });
  await page.getByRole("button", { name: "More…" }).click();
  await page.locator("#drawer").waitFor();
  await page.keyboard.press("Escape");
  await page.locator("#drawer").waitFor({ state: "hidden" });
  assert.equal(await page.locator("html[data-present]").count(), 1);
});
