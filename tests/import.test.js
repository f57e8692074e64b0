import assert from "node:assert/strict";
import { test } from "node:test";
import {
  applyImport, assertAccessible, downloadFrom, openPage, pick, playFor, scenarioInAddress, showsNetwork, understood,
} from "./support/index.js";

const PATH = "roof hall\nhall yard\n";
const LINE_OF_FOUR = "name,x,y\na,0,0\nb,1,0\nc,3,0\nd,7,1\n";

/** Series that each keep 0.6 of their last value, with a gap in the first. */
function table(titles, rows = 400) {
  let seed = 1;
  const noise = () => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5;
  let values = titles.map(() => 0);
  const lines = Array.from({ length: rows }, (_, time) => {
    values = values.map((value) => 0.6 * value + noise());
    return [time, ...values.map((value, column) => (time === 50 && column === 0 ? "" : value.toFixed(3)))];
  });
  return [["time", ...titles], ...lines].join("\n");
}

/** Fires a drop or a paste on the page, with files or with text. */
function send(page, type, { files = {}, text, size }) {
  return page.evaluate(({ type, files, text, size }) => {
    const carried = new DataTransfer();
    for (const [name, contents] of Object.entries(files)) carried.items.add(new File([size ? new Uint8Array(size) : contents], name));
    if (text) carried.setData("text/plain", text);
    const init = { dataTransfer: carried, clipboardData: carried, bubbles: true, cancelable: true };
    document.querySelector("main").dispatchEvent(type === "drop" ? new DragEvent(type, init) : new ClipboardEvent(type, init));
  }, { type, files, text, size });
}

async function exported(page, name) {
  await page.getByRole("button", { name: "Export" }).click();
  const file = await downloadFrom(page, name);
  await page.keyboard.press("Escape");
  return file.toString();
}

test("a picked network is shown before it is applied, and can be undone", async (t) => {
  const page = await openPage(t);
  assert.match(await pick(page, "path.txt", PATH), /Read as an edge list: 3 nodes and 2 links/);
  await page.getByRole("img", { name: "The network that was read" }).waitFor();
  await showsNetwork(page, 16, 36);
  await applyImport(page);
  await showsNetwork(page, 3, 2);
  await page.getByRole("button", { name: "Undo" }).click();
  await showsNetwork(page, 16, 36);
});

test("pasted positions are joined by the chosen rule", async (t) => {
  const page = await openPage(t);
  await send(page, "paste", { text: LINE_OF_FOUR });
  assert.match(await understood(page), /4 nodes and 6 links/);
  assert.equal(await page.getByLabel("Text to import").inputValue(), LINE_OF_FOUR);
  await page.getByLabel("How many").fill("1");
  await page.getByText("4 nodes and 3 links").waitFor();
  await page.getByLabel("Join each node to").selectOption("radius");
  await page.getByLabel("Radius (km").fill("far");
  await page.getByRole("alert").getByText("The radius must be a number above 0.").waitFor();
  await page.getByLabel("Radius (km").fill("2,5");
  await page.getByText("its 2 parts learn separately").waitFor();
  await applyImport(page);
  await showsNetwork(page, 4, 2);
});

test("a failed import names the line and changes nothing, until a format is chosen", async (t) => {
  const page = await openPage(t, { scenario: { seed: 7 } });
  await pick(page, "doubtful.csv", "1,40,50\n2,60,70\n3,80,20\n4,90,10\n");
  assert.match(await page.locator("#import").getByRole("alert").innerText(), /^Line 1: .* Nothing was changed\.$/);
  assert.ok(await page.getByRole("button", { name: "Apply" }).isDisabled());
  await page.getByLabel("Read as").selectOption("positions");
  await page.getByText("Read as a table of positions: 4 nodes").waitFor();
  assert.equal(await page.locator("[role=alert]").count(), 0);
  await page.keyboard.press("Escape");
  await showsNetwork(page, 16, 36);
  assert.deepEqual(await scenarioInAddress(page, Boolean), { seed: 7 });
});

test("a file past the limit is refused without being read", async (t) => {
  const page = await openPage(t);
  await page.evaluate(() => (Blob.prototype.arrayBuffer = () => console.error("The file was read.")));
  await send(page, "drop", { files: { "huge.csv": "" }, size: 32 * 2 ** 20 + 1 });
  assert.match(await understood(page), /larger than the limit of 32 MiB/);
});

test("measurements find their nodes, are learned, and give way to simulated data", async (t) => {
  const page = await openPage(t, { hash: "view=paper" });
  await send(page, "drop", { files: { "rooms.csv": table(["yard", "roof", "hall"]), "path.txt": PATH } });
  await understood(page);
  await page.getByLabel("Past values, L").fill("1");
  await page.getByText(/pooled least-squares solution: 0\.[56]\d+\./).waitFor();
  assert.match(await understood(page), /a node for each column[^]*399 iterations\. It skips 2 samples for 1 gap/);
  await page.getByRole("button", { name: "Apply" }).click();
  await page.getByText("Your measurements stay for 3 nodes.").first().waitFor();
  await applyImport(page);

  const { network, signal, algorithm } = await scenarioInAddress(page, (scenario) => scenario.network?.edges);
  assert.equal(network.names[signal.measurements.findIndex((series) => series.includes(null))], "yard");
  assert.deepEqual(algorithm, { kind: "dlms", step_size: 0.00251 });
  assert.ok((await playFor(page, 1200)).network < -22);

  await page.getByRole("button", { name: "Use simulated data" }).click();
  const simulated = await scenarioInAddress(page, (scenario) => !scenario.signal);
  assert.deepEqual(simulated, { version: 1, network });
});

test("columns that fit no node of the visitor's network are refused, unless a new one is asked for", async (t) => {
  const page = await openPage(t, { scenario: { network: { nodes: 2, edges: [[0, 1]] } } });
  assert.match(await pick(page, "rooms.csv", table(["yard", "roof", "hall"])), /3 columns for 2 nodes/);
  await page.getByLabel("Give the columns to").selectOption("new");
  await page.getByLabel("Learn with").selectOption("present");
  await page.getByText(/A trial run .* ends at −\d/).waitFor();
  await applyImport(page);
  const { network, algorithm, mask } = await scenarioInAddress(page, (scenario) => scenario.signal);
  assert.deepEqual(network, { nodes: 3, names: ["yard", "roof", "hall"] });
  // The default scheme stays, with its step divided by its typical gain of 4 to the power -2/3.
  assert.deepEqual([algorithm, mask], [{ step_size: 0.00636 }, undefined]);
});

test("a scenario file opens with any byte-order mark, and a wrong key is named", async (t) => {
  const page = await openPage(t);
  const ring = '\ufeff{"network": {"nodes": 5, "topology": "ring"}}';
  for (const encoding of ["utf8", "utf16le"]) {
    assert.match(await pick(page, "ring.json", Buffer.from(ring, encoding)), /Read as a scenario: 5 nodes and 5 links/);
    await applyImport(page);
  }
  await showsNetwork(page, 5, 5);
  assert.match(await pick(page, "typo.json", '{"sead": 2}'), /did you mean "seed"\?/);
});

test("a scenario too large for a link is offered as a file, which opens again and outlives a crash", async (t) => {
  const page = await openPage(t, { allow: /Twinveil has stopped/ });
  await pick(page, "long.csv", table(["a", "b", "c", "d"], 4000));
  await applyImport(page);
  await page.getByText("too large for a link").waitFor();
  const saved = await downloadFrom(page, "Save as a file");
  assert.equal(JSON.parse(saved).signal.measurements.flat().length, 16000);
  await page.getByRole("button", { name: "Undo" }).click();
  await pick(page, "saved.json", saved);
  await applyImport(page);
  assert.equal(await exported(page, "Scenario as JSON"), saved.toString());

  await page.evaluate(() => globalThis.twinveil.crash("a fault"));
  const rescued = JSON.parse(await downloadFrom(page, "Download the scenario"));
  assert.deepEqual(rescued.signal.measurements, JSON.parse(saved).signal.measurements);
});

test("names stay text on the page and in each export, which imports again", async (t) => {
  const names = ["<img src=x onerror=console.error(1)>", "=cmd", "</svg><b>"];
  const page = await openPage(t);
  const assertNoMarkup = async () => assert.equal(await page.locator("img[onerror], :is(#stage, #import) b").count(), 0);
  await pick(page, "<b>.csv", `source,target\n${names[0]},${names[1]}\n${names[1]},${names[2]}\n`);
  await applyImport(page);
  await page.getByRole("button", { name: "More…" }).click();
  await page.locator("#network").press("ArrowDown");
  await page.getByRole("heading", { name: `Node ${names[0]}` }).waitFor();
  assert.match(await pick(page, "table.csv", table([...names, "<b>stranger"])), /=cmd[^]*“<b>stranger”/);
  await assertNoMarkup();
  await page.keyboard.press("Escape");

  for (const format of ["GraphML", "an edge list", "a matrix"]) {
    const file = await exported(page, `Network as ${format}`);
    assert.doesNotMatch(file, format === "GraphML" ? /<img/ : /(^|,)"?=/m);
    await pick(page, "again", file);
    await applyImport(page);
    const { network } = JSON.parse(await exported(page, "Scenario as JSON"));
    assert.deepEqual([network.names, network.edges], [names, [[0, 1], [1, 2]]]);
  }
  await assertNoMarkup();
});

for (const [colorScheme, viewport] of [["light", { width: 1280, height: 720 }], ["dark", { width: 390, height: 844 }]]) {
  test(`the Import dialog passes axe in the ${colorScheme} theme`, async (t) => {
    const page = await openPage(t, { colorScheme, viewport });
    await pick(page, "empty.csv", " ");
    await assertAccessible(page);
    await page.getByLabel("Text to import").fill(table(["a", "b"], 60));
    await page.getByText("Read as measurements").waitFor();
    await assertAccessible(page);
    await applyImport(page);
    await assertAccessible(page);
  });
}

test("the first rows are shown with their roles, and a chosen role settles a doubt", async (t) => {
  const page = await openPage(t);
  const said = await pick(page, "doubtful.csv", "0,1,2\n1,2,3\n2,3,4\n3,4,1\n4,1,3\n");
  assert.match(said, /could be links between columns 1 and 2, or links between columns 2 and 3\. Say which\./);
  const role = page.getByLabel("Role of column 1");
  await role.focus();
  await role.selectOption("Not used");
  await page.getByText("4 nodes and 5 links").waitFor();
  assert.equal(await page.getByLabel("Role of column 3").locator(":checked").innerText(), "Target (auto)");
  assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), "Role of column 1");
  await applyImport(page);
  await showsNetwork(page, 4, 5);
});

test("a variable is chosen from a menu, and a code for gaps is typed", async (t) => {
  const page = await openPage(t);
  const matrix = (name, rows) => `# name: ${name}\n# type: matrix\n# rows: 3\n# columns: 3\n${rows}\n`;
  const file = matrix("<b>A", "0 1 0\n1 0 1\n0 1 0") + matrix("D", "0 2 7\n2 0 7\n7 7 0");
  assert.match(await pick(page, "both.mat", file), /several matrices: “<b>A”, “D”\. Choose one\./);
  await page.getByLabel("Sheet or variable").selectOption("D");
  await page.getByText("3 nodes and 3 links").waitFor();
  await page.getByLabel("Code for a gap").fill("7");
  await page.getByText("3 nodes and 1 link.").waitFor();
});

test("files that wait are listed, and one can be brought forward", async (t) => {
  const page = await openPage(t);
  await send(page, "drop", { files: { "rooms.csv": table(["yard", "roof", "hall"]), "path.txt": PATH } });
  assert.match(await understood(page), /rooms\.csv\s+Next, after Apply:\s+path\.txt/);
  await page.getByRole("button", { name: "path.txt" }).click();
  await page.getByText("Read as an edge list").waitFor();
  await page.getByRole("button", { name: "Apply" }).click();
  await page.getByText("Matched 3 columns to nodes by name").waitFor();
  assert.ok(await page.locator("#import-waiting").isHidden());
  await applyImport(page);
  await showsNetwork(page, 3, 2);
});

test("series that drift start from differences, unless the visitor says otherwise", async (t) => {
  const page = await openPage(t);
  const [titles, ...rows] = table(["a", "b", "c", "d"], 700).split("\n");
  const sums = [0, 0, 0, 0, 0];
  const drifting = rows.map((row) => row.split(",").map((cell, column) => (column ? (sums[column] += Number(cell)) : cell)));
  assert.match(await pick(page, "warm.csv", [titles, ...drifting].join("\n")), /so their differences are used/);
  assert.ok(await page.getByLabel("Learn from differences").isChecked());
  await page.getByLabel("Learn from differences").uncheck();
  await page.getByText("ends at only").waitFor();
  assert.ok(!(await page.getByLabel("Learn from differences").isChecked()));
});

test("the pairing is shown, and titles that could count the nodes or name them are asked about", async (t) => {
  const page = await openPage(t);
  await pick(page, "links.txt", "1 2\n2 4\n");
  await applyImport(page);
  const said = await pick(page, "series.csv", table(["V1", "V2", "V3"]));
  assert.match(said, /could give the nodes' own numbers, or count the nodes in order\. Say how to pair them\./);
  const pairs = page.getByRole("list", { name: "Series → node" }).getByRole("listitem");
  for (const [choice, expected] of [["By title", ["V1 → 1", "V2 → 2"]], ["In order", ["V1 → 1", "V2 → 2", "V3 → 4"]]]) {
    await page.getByLabel("Pair with nodes").selectOption(choice);
    await understood(page);
    assert.deepEqual(await pairs.allInnerTexts(), expected);
  }
  await assertAccessible(page);
});

test("a town takes a network's positions as its homes, and gives way to measurements with a warning", async (t) => {
  const page = await openPage(t, { scenario: { signal: { map: { side: 4 } } } });
  assert.match(await pick(page, "homes.csv", LINE_OF_FOUR), /The town stays/);
  await applyImport(page);
  const town = await exported(page, "Scenario as JSON");
  assert.deepEqual([JSON.parse(town).signal.map.side, JSON.parse(town).network.positions[0][0]], [4, 0]);
  assert.match(await exported(page, "Network as an edge list"), /^c,d$/m);

  assert.match(await pick(page, "series.csv", table(["a", "b", "c", "d"])), /cannot go with a town/);
  await applyImport(page);
  assert.ok(!JSON.parse(await exported(page, "Scenario as JSON")).signal.map?.side);
  await page.getByRole("button", { name: "Undo" }).click();
  assert.equal(await exported(page, "Scenario as JSON"), town);
  assert.match(await pick(page, "town.json", town), /the map of a town/);
});

test("series in JSON are not taken for a scenario with a slip in it", async (t) => {
  const page = await openPage(t);
  assert.match(await pick(page, "series.json", '{"roof": [1.5, 2]}'), /neither a scenario nor a graph.* as CSV/);
});
