import { DLMS, V2, commandLine, native, numpy } from "./programs.js";
import { figure, heading, leastOf, microseconds, speedUpOnTwo, target } from "./report.js";

const ROUNDS = 11;

/** The engine has shortcuts for the paper's α and L. This takes neither. */
const V2_ELSEWHERE = { ...V2, signal: { length: 24 }, algorithm: { gain: { alpha: 2 } } };

export async function benchNative() {
  heading("Native, for each iteration of one run");
  await againstNumpy("DLMS", DLMS);
  await againstNumpy("V2", V2);
  await againstNumpy("α = 2, L = 24", V2_ELSEWHERE);

  const speedUp = await speedUpOnTwo(ROUNDS, (threads) => commandLine({ ...V2, runs: 80 }, threads));
  target("Two threads against one", speedUp, "times", { least: 1.7 });

  heading("Native V2 at ten times the size");
  const short = { iterations: 200, runs: 20 };
  const ring = (/** @type {number} */ nodes) => ({ ...short, network: { topology: "ring", nodes } });
  const dense = (/** @type {number} */ links) => ({ ...short, network: { nodes: 32, edges: firstPairs(32, links) } });
  await growth("36 to 360 links, and as many nodes", ring(36), ring(360));
  await growth("36 to 360 links among 32 nodes", dense(36), dense(360));
  await growth("L = 20 to 200", short, { ...short, signal: { length: 200 } });
}

/** @param {string} name @param {object} scenario */
async function againstNumpy(name, scenario) {
  const { difference, version } = numpy(scenario);
  const times = await leastOf(ROUNDS, {
    // As many runs as last about as long as NumPy's turn.
    ours: () => native({ ...scenario, runs: 200 }).microseconds,
    theirs: () => numpy(scenario).microseconds,
  });
  figure(`${name}, NumPy ${version}`, microseconds(times.theirs));
  figure(`${name}, Twinveil`, microseconds(times.ours));
  const [label, ratio] = [`${name} against NumPy`, times.theirs / times.ours];
  if (scenario === V2) target(label, ratio, "times", { least: 12 });
  else figure(label, `${ratio.toPrecision(3)} times`);
  figure(`${name}, largest difference on the same inputs`, difference.toExponential(0));
}

/** @param {string} label @param {object} small @param {object} large */
async function growth(label, small, large) {
  const times = await leastOf(ROUNDS, { small: () => native(small).microseconds, large: () => native(large).microseconds });
  target(`${label}: time`, times.large / times.small, "times", { most: 12 });
  target(`${label}: memory`, native(large).bytes / native(small).bytes, "times", { most: 12 });
}

/** Links each node to the next, then to the next but one, and so on. @param {number} nodes @param {number} links */
function firstPairs(nodes, links) {
  return Array.from({ length: links }, (_, link) => [link % nodes, (link + 1 + Math.floor(link / nodes)) % nodes]);
}
