import assert from "node:assert/strict";
import { DLMS, V2, claimsSeconds, commandLine, native, numpy, peer } from "./programs.js";
import { figure, heading, meansOf, microseconds, speedUpOnTwo, target } from "./report.js";

const ROUNDS = 5;

const V2_ELSEWHERE = { ...V2, signal: { length: 24 }, algorithm: { gain: { alpha: 2 } } };

/** Records stay private only if no data is shared. */
const V2_UNSHARED = { ...V2, runs: 50, algorithm: { share_data: false } };
const V2_WITH_RECORDS = { ...V2_UNSHARED, insider: { nodes: [1], target: 0 }, records: { clip: 1, noise: 1, pair_noise: 3 } };

/** The cheapest iteration that cooperates, beside which a town's own work counts most. */
const DLMS_UNSHARED = { ...DLMS, algorithm: { kind: "dlms", step_size: 0.001, share_data: false } };
const V2_AT_SMALL_STEP = { ...V2, algorithm: { step_size: 0.05, side_channel: { noise_var: 1e-8 } } };

/** The peer has random numbers of its own, so its steady state differs by chance. */
const AGREEMENT_DB = 0.5;

export async function benchNative() {
  heading("Native, for each iteration of one run");
  await againstPeer(process.env.TWINVEIL_PEER);
  await againstNumpy("DLMS", { ...DLMS, runs: 400 });
  await againstNumpy("Version 2", { ...V2, runs: 100 }, 12);
  await againstNumpy("Version 2 at α = 2 and L = 24", { ...V2_ELSEWHERE, runs: 100 }, 14);

  const { alone, both } = await meansOf(ROUNDS, {
    alone: () => native(V2_UNSHARED).microseconds,
    both: () => native(V2_WITH_RECORDS).microseconds,
  });
  figure("Version 2 without shared data", microseconds(alone));
  figure("  with an insider and private records", microseconds(both));
  target("  ratio", both / alone, "times", { most: 1.5 });

  const speedUp = await speedUpOnTwo(ROUNDS, (threads) => commandLine({ ...V2, runs: 80 }, threads).microseconds);
  target("Two threads against one", speedUp, "times", { least: 1.7 });
  figure("twinveil claims, on every core", `${claimsSeconds().toFixed(1)} s`);

  heading("A town against white regressors of the same L");
  for (const side of [4, 16]) {
    const runs = 3200 / side ** 2;
    await town(`DLMS at L = ${side ** 2}`, side, { ...DLMS_UNSHARED, runs: 4 * runs });
    await town(`Version 2 at L = ${side ** 2}`, side, { ...V2_AT_SMALL_STEP, runs: Math.ceil(runs / 2) });
  }

  heading("Native Version 2 at ten times the size");
  const short = { iterations: 200, runs: 20 };
  const ring = (/** @type {number} */ nodes) => ({ ...short, network: { topology: "ring", nodes } });
  const dense = (/** @type {number} */ links) => ({ ...short, network: { nodes: 32, edges: firstPairs(32, links) } });
  await growth("36 to 360 links, and as many nodes", ring(36), ring(360));
  await growth("36 to 360 links among 32 nodes", dense(36), dense(360));
  await growth("L = 20 to 200", short, { ...short, signal: { length: 200 } });
}

/** @param {string | undefined} program */
async function againstPeer(program) {
  const scenario = { ...DLMS, runs: 400 };
  const times = await meansOf(ROUNDS, {
    ours: () => commandLine(scenario, 1).microseconds,
    theirs: () => (program ? peer(program, scenario).microseconds : NaN),
  });
  figure("DLMS through the command line, whole process", microseconds(times.ours));
  if (!program) return figure("  C peer", "not measured: TWINVEIL_PEER names no program");
  figure("  C peer", microseconds(times.theirs));
  target("  ratio", times.theirs / times.ours, "times", { least: 2 });
  const difference = Math.abs(commandLine(scenario, 1).decibels - peer(program, scenario).decibels);
  assert.ok(difference < AGREEMENT_DB, `the peer's steady state is ${difference} dB from the engine's`);
  figure("  difference in steady state", `${difference.toFixed(2)} dB`);
}

/** @param {string} name @param {object} scenario @param {number} [least] The target for the ratio. */
async function againstNumpy(name, scenario, least) {
  let latest = { microseconds: NaN, difference: NaN, version: "" };
  const { ours, theirs } = await meansOf(ROUNDS, {
    ours: () => native(scenario).microseconds,
    theirs: () => (latest = numpy(scenario)).microseconds,
  });
  figure(name, microseconds(ours));
  figure(`  NumPy ${latest.version}`, microseconds(theirs));
  if (least) target("  ratio", theirs / ours, "times", { least });
  else figure("  ratio", `${(theirs / ours).toPrecision(3)} times`);
  figure("  largest difference on the same inputs", latest.difference.toExponential(0));
}

/** @param {string} name @param {number} side @param {object} scenario */
async function town(name, side, scenario) {
  const onMap = { ...scenario, signal: { map: { side } } };
  const { white, map, pin } = await meansOf(ROUNDS, {
    white: () => native({ ...scenario, signal: { length: side ** 2 } }).microseconds,
    map: () => native(onMap).microseconds,
    pin: () => native({ ...onMap, insider: { nodes: [1], target: 0 } }).microseconds,
  });
  figure(`${name}, white`, microseconds(white));
  target("  on a map", map / white, "times", { most: 1.5 });
  target("  with the insider's pin", pin / white, "times", { most: 3 });
}

/** @param {string} label @param {object} small @param {object} large */
async function growth(label, small, large) {
  const times = await meansOf(ROUNDS, { small: () => native(small).microseconds, large: () => native(large).microseconds });
  target(`${label}: time`, times.large / times.small, "times", { most: 12 });
  target(`${label}: memory`, native(large).bytes / native(small).bytes, "times", { most: 12 });
}

/** Links each node to the next, then to the next but one, and so on. @param {number} nodes @param {number} links */
function firstPairs(nodes, links) {
  return Array.from({ length: links }, (_, link) => [link % nodes, (link + 1 + Math.floor(link / nodes)) % nodes]);
}
