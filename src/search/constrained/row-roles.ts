import { NONE } from "../../kernel/constants";
import type { RowRoles } from "../../kernel/program-image";
import { COMPUTED, type Program, REAL } from "../../problem/program";
import { rowsPerSlice } from "../../problem/sparse-rows";
import { inSlices, type Steps } from "../../support/steps";

/** A permutation's table of cells may have this many for each variable. */
const CELLS_PER_VARIABLE = 4;
/** A bin is open to at least this share of the groups. */
const LEAST_SHARE_IN_BIN = 0.25;

/** Finds the one-hot rows, the rows that cross them, and the variables that an equality defines. */
export function* findRowRoles(program: Program): Steps<RowRoles> {
  const { rows, lower, upper, traits } = program;
  const { count, start, column, weight, low, high } = rows;
  const size = lower.length;
  const group = new Int32Array(size).fill(NONE);
  const cross = new Int32Array(size).fill(NONE);
  const cellOffset = new Int32Array(count);
  const eachRow = (visit: (row: number) => void): Steps<void> =>
    inSlices(
      count,
      (from, to) => {
        for (let row = from; row < to; row++) visit(row);
      },
      rowsPerSlice(rows),
    );
  /** Gives a row that allows one of its binary variables the role, if none of them has it yet. */
  const claim = (role: Int32Array, row: number): boolean => {
    if (high[row] !== 1 || start[row] === start[row + 1]) return false;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const j = column[k];
      const isFree =
        role[j] === NONE && (role === group || (group[j] !== NONE && group[j] !== row));
      if (!isFree || weight[k] !== 1 || lower[j] !== 0 || upper[j] !== 1 || traits[j] !== 0)
        return false;
    }
    for (let k = start[row]; k < start[row + 1]; k++) role[column[k]] = row;
    return true;
  };
  /** The same for a row with one variable from each of several groups, whatever else it has. */
  const lastBinOf = new Int32Array(count).fill(NONE);
  const claimBin = (row: number): boolean => {
    let members = 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const own = group[column[k]] ?? NONE;
      if (own === NONE) continue;
      if (lastBinOf[own] === row || cross[column[k]] !== NONE) return false;
      lastBinOf[own] = row;
      members++;
    }
    if (members < LEAST_SHARE_IN_BIN * groups.length) return false;
    for (let k = start[row]; k < start[row + 1]; k++)
      if ((group[column[k]] ?? NONE) !== NONE) cross[column[k]] = row;
    return true;
  };
  const groups: number[] = [];
  let crosses = 0;
  yield* eachRow((row) => {
    if (low[row] === 1 && claim(group, row)) groups.push(row);
  });
  yield* eachRow((row) => {
    if (groups.length > 0 && claim(cross, row)) cellOffset[row] = crosses++;
  });
  const countIn = (role: Int32Array): number =>
    role.reduce((sum, row) => sum + Number(row !== NONE), 0);
  const areCrossesExclusive =
    2 * countIn(cross) >= countIn(group) && groups.length * crosses <= CELLS_PER_VARIABLE * size;
  if (!areCrossesExclusive) {
    cross.fill(NONE);
    crosses = 0;
    yield* eachRow((row) => {
      if (claimBin(row)) cellOffset[row] = crosses++;
    });
  }
  if (groups.length * crosses > CELLS_PER_VARIABLE * size) {
    cross.fill(NONE);
    crosses = 0;
  }
  const cells = new Int32Array(groups.length * crosses).fill(NONE);
  for (const [place, row] of groups.entries()) cellOffset[row] = place * crosses;
  for (let j = 0; j < size; j++)
    if (cross[j] !== NONE) cells[cellOffset[group[j]] + cellOffset[cross[j]]] = j;

  const uses = columnUses(program);
  const definedEntry = new Int32Array(count).fill(NONE);
  const isDefined = new Int32Array(size);
  const define = (row: number, suits: (j: number, k: number) => boolean): boolean => {
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (column[k] >= size || isDefined[column[k]] || !suits(column[k], k)) continue;
      definedEntry[row] = k;
      isDefined[column[k]] = 1;
      return true;
    }
    return false;
  };
  const isComputed = (j: number): boolean => (traits[j] & COMPUTED) !== 0 && lower[j] < upper[j];
  const isLone = (j: number, k: number): boolean =>
    uses[j] === 1 && upper[j] - lower[j] > 1 && Math.abs(weight[k]) === 1 && !(traits[j] & REAL);
  yield* eachRow((row) => {
    if (!define(row, isComputed) && low[row] === high[row]) define(row, isLone);
  });
  return {
    group,
    cross,
    areCrossesExclusive,
    cellOffset,
    cells,
    definedEntry,
    isDefined,
    bottleneck: bottleneckOf(program, uses),
  };
}

/** Of the variables whose cost pushes them against all their rows, the one that has the most rows. */
function bottleneckOf(program: Program, uses: Int32Array): number {
  const { rows, lower, upper, squares, objective } = program;
  const { linear, couplings } = objective;
  const isLimit = linear.map((cost, j) =>
    Number(
      cost !== 0 &&
        uses[j] > 1 &&
        upper[j] - lower[j] > 1 &&
        !squares[j] &&
        !couplings.rowMagnitudes[j],
    ),
  );
  if (!isLimit.includes(1)) return NONE;
  for (const factors of [program.first, program.second]) for (const j of factors) isLimit[j] = 0;
  for (let row = 0; row < rows.count; row++) {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const j = rows.column[k];
      if (!isLimit[j]) continue;
      if (Number.isFinite(linear[j] * rows.weight[k] > 0 ? rows.high[row] : rows.low[row]))
        isLimit[j] = 0;
    }
  }
  return isLimit.reduce((best, own, j) => (own && !(uses[best] >= uses[j]) ? j : best), NONE);
}

/** The number of rows and products that each column is in. */
export function columnUses({ rows, lower, first, second }: Program): Int32Array {
  const uses = new Int32Array(lower.length + first.length);
  for (const columns of [rows.column, first, second]) {
    for (let k = 0; k < columns.length; k++) uses[columns[k]]++;
  }
  return uses;
}
