// A program may allow more than the user's problem does, so its optimum is only a bound. A run is
// optimal once the user's own numbers give its best solution that cost.
import { gapAt, type Precision } from "../../problem/precision";
import { costAt } from "../../problem/program";
import { compare } from "../../search/candidate";
import { Backtracking } from "../../search/constrained/backtracking";
import { Random, TIE_STREAM } from "../../support/random";
import type { Steps } from "../../support/steps";
import type { Run } from "../run/run";
import type { View } from "../run/view";
import type { Fidelity } from "./origin";
import type { Stage } from "./stage";

/** Rounding may be this share of the least gain. */
const ROUNDING_SHARE = 0.01;
/** Where costs have no unit, the least gain may be this share of the best cost. */
const GAIN_SHARE = 1e-9;
/** Making reals round may cost this share of the cost, or of 1. */
const TIDYING_SHARE = 2e-6;
/** Points that rounding cannot tell from the best are each judged, up to this many in a row. */
const MOST_TIES = 1000;

/** Whether rounding, with this much more error in a cost, is too small to hide a gain. */
export function resolvesGains({ leastGain, costError }: Precision, error: number): boolean {
  return costError + error <= ROUNDING_SHARE * leastGain;
}

/** Whether a search that passes over gains below the least one can prove a cost to be the best. */
function mayPassOverSmallGains(stage: Stage, fidelity: Fidelity, cost: number): boolean {
  const { program, precision } = stage.prepared;
  const error = stage.costError + fidelity.costError;
  if (precision.realGap > 0) return error <= gapAt(program, precision, cost);
  const isFineEnough = precision.unit > 0 || precision.leastGain <= GAIN_SHARE * Math.abs(cost);
  return isFineEnough && resolvesGains(precision, error);
}

/** Whether nothing better than the run's best can lie beyond the limits of unbounded variables. */
function isCovered({ best: { best } }: Run, { coversCostsBelow }: Stage): boolean {
  return (best.violation ? Infinity : best.energy) <= coversCostsBelow;
}

/** Whether a bound on the program's cost proves that the run's best is optimal, or that nothing is feasible. */
export function isProof(run: Run, stage: Stage, fidelity: Fidelity, bound: number): boolean {
  if (bound === -Infinity || !isCovered(run, stage)) return false;
  if (bound === Infinity) return Boolean(run.best.best.violation);
  const { program, precision } = stage.prepared;
  const tidying = Math.min(
    gapAt(program, precision, bound),
    TIDYING_SHARE * Math.max(1, Math.abs(bound)),
  );
  const room = precision.costError + stage.costError + fidelity.costError + tidying;
  const agrees = compare(run.best.best, { energy: bound + room }) <= 0;
  return agrees && mayPassOverSmallGains(stage, fidelity, bound);
}

/**
 * Enters every feasible point that belongs among the best, as far as `work` reaches. Returns whether
 * that proves the run's best optimal, or that nothing is feasible.
 */
export function* enumerate(
  view: View<Float64Array>,
  stage: Stage,
  fidelity: Fidelity,
  work: number,
): Steps<boolean> {
  const { run } = view;
  const { best } = run;
  const { arena, prepared, points, keepsAll } = stage;
  const guide = points.valuesOf(view.bestSolution());
  const { lower, upper, squares, objective } = points.program;
  // The first of equal points is kept, so the seed decides ties by where a complete search starts.
  const random = new Random(run.seed, TIE_STREAM);
  for (let j = 0; j < guide.length && work === Infinity; j++)
    if (upper[j] - lower[j] === 1) guide[j] = lower[j] + random.below(2);
  // From anywhere else, each step of a wide integer towards its best value would be a new solution.
  objective.linear.forEach((cost, j) => {
    if (upper[j] - lower[j] > 1 && squares[j] >= 0 && cost !== 0)
      guide[j] = -cost / (2 * squares[j]);
  });
  const { precision } = prepared;
  const error = precision.costError + stage.costError + fidelity.costError;
  const isSharp =
    precision.unit > 0 && fidelity.costError === 0 && resolvesGains(precision, stage.costError);
  // The least gain holds between this program's points. Presolve may have left the best one out.
  let passesOver = isSharp && best.keep > 1;
  let [ties, hasRefused] = [0, false];
  const isComplete = yield* new Backtracking(arena, prepared).enumerate(guide, work, {
    cutoff: () => (passesOver ? best.cutoff - precision.leastGain : best.cutoff + error),
    visit(values: Float64Array): void {
      const before = best.cutoff;
      view.enter(values, points.size > 0 ? "enumeration" : "presolve");
      const isCounted = best.cutoff <= costAt(points.program, values) + error;
      hasRefused ||= !isCounted;
      ties = best.cutoff < before ? 0 : ties + Number(isCounted);
      passesOver ||= isCounted && (isSharp || ties > MOST_TIES);
    },
  });
  // Presolve chose among the best points by the program's numbers, which may not be the user's.
  const rowsHold = keepsAll || fidelity.areRowsExact || !hasRefused;
  const costsHold = passesOver
    ? isSharp || mayPassOverSmallGains(stage, fidelity, best.best.energy)
    : keepsAll || fidelity.costError <= GAIN_SHARE * Math.abs(best.best.energy);
  if (isComplete && keepsAll && (isSharp || !passesOver)) view.claimList();
  return (
    isComplete && rowsHold && (costsHold || Boolean(best.best.violation)) && isCovered(run, stage)
  );
}
