import assert from "node:assert/strict";
import { test } from "node:test";
import { linkTo, nextFrame, openPage, playFor, reach, readout } from "./support/index.js";

/** Runs in the page: works visible controls at random, and returns any text that should never show. */
async function workControlsAtRandom({ seed, actions }) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const TYPED = ["0", "1", "2", "3", "7", "40", "0.5", "0.001", "1e-9", "1e9", "-1", "", "abc", "1e999", "0,25", "NaN"];
  const KEYS = [" ", "Escape", "ArrowDown", "ArrowUp", "ArrowLeft", "ArrowRight", "t", "Enter", "Delete", "?"];
  // Downloads, file pickers, the clipboard and full screen have tests of their own.
  const LEFT_ALONE = "[type=file], [data-action^=save], [data-action=copy], [data-action=present], a:not([href^='#']), [href*=paper]";
  const fire = (target, type) => target.dispatchEvent(new Event(type, { bubbles: true }));

  function point(canvas) {
    const box = canvas.getBoundingClientRect();
    const spot = () => ({ clientX: box.x + random() * box.width, clientY: box.y + random() * box.height });
    const [from, shiftKey] = [spot(), random() < 0.3];
    const to = random() < 0.7 ? from : spot();
    for (const [type, at] of [["pointerdown", from], ["pointermove", to], ["pointerup", to]]) {
      canvas.dispatchEvent(new PointerEvent(type, { ...at, shiftKey, buttons: 1, pointerId: 1, bubbles: true }));
    }
    canvas.dispatchEvent(new KeyboardEvent("keydown", { key: pick(KEYS), bubbles: true }));
  }

  function work(control) {
    if (control.matches("canvas")) return point(control);
    if (control.matches("select")) control.value = pick([...control.options].filter((option) => !option.disabled))?.value;
    else if (control.matches("[type=range]")) control.value = +control.min + random() * (control.max - control.min);
    else if (control.matches("[type=text], textarea")) control.value = pick(TYPED);
    else return control.click();
    fire(control, "input");
    fire(control, "change");
  }

  for (let action = 0; action < actions; action++) {
    const scope = document.querySelector("dialog[open]") ?? document.body;
    const controls = [...scope.querySelectorAll("a, button, input, select, textarea, summary, canvas")];
    work(pick(controls.filter((control) => control.checkVisibility() && !control.disabled && !control.matches(LEFT_ALONE))));
    if (random() < 0.25) {
      await new Promise(requestAnimationFrame);
      const shown = document.body.innerText.replaceAll('"NaN"', "").match(/.*(NaN|Infinity|\binf\b|undefined).*/);
      if (shown || document.documentElement.dataset.boot !== "ready") return shown?.[0] ?? document.body.innerText;
    }
    // The lesson has few controls, and would otherwise keep most of the actions.
    if (document.body.dataset.view !== "explore" && random() < 0.1) location.hash = "view=explore";
  }
  return null;
}

for (const seed of [12345, 987654]) {
  test(`1,500 random actions from seed ${seed} cause no error and show no NaN`, async (t) => {
    const page = await openPage(t);
    await page.getByRole("button", { name: "More…" }).click();
    await page.locator("#drawer details").evaluateAll((groups) => groups.forEach((group) => (group.open = true)));
    assert.equal(await page.evaluate(workControlsAtRandom, { seed, actions: 1500 }), null);
    assert.ok(Number.isFinite(await readout(page, "network-msd")));
  });
}

test("a resize to nothing and back leaves a working page", async (t) => {
  const page = await openPage(t, { hash: linkTo({}, { speed: 1000 }) });
  for (const [width, height] of [[1, 1], [900, 1], [1, 900], [1280, 720]]) {
    await page.setViewportSize({ width, height });
    await nextFrame(page);
  }
  await page.evaluate(() => (document.body.hidden = true));
  await nextFrame(page);
  await page.evaluate(() => (document.body.hidden = false));
  assert.ok((await playFor(page, 200)).network < -18);
  assert.ok(await page.locator("#plot").evaluate((plot) => plot.width > 500));
});

test("a hidden tab's lost hour is not made up when it returns", async (t) => {
  const page = await openPage(t, { prepare: (page) => page.clock.install(), hash: linkTo({}, { speed: 2 }) });
  await reach(page, 1);
  await page.clock.fastForward("01:00:00");
  await reach(page, (await readout(page, "iteration")) + 1);
  assert.ok((await readout(page, "iteration")) < 600);
});

test("without its worker, Explore runs on and Share says why there is no QR code", async (t) => {
  const page = await openPage(t, {
    hash: linkTo({ algorithm: { kind: "dlms", step_size: 0.05 } }, { speed: 1000 }),
    prepare: (page) => page.route(/worker_bg/, (route) => route.abort()),
    allow: /Failed to load resource/,
  });
  assert.ok((await playFor(page, 300)).network < -18);
  await page.getByRole("button", { name: "Share" }).click();
  await page.getByText(/worker could not start/).waitFor();
});

test("with reduced motion, the run goes on but the network holds still", async (t) => {
  const page = await openPage(t, { reducedMotion: "reduce", hash: linkTo({ algorithm: { step_size: 1e-6 } }) });
  const picture = () => page.locator("#network").evaluate((canvas) => canvas.toDataURL());
  await reach(page, 10);
  const before = await picture();
  await playFor(page, 40);
  assert.ok((await picture()) === before);
});
