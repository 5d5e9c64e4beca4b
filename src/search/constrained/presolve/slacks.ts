import { isRealColumn, type Program } from "../../../problem/program";
import { activityOf, EXACT_BELOW, rowsPerSlice } from "../../../problem/sparse-rows";
import { inSlices, type Steps } from "../../../support/steps";
import { columnUses } from "../row-roles";
import type { Bounds } from "./bounds";

/**
 * Variables that stand in one equality alone, cost the same for each of its steps, and together
 * make up every whole number in a range: an integer slack, or its bits.
 */
export interface Slack {
  readonly row: number;
  /** The variables' places among the rows' entries, the lightest first. */
  readonly entries: number[];
  /** The least and greatest sum that they can make. */
  readonly least: number;
  readonly most: number;
  readonly costPerStep: number;
}

export function* findSlacks(program: Program, bounds: Bounds): Steps<Slack[]> {
  const { rows, objective, squares } = program;
  const { start, column, weight } = rows;
  const { lower, upper } = bounds;
  const uses = columnUses(program);
  const slacks: Slack[] = [];
  const isAlone = (j: number): boolean =>
    j < objective.size &&
    uses[j] === 1 &&
    lower[j] < upper[j] &&
    squares[j] === 0 &&
    objective.couplings.rowMagnitudes[j] === 0;
  const examine = (row: number): void => {
    const alone: number[] = [];
    let hasProducts = false;
    let magnitude = Math.abs(bounds.low[row]);
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (!Number.isInteger(weight[k]) || isRealColumn(program, column[k])) return;
      hasProducts ||= column[k] >= objective.size;
      if (isAlone(column[k])) alone.push(k);
      magnitude += Math.abs(weight[k]) * Math.max(-lower[column[k]], upper[column[k]]);
    }
    if (rows.tolerance[row] > 0 || !(magnitude < 2 * EXACT_BELOW)) return;
    const rangeOf = (k: number): number => upper[column[k]] - lower[column[k]];
    const costOf = (k: number): number => objective.linear[column[k]] / weight[k];
    alone.sort((a, b) => Math.abs(weight[a]) - Math.abs(weight[b]) || rangeOf(b) - rangeOf(a));
    const entries: number[] = [];
    let [least, reach] = [0, 0];
    for (const k of alone) {
      if (Math.abs(weight[k]) > reach + 1 || costOf(k) !== costOf(alone[0])) continue;
      entries.push(k);
      least += weight[k] * (weight[k] > 0 ? lower : upper)[column[k]];
      reach += Math.abs(weight[k]) * rangeOf(k);
    }
    // One-hot rows are worth more as they are.
    const isOneHot = reach === entries.length && bounds.low[row] === 1;
    if (reach <= 1 || isOneHot || (hasProducts && costOf(alone[0]) !== 0)) return;
    slacks.push({ row, entries, least, most: least + reach, costPerStep: costOf(alone[0]) });
  };
  const examineAll = (from: number, to: number): void => {
    for (let row = from; row < to; row++) if (bounds.low[row] === bounds.high[row]) examine(row);
  };
  yield* inSlices(rows.count, examineAll, rowsPerSlice(rows));
  return slacks;
}

/** Sets a slack's variables, which must be 0 in `columns`, to suit the rest of its row. */
export function fillSlack(
  { rows }: Program,
  { lower, upper }: Bounds,
  slack: Slack,
  columns: Float64Array,
): void {
  let rest = Math.max(0, rows.low[slack.row] - activityOf(rows, slack.row, columns) - slack.least);
  for (const k of slack.entries.toReversed()) {
    const [j, step] = [rows.column[k], Math.abs(rows.weight[k])];
    const taken = Math.min(upper[j] - lower[j], Math.floor(rest / step));
    columns[j] = rows.weight[k] > 0 ? lower[j] + taken : upper[j] - taken;
    rest -= taken * step;
  }
}
