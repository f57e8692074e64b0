import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, linkTo, nextFrame, openPage, reach, readout } from "./support/index.js";

const FLAT = { seed: 72, signal: { length: 2 }, algorithm: { step_size: 0.3, gain: { beta: 0.01 } }, stop_at: 6 };
const RECORDS = {
  ...FLAT,
  algorithm: { kind: "dlms", share_data: false, step_size: 0.1 },
  insider: { nodes: [1] },
  records: { clip: 1, noise: 1.2, pair_noise: 3 },
};

const picture = (page, panel) => page.locator(`#${panel} canvas`).evaluateAll((all) => all.map((canvas) => canvas.toDataURL()).join());

for (const [panel, scenario, values] of [
  ["plane", FLAT, [0, 1, 2, 3, 4, 5]],
  ["wrong-key", { ...FLAT, algorithm: { ...FLAT.algorithm, key: "v1", side_channel: { noise_var: 0.05 } } }, [0, 0.5, 1.5]],
  ["record-plane", RECORDS, [0, 1, 2, 3, 4, 5]],
  ["clock", FLAT, [-1, 0, 1]],
]) {
  test(`the one handle of ${panel} changes its drawing, and the address keeps it`, async (t) => {
    const page = await openPage(t, { hash: linkTo(scenario, { panels: panel, embed: 1 }) });
    await reach(page, scenario.stop_at);
    const [handle, pictures] = [page.locator(`#${panel}`).getByRole("slider"), new Set()];
    for (const value of values) {
      await handle.fill(String(value));
      await nextFrame(page);
      pictures.add(await picture(page, panel));
    }
    assert.equal(pictures.size, values.length);
    await page.waitForURL((url) => url.hash.includes(`${panel}.handle=${values.at(-1)}`));
    await assertAccessible(page);
  });
}

test("a link names a stage, and the caption says what this scheme does there", async (t) => {
  const unshared = { ...FLAT, mask: { shared: false } };
  const page = await openPage(t, { hash: linkTo(unshared, { panels: "plane", "plane.handle": "unmask" }) });
  await page.getByText("lacks the mask's seed").waitFor();
  assert.equal(await page.locator("#plane").getByRole("slider").inputValue(), "4");
});

test("a stage that does not exist is named, with those that do", async (t) => {
  const page = await openPage(t, { hash: linkTo(FLAT, { panels: "plane", "plane.handle": "<b>veil" }) });
  await page.getByRole("alert").getByText(/takes a number, guesses, .*not "<b>veil"/).waitFor();
});

test("following one message holds the run still", async (t) => {
  const page = await openPage(t, { hash: linkTo({ signal: { length: 2 } }, { panels: "plane" }) });
  await page.locator("#plane").getByRole("slider").press("End");
  await page.getByRole("button", { name: "Play" }).waitFor();
  assert.equal(await readout(page, "iteration"), await readout(page, "iteration"));
});
