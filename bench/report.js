/** @param {string} title */
export function heading(title) {
  console.log(`\n${title}`);
}

/** A figure that has no target. @param {string} label @param {string} value */
export function figure(label, value) {
  console.log(`  ${label.padEnd(54)}${value}`);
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
  const verdict = value >= least && value <= most ? "met" : "MISSED";
  figure(label, `${`${Number(value.toPrecision(3))} ${unit}`.padEnd(12)}${wanted.padEnd(15)}${verdict}`);
}

/** @param {number} value */
export const microseconds = (value) => `${value.toPrecision(3)} µs`;

/**
 * Takes each measure in turn, several times over, and keeps its least. Other work on the machine
 * can only add time, and taking turns gives every measure the same chance of a quiet moment.
 * @template {string} Name
 * @param {number} rounds
 * @param {Record<Name, () => number | Promise<number>>} measures
 */
export async function leastOf(rounds, measures) {
  const least = /** @type {Record<Name, number>} */ ({});
  for (let round = 0; round < rounds; round++) {
    for (const name of /** @type {Name[]} */ (Object.keys(measures))) {
      least[name] = Math.min(least[name] ?? Infinity, await measures[name]());
    }
  }
  return least;
}

/**
 * The median, over several rounds, of the time on one processor against the time on two. The least
 * times would not do: one processor has a quiet moment far more often than both have.
 * @param {number} rounds
 * @param {(processors: number) => number | Promise<number>} time
 */
export async function speedUpOnTwo(rounds, time) {
  const ratios = [];
  while (ratios.length < rounds) ratios.push((await time(1)) / (await time(2)));
  return ratios.sort((a, b) => a - b)[Math.floor(rounds / 2)];
}
