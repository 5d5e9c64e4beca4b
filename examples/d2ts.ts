// D²TS (Glover, Lü and Hao, 2010), one of the IC-D²S paper's two baselines, from public parts:
// tabu search, restarted from a shaken member of a small elite set.
//   npx tsx examples/d2ts.ts
import { pathToFileURL } from "node:url";
import { type QuboMatrix, type Solution, TabuSearch } from "icd2s";
import { palubeckis } from "./support/palubeckis";
import { type SeededRandom, seededRandom } from "./support/seeded-random";

const ELITE_SIZE = 8;
const MOVES_PER_VARIABLE = 20;
const SHAKEN_SHARE = 0.25;
/** β: how much it counts that a variable has seldom flipped. */
const IDLENESS_WEIGHT = 0.3;
/** λ: the variable of rank r is drawn with weight r^−λ. */
const RANK_BIAS = 1.2;

/** Minimises `q`, and yields the best solution so far after each epoch. */
export function* d2ts(q: QuboMatrix, seed: number): Generator<Solution, never> {
  const random = seededRandom(seed);
  const search = new TabuSearch(q, { tenure: Math.ceil(q.size / 100), tenureSpread: 10 });
  let elite: Solution[] = [];
  let start = random.bits(q.size);
  for (;;) {
    const found = search.run(start, { moves: MOVES_PER_VARIABLE * q.size, seed: random.seed() });
    elite = admit(elite, found);
    yield elite[0];
    const parent = elite[random.below(elite.length)];
    start = shake(parent.solution, scores(elite, found.flipCounts), random);
  }
}

function admit(elite: Solution[], newcomer: Solution): Solution[] {
  const isKnown = elite.some(({ solution }) =>
    solution.every((bit, i) => bit === newcomer.solution[i]),
  );
  if (isKnown) return elite;
  return [...elite, newcomer].sort((a, b) => a.energy - b.energy).slice(0, ELITE_SIZE);
}

/** High for variables that the elite disagree on, and for those that have seldom flipped. */
function scores(elite: Solution[], flipCounts: Uint32Array): Float64Array {
  const mostFlips = flipCounts.reduce((most, flips) => Math.max(most, flips), 1);
  return Float64Array.from(flipCounts, (flips, i) => {
    const ones = elite.reduce((sum, { solution }) => sum + solution[i], 0) / elite.length;
    return ones * (1 - ones) + IDLENESS_WEIGHT * (1 - flips / mostFlips);
  });
}

/** The first to finish a race of exponential clocks are a weighted draw without replacement. */
function shake(solution: Uint8Array, scores: Float64Array, random: SeededRandom): Uint8Array {
  const race = [...scores.keys()]
    .sort((i, j) => scores[j] - scores[i])
    .map((i, rank) => ({ i, finish: -Math.log(1 - random.unit()) * (rank + 1) ** RANK_BIAS }))
    .sort((a, b) => a.finish - b.finish);
  const shaken = solution.slice();
  for (const { i } of race.slice(0, SHAKEN_SHARE * solution.length)) shaken[i] ^= 1;
  return shaken;
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  const epochs = d2ts(palubeckis({ size: 2000, density: 50, seed: 1 }).negated(), 1);
  for (let epoch = 1; epoch <= 8; epoch++) {
    console.log(`epoch ${epoch}: energy ${epochs.next().value.energy}`);
  }
}
