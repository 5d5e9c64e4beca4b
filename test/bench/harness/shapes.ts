import { QuboMatrix } from "icd2s";
import type { SeededRandom } from "../../../examples/support/seeded-random";

type Shape = (random: SeededRandom) => QuboMatrix;

/** Shapes of weight, with no constraint behind them. All are minimised, and have integer weights. */
export const SHAPES = {
  gaussian: (random) => spins(1000, () => 1000 * normal(random)),
  "fading-chain": (random) =>
    spins(500, (i, j) => (1e5 * normal(random)) / Math.min(j - i, 500 + i - j) ** 2.5),
  "fading-plane"(random) {
    const distance = distances(random, 900, 2);
    return spins(900, (i, j) => (1e4 * normal(random)) / (0.5 + 30 * distance(i, j)) ** 3);
  },
  "fading-space"(random) {
    const distance = distances(random, 1000, 3);
    return spins(1000, (i, j) => (1e4 * normal(random)) / (0.5 + 10 * distance(i, j)) ** 3);
  },
  "log-normal": (random) =>
    spins(800, () => 10 * Math.sign(normal(random)) * Math.exp(2.5 * normal(random))),
  hierarchy: (random) =>
    spins(1024, (i, j) => 1e5 * normal(random) * 0.4 ** (31 - Math.clz32(i ^ j))),
  "uneven-rows"(random) {
    const scales = listOf(800, () => Math.exp(normal(random)));
    return spins(800, (i, j) => 100 * scales[i] * scales[j] * normal(random));
  },
  "stiff-blocks": (random) =>
    spins(800, (i, j) => (i >> 3 === j >> 3 ? -1500 : 100 * normal(random))),
  communities: (random) => spins(900, (i, j) => (i % 30 === j % 30 ? 1000 : 30) * normal(random)),
  kernel(random) {
    const distance = distances(random, 800, 2);
    return spins(800, (i, j) => 1000 * Math.exp(-((12 * distance(i, j)) ** 2)));
  },
  "distance-cut"(random) {
    const distance = distances(random, 800, 10);
    return spins(800, (i, j) => 1000 * distance(i, j));
  },
  "low-rank"(random) {
    const factors = listOf(800, () => listOf(20, () => normal(random)));
    const signs = listOf(20, (k) => (k % 2 ? 1 : -1));
    return spins(
      800,
      (i, j) => 30 * signs.reduce((sum, sign, k) => sum + sign * factors[i][k] * factors[j][k], 0),
    );
  },
  /** Hamze and others' ensemble: the hidden solution is at right angles to every row. */
  "planted-wishart"(random) {
    const hidden = listOf(120, () => Math.sign(normal(random)));
    const rows = listOf(90, () => {
      const row = listOf(120, () => normal(random));
      const mean = row.reduce((sum, value) => sum + value) / row.length;
      return row.map((value, i) => (value - mean) * hidden[i]);
    });
    return spins(120, (i, j) => 100 * rows.reduce((sum, row) => sum + row[i] * row[j], 0));
  },
  "planted-in-noise"(random) {
    const hidden = listOf(1000, () => Math.sign(normal(random)));
    return spins(1000, (i, j) => 100 * normal(random) - 3.5 * hidden[i] * hidden[j]);
  },
  "scale-free": (random) =>
    spins(2000, (i, j) =>
      random.unit() < 3 / Math.sqrt((i + 1) * (j + 1)) ? 100 * normal(random) : 0,
    ),
} satisfies Record<string, Shape>;

export function listOf<Item>(length: number, item: (k: number) => Item): Item[] {
  return Array.from({ length }, (_, k) => item(k));
}

/** The QUBO of Σ J(i, j)·sᵢ·sⱼ over i < j, with J rounded and no constant term. */
function spins(size: number, couplingOf: (i: number, j: number) => number): QuboMatrix {
  const rows = listOf(size, () => new Float64Array(size));
  for (let i = 0; i < size; i++) {
    for (let j = i + 1; j < size; j++) {
      const coupling = Math.round(couplingOf(i, j));
      rows[i][j] = 2 * coupling;
      rows[i][i] -= coupling;
      rows[j][j] -= coupling;
    }
  }
  return QuboMatrix.fromDense(rows);
}

/** Between random points in the unit cube. */
function distances(
  random: SeededRandom,
  size: number,
  dimensions: number,
): (i: number, j: number) => number {
  const points = listOf(size, () => listOf(dimensions, () => random.unit()));
  return (i, j) => Math.hypot(...points[i].map((value, k) => value - points[j][k]));
}

function normal(random: SeededRandom): number {
  return Math.sqrt(-2 * Math.log(1 - random.unit())) * Math.cos(2 * Math.PI * random.unit());
}
