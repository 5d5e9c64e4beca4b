import { weightBetween } from "../../problem/couplings";
import type { Terms } from "../../problem/terms";
import { scatteredIndices } from "../../support/random";
import type { SolveOptions } from "../options";
import { effortFor } from "./effort";
import { between, type Method } from "./method";
import { tabuPlan } from "./tabu-method";

const [LEAST_SIZE, MOST_SIZE] = [64, 5000];
/** A small sample rules most matrices out, and a large one measures the rest. */
const SAMPLES = [32, 96];
/** A sum of m random squares has a skew of 1/√m. */
const LEAST_SKEW = 0.025;
const MOST_SWEEPS = 4000;

/** Relaxation, if the matrix looks like a sum of many squares, as a least-squares problem is. */
export function relaxationMethods(terms: Terms, options: SolveOptions): Method[] {
  const { size, couplings } = terms;
  if (size < LEAST_SIZE || size > MOST_SIZE || couplings.pairs < 0.4 * size * size) return [];
  let diagonal = 0;
  for (const count of SAMPLES) {
    diagonal = missingDiagonal(terms, count);
    if (!diagonal) return [];
  }
  const effort = effortFor(options);
  return [
    {
      name: "relaxation",
      weight: 20,
      needs: 0,
      task: ({ random, index }) => ({
        kind: "relaxation",
        sweeps: Math.min(MOST_SWEEPS, effort(index + 3, (size * size) / 4)),
        curvature: diagonal * between(random, 0.65, 0.95),
        overshoot: between(random, 1.8, 2),
        noise: between(random, 0.05, 0.16),
        polish: tabuPlan(size, 2, options),
        seed: random.seed(),
      }),
    },
  ];
}

/** What the squares would put on the diagonal, from the second and third moments of a sample; or 0. */
function missingDiagonal({ size, couplings }: Terms, count: number): number {
  const sample = [...new Set(scatteredIndices(count, size))];
  const { length } = sample;
  const unit = Math.abs(couplings.scale) * couplings.largest;
  const raw = sample.map((i) => sample.map((j) => weightBetween(couplings, i, j) / unit));
  const means = raw.map((row) => row.reduce((sum, weight) => sum + weight) / (length - 1));
  const mean = means.reduce((sum, own) => sum + own) / length;
  const rows = raw.map((row, i) => row.map((weight, j) => weight - means[i] - means[j] + mean));
  let [second, third] = [0, 0];
  for (let i = 0; i < length; i++) {
    for (let j = 0; j < i; j++) {
      second += rows[i][j] ** 2;
      for (let k = 0; k < j; k++) third += rows[i][j] * rows[i][k] * rows[j][k];
    }
  }
  second /= (length * (length - 1)) / 2;
  third /= (length * (length - 1) * (length - 2)) / 6;
  return second > 1e-12 && third > LEAST_SKEW * second ** 1.5 ? (unit * second ** 2) / third : 0;
}
