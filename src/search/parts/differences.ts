import { NONE } from "../../kernel/constants";
import { isBinary, isBinaryVariable, type Program, REAL } from "../../problem/program";
import { inSlices, type Steps } from "../../support/steps";

/** Two amounts, a condition, and one more bit that strengthens the row. */
const MOST_ENTRIES = 4;

/** `later ≥ earlier + gap` wherever `bit` is `value`. An amount that is `NONE` counts as 0. */
export interface Difference {
  readonly row: number;
  readonly earlier: number;
  readonly later: number;
  readonly gap: number;
  /** `NONE` if it always holds. */
  readonly bit: number;
  readonly value: number;
  /** Whether the row says nothing else. */
  readonly isWholeRow: boolean;
}

/** The rows that keep times or loads apart, with or without a condition. */
export function* findDifferences(program: Program): Steps<Difference[]> {
  const { count, start, low, high } = program.rows;
  const found: Difference[] = [];
  if (isBinary(program)) return found;
  const read = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      if (start[row + 1] - start[row] > MOST_ENTRIES) continue;
      const above = high[row] < Infinity && differenceIn(program, row, 1, high[row]);
      const below = low[row] > -Infinity && differenceIn(program, row, -1, -low[row]);
      if (above) found.push(above);
      if (below) found.push(below);
    }
  };
  yield* inSlices(count, read, 2 ** 13);
  return found;
}

/** Reads the side `sign·activity ≤ bound`. The heaviest bit is the condition, and any other is taken as 0. */
function differenceIn(
  program: Program,
  row: number,
  sign: number,
  bound: number,
): Difference | undefined {
  const { rows, lower, upper, traits } = program;
  let [earlier, later, bit] = [NONE, NONE, NONE];
  let [unit, bitWeight, bits] = [0, 0, 0];
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const j = rows.column[k];
    const weight = sign * rows.weight[k];
    if (isBinaryVariable(program, j)) {
      bits++;
      if (Math.abs(weight) > Math.abs(bitWeight)) [bit, bitWeight] = [j, weight];
      continue;
    }
    const isTaken = (weight > 0 ? earlier : later) !== NONE;
    if (j >= lower.length || isTaken || (unit !== 0 && Math.abs(weight) !== unit)) return undefined;
    unit = Math.abs(weight);
    if (weight > 0) earlier = j;
    else later = j;
  }
  if (unit === 0) return undefined;
  const gap = (Math.max(bitWeight, 0) - bound) / unit;
  const gapOtherwise = (Math.min(bitWeight, 0) - bound) / unit;
  const leastGap = (later === NONE ? 0 : lower[later]) - (earlier === NONE ? 0 : upper[earlier]);
  const isOneSided = rows.high[row] - rows.low[row] === Infinity;
  return {
    row,
    earlier,
    later,
    gap: (traits[earlier] | traits[later]) & REAL ? gap : Math.ceil(gap),
    bit,
    value: Number(bitWeight > 0),
    isWholeRow: isOneSided && (bits === 0 || (bits === 1 && gapOtherwise <= leastGap)),
  };
}
