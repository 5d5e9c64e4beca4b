import { QuboMatrix } from "icd2s";
import { type SeededRandom, seededRandom } from "../../../examples/support/seeded-random";
import { listOf, SHAPES } from "./shapes";

/** Kinds of problem whose weights are far from noise. All are minimised, and have integer weights. */
const FAMILIES = {
  "weighted-clique": (random: SeededRandom) =>
    packing(random, 1000, 0.1, () => 1 + random.below(200)),
  "independent-set": (random: SeededRandom) => packing(random, 2000, 0.1, () => 1),
  "set-partition": setPartition,
  "least-squares": leastSquares,
  knapsack: quadraticKnapsack,
  "heavy-tails": heavyTails,
};

export type Family = keyof typeof FAMILIES | keyof typeof SHAPES;
export const FAMILY_NAMES = Object.keys(FAMILIES) as Family[];

export function memberOf(family: Family, seed: number): QuboMatrix {
  return { ...FAMILIES, ...SHAPES }[family](seededRandom(seed));
}

const upperRows = (size: number, weight: (i: number, j: number) => number): number[][] =>
  listOf(size, (i) => listOf(size, (j) => (j < i ? 0 : weight(i, j))));

/** The most valuable items of which no two clash. `density` of the pairs do. */
function packing(
  random: SeededRandom,
  size: number,
  density: number,
  value: () => number,
): QuboMatrix {
  const values = listOf(size, value);
  const penalty = 2 * Math.max(...values);
  return QuboMatrix.fromDense(
    upperRows(size, (i, j) => (i === j ? -values[i] : random.unit() < density ? penalty : 0)),
  );
}

interface Equation {
  factors: number[];
  target: number;
}

/** `rows`, plus `penalty` times each equation's squared error. Peers take no constant term. */
function penalised(rows: number[][], equations: Equation[], penalty: number): QuboMatrix {
  for (const { factors, target } of equations) {
    for (const [i, a] of factors.entries()) {
      if (a === 0) continue;
      rows[i][i] += penalty * a * (a - 2 * target);
      for (let j = i + 1; j < factors.length; j++) rows[i][j] += 2 * penalty * a * factors[j];
    }
  }
  return QuboMatrix.fromDense(rows);
}

/** The cheapest of 1,500 sets that cover each of 100 items once. */
function setPartition(random: SeededRandom): QuboMatrix {
  const size = 1500;
  const costs = upperRows(size, (i, j) => (i === j ? 1 + random.below(50) : 0));
  const item = (): Equation => ({
    factors: listOf(size, () => (random.unit() < 0.04 ? 1 : 0)),
    target: 1,
  });
  return penalised(costs, listOf(100, item), 100);
}

/** 200 equations with positive factors in 400 unknowns. A hidden solution meets them all. */
function leastSquares(random: SeededRandom): QuboMatrix {
  const size = 400;
  const hidden = random.bits(size);
  const equation = (): Equation => {
    const factors = listOf(size, () => random.below(10));
    return { factors, target: factors.reduce((sum, a, i) => sum + a * hidden[i], 0) };
  };
  return penalised(
    upperRows(size, () => 0),
    listOf(200, equation),
    1,
  );
}

/** 500 items, with profits on a quarter of the pairs, that must fill a knapsack exactly. */
function quadraticKnapsack(random: SeededRandom): QuboMatrix {
  const size = 500;
  const losses = upperRows(size, () => (random.unit() < 0.25 ? -1 - random.below(100) : 0));
  const factors = listOf(size, () => 1 + random.below(50));
  return penalised(losses, [{ factors, target: 4 * size }], 200);
}

/** A full matrix of 1,000 variables, in which a weight is above w in size with chance w^−1.2. */
function heavyTails(random: SeededRandom): QuboMatrix {
  const weight = (): number =>
    (2 * random.below(2) - 1) * Math.floor((1 - random.unit()) ** (-1 / 1.2));
  return QuboMatrix.fromDense(upperRows(1000, weight));
}
