import { type Box, columnBounds, type Program, REAL } from "../../problem/program";
import { TermsBuilder } from "../../problem/terms-builder";
import type { Steps } from "../../support/steps";
import { Bounds } from "../constrained/presolve/bounds";
import { isBounded } from "../constrained/presolve/limits";
import { type Costs, openPartOf } from "./convex-problem";
import { curvatureFloor } from "./convexity";
import { BOUND_WORK, type DualBound, dualBound, type Minorant, NO_BOUND } from "./dual-bound";
import { beforeRounding, type CostRounding, tangentMinorant, termwiseMinorant } from "./minorants";
import { type Effort, solveConvex } from "./solve-convex";
import type { Meter } from "./sparse-matrix";

const EFFORT: Effort = { error: 1e-10, firstRounds: 10, mostRounds: 5000, products: 1e8 };
/** With more pairs than these, an objective is not examined for convexity. */
const MOST_PAIRS = 4e6;
/** Each variable with no bound is made this much cheaper towards that side, as a share of its cost. */
const TILT = 1e-7;
/** Smaller multipliers leave a variable with no bound some of its cost. */
const SHRINKINGS = [1e-9, 1e-6, 1e-3, 0.1];

/** The bounds of every column, as far as the rows tighten them with no feasible point lost. */
export function* propagatedBox(program: Program): Steps<Box | undefined> {
  const bounds = new Bounds(program);
  yield* bounds.tighten(true);
  return bounds.isEmpty ? undefined : bounds;
}

/** `box` for the integers alone. A real's tightened bounds lie just outside its rows, and slow a solver down. */
export function solvingBox(program: Program, box: Box): Box {
  const own = columnBounds(program, program);
  const [lower, upper] = (["lower", "upper"] as const).map((side) =>
    box[side].map((bound, j) => (program.traits[j] & REAL ? own[side][j] : bound)),
  );
  return { lower, upper };
}

/** No point of a program costs less, whatever its rows say. */
export function* boxBound(
  program: Program,
  roundings: readonly CostRounding[] = [],
): Steps<number> {
  const minorant = beforeRounding(yield* termwiseMinorant(program, program), roundings);
  return (yield* dualBound(program.rows, program, minorant, new Float64Array(0))).safe;
}

/** `dualBound`, for multipliers that may be too large by their rounding where `box` has open sides. */
export function* bestDualBound(
  { rows }: Pick<Program, "rows">,
  box: Box,
  minorant: Minorant,
  multipliers: Float64Array,
): Steps<DualBound> {
  let bound = yield* dualBound(rows, box, minorant, multipliers);
  for (const share of bound === NO_BOUND && !isBounded(box) ? SHRINKINGS : []) {
    const smaller = multipliers.map((multiplier) => multiplier * (1 - share));
    bound = yield* dualBound(rows, box, minorant, smaller);
    if (bound !== NO_BOUND) break;
  }
  return bound;
}

/**
 * The costs to solve with, so that the multipliers leave each variable with an open side a reduced
 * cost of the right sign, which rounding cannot change.
 */
export function tiltedCosts({ linear, squares }: Minorant, { lower, upper }: Box): Float64Array {
  const least = linear.reduce((min, cost) => Math.min(min, Math.abs(cost) || min), Infinity);
  return linear.map((cost, j) => {
    const direction = Number(upper[j] === Infinity) - Number(lower[j] === -Infinity);
    const size = Math.abs(cost) || (least < Infinity ? least : 0);
    return squares[j] > 0 ? cost : cost - direction * TILT * size;
  });
}

/**
 * Solves a program's continuous relaxation, and tells `onBound` of each bound on the way. Products in
 * rows count as variables of their own, and those in an objective that is not convex by their least value.
 */
export function* relax(
  program: Program,
  roundings: readonly CostRounding[],
  meter: Meter,
  onBound: (bound: DualBound) => void,
): Steps<void> {
  const { rows, objective, lower } = program;
  const entries = rows.column.length + lower.length + 2 * objective.couplings.pairs;
  const box = yield* propagatedBox(program);
  if (!box) return;
  const floor = yield* floorOf(program, meter);
  const termwise = yield* termwiseMinorant(program, box);
  if (!floor && !Number.isFinite(termwise.constant)) return;
  const linear = tiltedCosts(termwise, box);
  const { couplings } = floor ? objective : new TermsBuilder(linear.length).build();
  const costs: Costs = {
    objective: { ...objective, linear, couplings },
    squares: program.squares.map((square) => Math.max(0, square)),
  };
  const part = yield* openPartOf(rows, solvingBox(program, box), costs);
  yield* solveConvex(part, EFFORT, meter, function* ({ values, multipliers }): Steps<boolean> {
    const minorant = floor
      ? yield* tangentMinorant(program, floor, part.pointAt(values))
      : termwise;
    const lowered = beforeRounding(minorant, roundings);
    onBound(yield* bestDualBound(program, box, lowered, part.multipliersAt(multipliers)));
    meter.work += 2 * BOUND_WORK * entries;
    return false;
  });
}

/** Nothing, unless the objective has pairs and is convex in their variables. */
function* floorOf(program: Program, meter: Meter): Steps<Float64Array | undefined> {
  const { objective, squares, rows } = program;
  const { pairs, rowMagnitudes } = objective.couplings;
  if (pairs === 0 || pairs > MOST_PAIRS || squares.some((own, j) => own <= 0 && rowMagnitudes[j]))
    return undefined;
  const open = { lower: squares.map(() => 0), upper: squares.map(() => 1) };
  const noRows = { ...rows, count: 0, start: new Int32Array(1), column: new Int32Array(0) };
  return yield* curvatureFloor(yield* openPartOf(noRows, open, program), meter);
}
