import { Lanes } from "../../../kernel/lanes";
import { weightBetween } from "../../../problem/couplings";
import type { Terms } from "../../../problem/terms";
import { scatteredIndices } from "../../../support/random";
import { evenlyIn, type Span } from "../draws";
import { real, record, SEED, SHARE, whole } from "../fields";
import type { MatrixMethod } from "../method";
import { TABU_FIELDS, tabuPlan } from "../tabu/plan";
import { type OverRelaxationTask, overRelaxationRunner } from "./task";

const WEIGHT = 20;
const [LEAST_SIZE, MOST_SIZE] = [64, 5000];
/** The least number of pairs, as a share of n². */
const LEAST_DENSITY = 0.4;
/** A small sample rules most matrices out, and a large one measures the rest. */
const [SMALL_SAMPLE, LARGE_SAMPLE] = [32, 96];
/** A sum of m random squares has a skew of 1/√m. */
const LEAST_SKEW = 0.025;
const MOST_SWEEPS = 4000;
/** As a share of the diagonal that would make the problem convex. */
const CURVATURES: Span = [0.65, 0.95];
const OVERSHOOTS: Span = [1.8, 2];
const NOISES: Span = [0.05, 0.16];
const POLISH_ROUNDS = 2;

/** Successive over-relaxation, for a matrix that is a sum of many squares, as in least squares. */
export const overRelaxation: MatrixMethod<OverRelaxationTask> = {
  name: "relaxation",
  searches: "matrix",
  appliesTo: ({ image }) => image.lanes !== Lanes.sparse,
  planners(setting) {
    const { terms, effort, sample } = setting;
    const { size, couplings } = terms;
    const isFull = couplings.pairs >= LEAST_DENSITY * size * size;
    if (size < LEAST_SIZE || size > MOST_SIZE || !isFull) return [];
    // Without fields, the convex problem's minimum is the centre, which points to no corner.
    if (sample.withField === 0) return [];
    const diagonal = missingDiagonal(terms, SMALL_SAMPLE) && missingDiagonal(terms, LARGE_SAMPLE);
    if (!diagonal) return [];
    return [
      {
        weight: WEIGHT,
        needs: 0,
        plan: ({ random, index }) => ({
          sweeps: Math.min(MOST_SWEEPS, effort(index + 3, (size * size) / 4)),
          curvature: diagonal * evenlyIn(random, CURVATURES),
          overshoot: evenlyIn(random, OVERSHOOTS),
          noise: evenlyIn(random, NOISES),
          polish: tabuPlan(setting, POLISH_ROUNDS),
          seed: random.seed(),
        }),
      },
    ];
  },
  fields: () => ({
    sweeps: whole(0),
    curvature: real(Number.MIN_VALUE),
    overshoot: real(0, 10),
    noise: SHARE,
    polish: record(TABU_FIELDS),
    seed: SEED,
  }),
  run: (plan, workspace) => workspace.part(overRelaxationRunner)(plan),
};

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
