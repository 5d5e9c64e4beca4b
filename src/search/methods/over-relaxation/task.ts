import { addressOf } from "../../../kernel/address";
import type { TabuPlan } from "../../../kernel/landscape";
import { padded, weightArrayType } from "../../../kernel/lanes";
import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { Outcome } from "../../candidate";
import { runTabuTask } from "../../tabu-task";
import { type MatrixWorkspace, newLandscape } from "../workspace";

/**
 * Successive over-relaxation (SOR), which is coordinate descent with lengthened steps, on variables
 * between 0 and 1; then a short tabu search. A sum of squares is convex with its true diagonal. A
 * slightly smaller diagonal drives the variables to 0 or 1. No LP relaxation is involved.
 */
export interface OverRelaxationTask {
  readonly sweeps: number;
  /** The diagonal of the Hessian, beyond the part that is estimated from the row sums. */
  readonly curvature: number;
  /** SOR's factor ω: a step is this many times the distance to the variable's best value. */
  readonly overshoot: number;
  /** The width of the random amount that is added to each step. */
  readonly noise: number;
  readonly polish: TabuPlan;
  readonly seed: number;
}

const WORK_PER_SLICE = 1e6;

export function overRelaxationRunner(
  workspace: MatrixWorkspace,
): (task: OverRelaxationTask) => Steps<Outcome> {
  const { arena } = workspace;
  const landscape = workspace.part(newLandscape);
  const { size, lanes, weights, linear, unit } = landscape.image;
  const stride = padded(size);
  const rows = arena.view(weightArrayType(lanes), weights, size * stride);
  const fields = arena.allocate<Float32Array>(Float32Array, stride).fill(0);
  const addRow = (i: number, times: number): void =>
    arena.kernel.addRow(lanes, addressOf(fields), addressOf(rows, i * stride), stride, times);
  for (let i = 0; i < size; i++) addRow(i, 1);
  const rowSums = fields.slice(0, size);
  const mean = rowSums.reduce((sum, rowSum) => sum + rowSum) / size;
  const values = new Float64Array(size);

  /** Returns its work. */
  const sweep = ({ curvature, overshoot, noise }: OverRelaxationTask, random: Random): number => {
    let steps = 0;
    for (let i = 0; i < size; i++) {
      const diagonal = curvature / unit + Math.max(0, 2 * rowSums[i] - mean) / (size - 1);
      const step = overshoot * (0.5 - fields[i] / diagonal - values[i]);
      const value = Math.min(1, Math.max(0, values[i] + step + noise * (random.fraction() - 0.5)));
      if (value === values[i]) continue;
      addRow(i, value - values[i]);
      values[i] = value;
      steps++;
    }
    return 25 * size + steps * (20 + stride / 4);
  };

  return function* (task): Steps<Outcome> {
    const random = new Random(task.seed);
    const costs = arena.doubles(linear, size);
    for (let i = 0; i < size; i++) fields[i] = costs[i] + rowSums[i] / 2;
    values.fill(0.5);
    let work = 0;
    for (let left = task.sweeps, pauseAt = 0; left > 0; left--) {
      work += sweep(task, random);
      if (work < pauseAt) continue;
      pauseAt = work + WORK_PER_SLICE;
      if (yield) break;
    }
    const start = Uint8Array.from(values, Math.round);
    const found = yield* runTabuTask(landscape, {
      ...task.polish,
      start,
      seed: random.seed(),
    });
    return { ...found, work: found.work + work };
  };
}
