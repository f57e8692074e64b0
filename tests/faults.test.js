import assert from "node:assert/strict";
import { test } from "node:test";
import { linkTo, nextFrame, openPage, playFor, reach, readout } from "./support/index.js";
import { lockstep } from "./support/lockstep.js";

/** Runs in the page: works visible controls at random, and returns their names and any text that should never show. */
async function workControlsAtRandom({ seed, actions }) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = (items) => items[Math.floor(random() * items.length)];
  // The page may rightly echo what is typed, so "nAn" and "iNf" are spelled as no number of ours is.
  const TYPED = ["0", "1", "2", "3", "7", "40", "0.5", "0.001", "1e-9", "1e9", "-1", "", "abc", "1e999", "0,25", "nAn", "iNf"];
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

  const worked = [];
  for (let action = 0; action < actions; action++) {
    const scope = document.querySelector("dialog[open]") ?? document.body;
    const controls = [...scope.querySelectorAll("a, button, input, select, textarea, summary, canvas")];
    const control = pick(controls.filter((control) => control.checkVisibility() && !control.disabled && !control.matches(LEFT_ALONE)));
    worked.push(`${control.localName} ${control.id} ${control.dataset.action ?? control.dataset.path ?? ""}`);
    work(control);
    // Several actions may fall in one frame, but none overtakes the answer to an earlier one.
    await globalThis.settle();
    if (random() < 0.25) {
      await globalThis.tick();
      const shown = document.body.innerText.match(/.*(NaN|Infinity|\binf\b|undefined).*/);
      if (shown || document.documentElement.dataset.boot !== "ready") return { worked, fault: shown?.[0] ?? document.body.innerText };
      // The lesson has few controls, and would otherwise keep most of the actions.
      if (document.body.dataset.view !== "explore" && random() < 0.3) location.hash = "view=explore";
      await globalThis.settle();
    }
  }
  await globalThis.tick();
  return { worked, fault: null };
}

async function playAtRandom(t, { hash = "view=explore", delay = 0, ...plan }) {
  const prepare = async (page) => {
    await page.addInitScript(lockstep);
    await page.route(/\/(worker|reader|parts|lesson)[-_/]/, (route) => setTimeout(() => route.continue(), delay));
  };
  const page = await openPage(t, { hash, prepare });
  await page.evaluate(async () => {
    for (let frame = 0; frame < 2; frame++) await globalThis.tick();
    document.querySelector("#more").click();
    await globalThis.tick();
    document.querySelectorAll("#drawer details").forEach((group) => (group.open = true));
  });
  return { page, ...(await page.evaluate(workControlsAtRandom, plan)) };
}

const TOWN = linkTo({ signal: { map: { side: 4 } }, insider: { nodes: [1] } });

for (const [start, hash, seed] of [["the defaults", undefined, 987654], ["the opening", "", 12345], ["the town", TOWN, 2468]]) {
  test(`1,000 random actions from ${start} cause no error and show no NaN`, async (t) => {
    const { page, worked, fault } = await playAtRandom(t, { hash, seed, actions: 1000 });
    assert.equal(fault, null, `${fault}\nafter: ${worked.slice(-8).join("; ")}`);
    assert.ok(Number.isFinite(Number(await page.locator("#network-msd").getAttribute("data-value"))));
  });
}

test("a seed replays the same actions, however late the files and the workers are", async (t) => {
  const [prompt, late] = [await playAtRandom(t, { seed: 77, actions: 300 }), await playAtRandom(t, { seed: 77, actions: 300, delay: 150 })];
  assert.ok(new Set(prompt.worked).size > 40);
  assert.deepEqual(late.worked, prompt.worked);
});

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
