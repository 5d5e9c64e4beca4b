import { type Box, type Program, REAL } from "../problem/program";
import { RowsBuilder, type SparseRows } from "../problem/sparse-rows";
import { TermsBuilder } from "../problem/terms-builder";

/** A square is stood in for by the greatest of this many tangents. */
const TANGENTS = 12;
/** A variable with no bound is given tangents as far as this from its other bound, or from 0. */
const OPEN_REACH = 1000;

/** A linear program whose first variables are another's, and which is nowhere dearer than that. */
export interface LinearProgram extends Program {
  /** Its point for one of the other. */
  extend(point: Float64Array): Float64Array;
}

/** Whether a program's rows are linear, and its objective too but for convex squares. */
export function suitsHighs({ first, objective, squares }: Program): boolean {
  return first.length === 0 && objective.couplings.pairs === 0 && squares.every((own) => own >= 0);
}

/** HiGHS takes no squares beside integers, so each becomes a real above its tangents within `box`. */
export function linearProgramOf(program: Program, box: Box): LinearProgram {
  const { rows, squares, objective } = program;
  const size = squares.length;
  const squared = [...squares.keys()].filter((j) => squares[j] > 0);
  if (squared.length === 0) return { ...program, extend: (point) => point };
  const builder = builderWith(rows);
  const terms = new TermsBuilder(size + squared.length);
  terms.addTerms(objective);
  const touches = squared.map((j) => touchingPoints(box.lower[j], box.upper[j]));
  for (const [k, j] of squared.entries()) {
    terms.addLinear(size + k, 1);
    for (const at of touches[k]) {
      builder.add(size + k, 1);
      builder.add(j, -2 * squares[j] * at);
      const height = squares[j] * at * at;
      builder.endRow(-height, Infinity, 1, 0, 8 * Number.EPSILON * height + Number.MIN_VALUE);
    }
  }
  const appended = (own: Float64Array, value: (j: number, k: number) => number): Float64Array =>
    Float64Array.from([...own, ...squared.map(value)]);
  const top = (j: number): number => 2 * squares[j] * Math.max(-box.lower[j], box.upper[j]) ** 2;
  return {
    ...program,
    lower: appended(program.lower, () => 0),
    upper: appended(program.upper, top),
    traits: Int32Array.from([...program.traits, ...squared.map(() => REAL)]),
    squares: new Float64Array(terms.size),
    objective: terms.build(),
    rows: builder.build(),
    extend: (point) =>
      appended(point, (j, k) =>
        Math.max(0, ...touches[k].map((at) => squares[j] * at * (2 * point[j] - at))),
      ),
  };
}

function touchingPoints(lower: number, upper: number): number[] {
  const from = lower > -Infinity ? lower : Math.min(0, upper) - OPEN_REACH;
  const to = upper < Infinity ? upper : Math.max(0, lower) + OPEN_REACH;
  const points = Array.from(
    { length: TANGENTS },
    (_, k) => from + (k * (to - from)) / (TANGENTS - 1),
  );
  return points.filter((at) => at !== 0);
}

/** A builder that has `rows` already. */
export function builderWith(rows: SparseRows): RowsBuilder {
  const builder = new RowsBuilder(rows.count, rows.column.length);
  for (let row = 0; row < rows.count; row++) {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
      builder.add(rows.column[k], rows.weight[k]);
    builder.endRow(rows.low[row], rows.high[row], rows.unit[row], 0, rows.tolerance[row]);
  }
  return builder;
}
