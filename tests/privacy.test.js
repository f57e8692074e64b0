// What the page says about privacy. The numbers behind it are tested in crates/state.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, downloadFrom, linkTo, openPage, reach, readout } from "./support/index.js";

const plain = {
  iterations: 4000,
  link_noise_var: 0,
  network: { weights: "metropolis" },
  algorithm: { kind: "dlms", step_size: 0.01, share_data: false },
  mask: { enabled: false },
  insider: { nodes: [1], target: 0 },
};
const epsilon4 = { ...plain, records: { clip: 1, noise: 2.1624 } };
const paired = { ...plain, records: { clip: 1, noise: 0.62, pair_noise: 3 } };
const FAST = { speed: 100000 };

/** Waits until what an element shows matches, with any run of white space taken as one space. */
async function says(page, selector, pattern) {
  const shown = ([selector, source]) => new RegExp(source).test(document.querySelector(selector)?.innerText.replace(/\s+/g, " "));
  await page.waitForFunction(shown, [selector, pattern.source]);
}

test("the ε panel gives the odds of our noise, of ε alone and of Laplace noise, and calls δ a slack", async (t) => {
  const page = await openPage(t, { scenario: epsilon4 });
  await says(page, "#epsilon", /at most 68 times in 100.*Gaussian noise.*alone allows 98.*Laplace noise, 93/);
  await page.getByText("Fine print").click();
  await says(page, "#epsilon", /δ = 1e-5 is a slack.*not the chance that the promise fails.*holds against any coalition/);
  await assertAccessible(page);
});

test("the game shows the same three odds, and deals afresh", async (t) => {
  const page = await openPage(t, { hash: linkTo(epsilon4, { panels: "game" }) });
  await says(page, "#game", /Gaussian noise 67\.8 %.*Laplace.* 93\.[23] %.*ε allows 98\.2 %/);
  const first = await readout(page, "game-heard");
  await assertAccessible(page);
  await page.reload();
  await says(page, "#game", /You hear/);
  assert.notEqual(await readout(page, "game-heard"), first);
});

test("the price is against no protection at all, and going alone is said to win on white data", async (t) => {
  const page = await openPage(t, { hash: linkTo({ ...epsilon4, stop_at: 4000 }, FAST) });
  await reach(page, 4000);
  await says(page, "#epsilon", /The price: \d+ dB more error.*No privacy −3\d\.\d dB.*Going alone wins by \d+ dB/);
  const price = await readout(page, "record-price");
  assert.ok(price > 17 && price < 25, String(price));
  assert.ok((await readout(page, "alone-msd")) < -25);
});

test("a planted picture leads with the ε of all its uses", async (t) => {
  const insider = { ...plain.insider, picture: "smile" };
  const scenario = { ...plain, insider, signal: { length: 256 }, records: { clip: 1, noise: 0.3 }, stop_at: 300 };
  const page = await openPage(t, { hash: linkTo(scenario, FAST) });
  await says(page, "#epsilon", /ε = 7,158 for all 300 uses of the picture ε = 49\.9 for one use.*almost always/);
  assert.equal(Math.round(await readout(page, "picture-epsilon")), 7158);
});

test("after pair noise is gone, the page still gives the whole run's ε against any coalition", async (t) => {
  const changes = [{ at: 10, set: { "records.noise": 1.2005, "records.pair_noise": 0 } }];
  const page = await openPage(t, { scenario: { ...paired, changes } });
  await says(page, "#epsilon", /ε = 8 for one record.*Other neighbours may learn more. If all pry, ε = 18\.3/);
  await page.getByText("Fine print").click();
  await says(page, "#epsilon", /these listeners only/);
  assert.doesNotMatch(await page.locator("#epsilon").innerText(), /against any coalition/);
});

test("the gain from pair noise is said to depend on who is curious", async (t) => {
  const page = await openPage(t, { hash: linkTo(paired, { panels: "pairs" }) });
  await says(page, "#pairs", /ε = 4\.37 against the present coalition, 7\.84 against node 6 alone, and 18\.3 when surrounded/);
});

test("each ε, and each lack of one, names what it is about", async (t) => {
  const page = await openPage(t, { hash: linkTo({ insider: plain.insider }, { panels: "epsilon,costs" }) });
  await says(page, "#epsilon", /No ε for records.*“DP noise” hides messages from Eve/);
  await page.getByRole("button", { name: "Protect the records" }).click();
  await says(page, "#epsilon", /ε = 8 for one record of node 0/);
  await says(page, "#costs", /No formal guarantee for the messages/);
});

test("the audit shows the range of luck, catches a planted bug, and exports its own chart", async (t) => {
  const scenario = { ...epsilon4, insider: { ...plain.insider, audit: true }, stop_at: 3000 };
  const page = await openPage(t, { hash: linkTo(scenario, { ...FAST, panels: "audit" }) });
  await says(page, "#audit", /of 3,000 coin tosses right; allowing for luck, 6\d\.\d–[67]\d\.\d %.*allows 67\.8 %/);
  const claim = await readout(page, "audit-claim");
  assert.ok((await readout(page, "audit-bound")) < claim);
  await page.getByRole("button", { name: "Plant a bug" }).click();
  await says(page, "#audit", /Caught: claimed ε = 4, proved ε ≥ [5-9]/);
  assert.equal(await readout(page, "audit-claim"), claim);
  await page.getByRole("button", { name: "Pause" }).click();
  await assertAccessible(page);

  await page.getByRole("button", { name: "Export" }).click();
  const svg = String(await downloadFrom(page, "Plot as SVG"));
  const words = svg.replace(/<metadata>.*<\/metadata>/s, "").replace(/(<[^>]*>|\s)+/g, " ");
  assert.match(words, /An audit of the promise/);
  assert.match(words, /claimed/);
  assert.match(words, /Record noise is 2\.16/);
  assert.doesNotMatch(words, /MSD/);
});

test("with no chart on screen, none is exported", async (t) => {
  const page = await openPage(t, { hash: "panels=network" });
  await page.getByRole("button", { name: "Export" }).click();
  await page.getByRole("button", { name: "Plot as SVG" }).click();
  await says(page, "#export-problem", /No plot is on the page/);
});

test("in the town, the keyboard protects the walkers, and the page says what that buys and costs", async (t) => {
  const algorithm = { share_data: false, side_channel: { noise_var: 1e-8 } };
  const page = await openPage(t, { scenario: { signal: { map: { side: 4 } }, algorithm, insider: plain.insider } });
  await says(page, "#epsilon", /No ε for where people go.*Why cooperate.*Nobody walks the whole town/);
  await says(page, "#sentence", /can tell where person 0 is standing/);
  await page.getByRole("button", { name: "Protect the records" }).press("Enter");
  await says(page, "#alert", /raised the speed to 1,000/);
  await says(page, "#epsilon", /ours, and simulated.*ε = 4 for one visit.*If all pry.*Homes are public/);
  await page.locator("#epsilon-slider:focus").waitFor();
  await reach(page, 7000);
  await says(page, "#epsilon", /Cooperating (still wins|is ahead)/);
  await says(page, "#sentence", /Together they .* alone.*no better than by knowing the home/);
  await assertAccessible(page);
});
