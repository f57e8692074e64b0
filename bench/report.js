/** A ratio this near its target can fall on either side from one benchmark to the next. */
const BORDERLINE = 0.03;

/** @param {string} title */
export function heading(title) {
  console.log(`\n${title}`);
}

/** A figure that has no target. @param {string} label @param {string} value */
export function figure(label, value) {
  console.log(`  ${label.padEnd(62)}${value}`);
}

/**
 * A figure beside its target. A miss is reported but fails nothing, as a busy machine causes them too.
 * @param {string} label
 * @param {number} value
 * @param {string} unit
 * @param {{least?: number, most?: number}} bounds
 */
export function target(label, value, unit, { least = -Infinity, most = Infinity }) {
  const wanted = least > -Infinity ? `at least ${least}` : `at most ${most}`;
  const isBorderline = unit === "times" && [least, most].some((bound) => Math.abs(value / bound - 1) < BORDERLINE);
  const verdict = (value >= least && value <= most ? "met" : "MISSED") + (isBorderline ? ", borderline" : "");
  figure(label, `${`${Number(value.toPrecision(3))} ${unit}`.padEnd(12)}${wanted.padEnd(15)}${verdict}`);
}

/** @param {number} value */
export const microseconds = (value) => `${value.toPrecision(3)} µs`;

/** @param {number[]} values */
export const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/**
 * The mean of each measure over several rounds. They take turns, so a busy spell slows all alike.
 * @template {string} Name
 * @param {number} rounds
 * @param {Record<Name, () => number | Promise<number>>} measures
 */
export async function meansOf(rounds, measures) {
  const means = /** @type {Record<Name, number>} */ ({});
  for (let round = 0; round < rounds; round++) {
    for (const name of /** @type {Name[]} */ (Object.keys(measures))) {
      means[name] = (means[name] ?? 0) + (await measures[name]()) / rounds;
    }
  }
  return means;
}

/**
 * The median, over several rounds, of the time on one processor against the time on two.
 * @param {number} rounds
 * @param {(processors: number) => number | Promise<number>} time
 */
export async function speedUpOnTwo(rounds, time) {
  const ratios = [];
  while (ratios.length < rounds) ratios.push((await time(1)) / (await time(2)));
  return ratios.sort((a, b) => a - b)[Math.floor(rounds / 2)];
}
