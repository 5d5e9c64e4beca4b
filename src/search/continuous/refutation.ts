// A certificate of infeasibility is a multiplier for each row, by which the rows add up to one that no
// point of the box can meet (Farkas's lemma).
import { type Box, columnBounds, type Program } from "../../problem/program";
import { selectRows } from "../../problem/sparse-rows";
import type { Steps } from "../../support/steps";
import { isBounded } from "../constrained/presolve/limits";
import { openPartOf } from "./convex-problem";
import { BOUND_WORK, dualBound, NO_COST } from "./dual-bound";
import { holdsAtEvenPoint } from "./even-point";
import { propagatedBox } from "./relaxation";
import { type Effort, solveConvex } from "./solve-convex";
import type { Meter } from "./sparse-matrix";

const EFFORT: Effort = { error: 1e-7, firstRounds: 25, mostRounds: 2000, products: 1e8 };
/** Multipliers below these shares of the largest are dropped, if the rest are still a certificate. */
const NOISE_SHARES = [0.3, 0.03, 1e-3, 1e-6, 0];
/** On these grids, multipliers that should cancel often do so exactly. */
const GRIDS = [12, 840];
/** A certificate that leans on all rows gets this many more rounds to single some out. */
const SHARPENING_ROUNDS = 10;

/** Rows that cannot hold together within the variables' bounds. */
export type Conflict = Int32Array;

/** Looks for a proof that not even the linear relaxation has a feasible point. */
export function* refute(program: Program, meter: Meter): Steps<Conflict | undefined> {
  const { rows, lower } = program;
  const entries = rows.column.length + lower.length;
  const own = columnBounds(program, program);
  const box = (yield* propagatedBox(program)) ?? own;
  if (yield* holdsAtEvenPoint(rows, box)) return undefined;
  // Tightened bounds would hide the rows that they came from.
  const part = yield* openPartOf(rows, own);
  let conflict: Conflict | undefined;
  let roundsLeft = SHARPENING_ROUNDS;
  yield* solveConvex(part, EFFORT, meter, function* ({ multipliers, ray }): Steps<boolean> {
    for (const direction of [ray, multipliers]) {
      conflict = (yield* conflictFrom(program, box, part.multipliersAt(direction))) ?? conflict;
      if (conflict && conflict.length < rows.count) return true;
    }
    meter.work += 2 * BOUND_WORK * entries;
    return conflict !== undefined && roundsLeft-- === 0;
  });
  return conflict;
}

/** The rows of a certificate, if `multipliers` are one. `box` holds every feasible point. */
export function* conflictFrom(
  program: Program,
  box: Box,
  multipliers: Float64Array,
): Steps<Conflict | undefined> {
  const certificate = yield* certificateNear(program, box, multipliers);
  if (!certificate) return undefined;
  const largest = largestOf(certificate);
  for (const share of NOISE_SHARES) {
    const support = allRowsOf(program).filter((i) => Math.abs(certificate[i]) > share * largest);
    const few = { ...program, rows: yield* selectRows(program.rows, support) };
    const own = yield* propagatedBox(few);
    const kept = Float64Array.from(support, (row) => certificate[row]);
    if (!own || (yield* certificateNear(few, own, kept))) return support;
  }
  return allRowsOf(program);
}

function* certificateNear(
  { rows }: Program,
  box: Box,
  multipliers: Float64Array,
): Steps<Float64Array | undefined> {
  for (const grid of [0, ...(isBounded(box) ? [] : GRIDS)]) {
    const scale = grid && grid / largestOf(multipliers);
    const near = grid ? multipliers.map((value) => Math.round(value * scale)) : multipliers;
    if ((yield* dualBound(rows, box, NO_COST, near)).safe > 0) return near;
  }
  return undefined;
}

function largestOf(values: Float64Array): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

function allRowsOf({ rows }: Program): Int32Array {
  return new Int32Array(rows.count).map((_, row) => row);
}
