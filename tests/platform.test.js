import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { assertAccessible, openPage, started } from "./support/index.js";

const PAGE_MODULE = /page_bg-\w+\.wasm$/;
const bootState = (page) => page.locator("html").getAttribute("data-boot");
const alertText = (page) => page.locator(".failure[role=alert]").innerText();

async function clickAndReload(page, name) {
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name }).click()]);
  await started(page);
}

test("the page starts from a subfolder, downloading its module once and no worker", async (t) => {
  const requests = [];
  const page = await openPage(t, { prepare: (page) => page.on("request", (request) => requests.push(request.url())) });
  assert.equal(await bootState(page), "ready");
  assert.equal(requests.filter((url) => PAGE_MODULE.test(url)).length, 1);
  assert.deepEqual(requests.filter((url) => /\/worker[^/]*$/.test(url)), []);
});

test("the single file starts from disk with no network, and holds the worker", async (t) => {
  const page = await openPage(t, { singleFile: true });
  assert.equal(await bootState(page), "ready");
  assert.ok(await page.evaluate(async () => WebAssembly.validate(await globalThis.twinveil.asset("worker_bg.wasm"))));
});

test("a browser without WebAssembly gets a message", async (t) => {
  const page = await openPage(t, {
    prepare: (page) => page.addInitScript(() => delete globalThis.WebAssembly),
    allow: /needs WebAssembly/,
  });
  assert.match(await alertText(page), /^Twinveil needs WebAssembly\n/);
});

test("a browser without SIMD gets a message", async (t) => {
  const page = await openPage(t, {
    prepare: (page) => page.addInitScript(() => (WebAssembly.validate = () => false)),
    allow: /needs WebAssembly SIMD/,
  });
  assert.match(await alertText(page), /needs WebAssembly SIMD/);
});

for (const [feature, probe] of [["CSS :has()", ":has"], ["CSS subgrid", "subgrid"], ["CSS color-mix()", "color-mix"]]) {
  test(`a browser without ${feature} gets a message`, async (t) => {
    const lack = (probe) => (CSS.supports = (condition) => !condition.includes(probe));
    const page = await openPage(t, { prepare: (page) => page.addInitScript(lack, probe), allow: /Twinveil needs CSS/ });
    assert.ok((await alertText(page)).startsWith(`Twinveil needs ${feature}\n`));
  });
}

test("the theme is the chosen one, or else the system's, with no need for light-dark()", async (t) => {
  const page = await openPage(t, { scenario: { stop_at: 1 } });
  for (const system of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme: system });
    for (const chosen of ["", "light", "dark"]) {
      const [ink, paper, scheme] = await page.evaluate((theme) => {
        document.documentElement.dataset.theme = theme;
        const { color, backgroundColor, colorScheme } = getComputedStyle(document.documentElement);
        return [...[color, backgroundColor].map((rgb) => Number(rgb.match(/\d+/))), colorScheme];
      }, chosen);
      assert.equal(scheme, chosen || system);
      assert.ok((scheme === "dark" ? ink - paper : paper - ink) > 150, `${system} system, ${chosen || "no"} choice`);
    }
  }
  const styles = await page.locator("style").allTextContents();
  assert.doesNotMatch(styles.join(), /light-dark\([^)]/);
});

test("a shared link has a title, a description, an icon and a picture", async (t) => {
  const page = await openPage(t, { scenario: { stop_at: 1 } });
  const content = (property) => page.locator(`meta[property="og:${property}"]`).getAttribute("content");
  assert.match(await content("title"), /^Twinveil/);
  assert.match(await content("description"), /eavesdropper/);
  for (const address of [await content("image"), await page.locator("link[rel=apple-touch-icon]").getAttribute("href")]) {
    // A published site names the folder too.
    const response = await page.request.get(new URL(address.split("/").at(-1), page.url()).href);
    assert.equal(String((await response.body()).subarray(1, 4)), "PNG");
  }
});

for (const [what, file, answer, cause] of [
  ["a missing module", PAGE_MODULE, (route) => route.fulfill({ status: 404 }), /page_bg\.wasm .* 404/],
  ["a dropped connection", PAGE_MODULE, (route) => route.abort(), /page_bg\.wasm could not be downloaded/],
  ["a damaged module", PAGE_MODULE, (route) => route.fulfill({ body: "<html>" }), /WebAssembly/],
  ["a missing script", /page-\w+\.js$/, (route) => route.abort(), /page\.js could not be downloaded/],
]) {
  test(`${what} gets a message, and trying again recovers`, async (t) => {
    const page = await openPage(t, { prepare: (page) => page.route(file, answer), allow: /Failed to load resource/ });
    assert.match(await alertText(page), /could not load/);
    assert.match(await alertText(page), cause);
    await page.unroute(file);
    await clickAndReload(page, "Try again");
    assert.equal(await bootState(page), "ready");
  });
}

/** Makes the server answer as it would after another build has replaced this one. */
async function redeploy(page) {
  await page.route(/-[0-9a-f]{16}[./]/, (route) => route.fulfill({ status: 404 }));
  await page.route(/\/twinveil\/$/, async (route) => {
    if (route.request().isNavigationRequest()) return route.continue();
    const newer = (await (await route.fetch()).text()).replace(/-[0-9a-f]{16}([./])/g, "-0000000000000000$1");
    return route.fulfill({ body: newer, contentType: "text/html" });
  });
}

test("a cached page whose files are gone says that the site was updated, and reloads in place", async (t) => {
  const page = await openPage(t, { scenario: { seed: 77 }, prepare: redeploy, allow: /Failed to load resource/ });
  assert.match(await alertText(page), /^This site was updated/);
  await page.unrouteAll();
  await clickAndReload(page, "Reload");
  assert.equal(await bootState(page), "ready");
  assert.match(decodeURIComponent(page.url()), /"seed":77/);
});

for (const [what, use] of [
  ["a panel", (page) => page.getByRole("button", { name: "One message" }).click()],
  ["a dialog's worker", (page) => page.getByRole("button", { name: "Share" }).click()],
]) {
  test(`an open page that needs ${what} after a redeploy runs on, and offers a reload`, async (t) => {
    const page = await openPage(t, { scenario: { seed: 77 }, allow: /Failed to load resource/ });
    await redeploy(page);
    await use(page);
    await page.getByRole("alert").getByText("This site was updated").waitFor();
    assert.equal(await bootState(page), "ready");
    assert.equal(await page.getByRole("button", { name: "Try again" }).count(), 0);
    await page.unrouteAll();
    await clickAndReload(page, "Reload");
    assert.match(decodeURIComponent(page.url()), /"seed":77/);
  });
}

test("the file readers are fetched for an import, and not for other jobs", async (t) => {
  const requests = [];
  const page = await openPage(t, { prepare: (page) => page.on("request", (request) => requests.push(request.url())) });
  await page.getByRole("button", { name: "Share" }).click();
  await page.locator("dialog[open] svg:not(.icon)").waitFor();
  assert.deepEqual([/worker_bg/, /reader_bg/].map((module) => requests.some((url) => module.test(url))), [true, false]);
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Import" }).click();
  const file = { name: "ring.csv", mimeType: "text/csv", buffer: Buffer.from("source,target\n0,1\n1,2\n2,0\n") };
  await Promise.all([page.waitForResponse(/reader_bg/), page.locator("dialog[open] [type=file]").setInputFiles(file)]);
});

test("after a crash, the visitor can reload with the scenario or start from the defaults", async (t) => {
  const page = await openPage(t, { scenario: { seed: 4321 } });
  await page.addInitScript(() => (globalThis.openedWith = location.hash));
  const crash = () =>
    page.evaluate(() => {
      globalThis.twinveil.crash("panicked");
      return location.hash;
    });

  const hash = await crash();
  assert.notEqual(hash, "");
  await clickAndReload(page, "Reload with this scenario");
  assert.equal(await page.evaluate(() => globalThis.openedWith), hash);

  await crash();
  await clickAndReload(page, "Start from the defaults");
  assert.equal(await page.evaluate(() => globalThis.openedWith), "");
  assert.equal(await bootState(page), "ready");
});

test("a crash shows its first cause as text and offers the scenario as a file", async (t) => {
  const page = await openPage(t, { allow: /has stopped/, colorScheme: "dark" });
  await page.evaluate(() => {
    globalThis.twinveil.keepForRescue('{"seed":7}');
    globalThis.twinveil.crash("<b>first</b>");
    globalThis.twinveil.crash("second");
  });
  assert.match(await alertText(page), /<b>first<\/b>/);
  await assertAccessible(page);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download the scenario" }).click(),
  ]);
  assert.equal(await readFile(await download.path(), "utf8"), '{"seed":7}');
});

test("a trap that bypasses the panic hook is reported as a crash", async (t) => {
  const page = await openPage(t, { allow: /unreachable/ });
  await page.evaluate(() => void Promise.reject(new WebAssembly.RuntimeError("unreachable")));
  assert.match(await alertText(page), /has stopped/);
});
