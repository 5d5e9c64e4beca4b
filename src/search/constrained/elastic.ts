import {
  COMPUTED,
  columnBounds,
  isRealColumn,
  type Program,
  REAL,
  withProducts,
} from "../../problem/program";
import { activityOf, EXACT_BELOW, RowsBuilder } from "../../problem/sparse-rows";
import { TermsBuilder } from "../../problem/terms-builder";

/**
 * A program with finite bounds in which some rows may be broken, and whose objective is the total by
 * which they are. Each side of such a row gets a computed variable, after the program's own.
 */
export function elasticProgram(program: Program, isElastic: (row: number) => boolean): Program {
  const { rows } = program;
  const { start, column, weight, low, high, unit, penalty, tolerance } = rows;
  const size = program.lower.length;
  const box = columnBounds(program, program);
  const sides: { row: number; sign: number; most: number; isWhole: boolean }[] = [];
  for (let row = 0; row < rows.count; row++) {
    if (!isElastic(row)) continue;
    let [least, most, isWhole] = [0, 0, tolerance[row] === 0];
    for (let k = start[row]; k < start[row + 1]; k++) {
      least += weight[k] * (weight[k] > 0 ? box.lower : box.upper)[column[k]];
      most += weight[k] * (weight[k] > 0 ? box.upper : box.lower)[column[k]];
      isWhole &&= !isRealColumn(program, column[k]);
    }
    if (least < low[row]) sides.push({ row, sign: 1, most: low[row] - least, isWhole });
    if (most > high[row]) sides.push({ row, sign: -1, most: most - high[row], isWhole });
  }
  const moved = (j: number): number => (j < size ? j : j + sides.length);
  const builder = new RowsBuilder(rows.count + sides.length, column.length);
  const copyEntries = (row: number): void => {
    for (let k = start[row]; k < start[row + 1]; k++) builder.add(moved(column[k]), weight[k]);
  };
  for (let row = 0; row < rows.count; row++) {
    if (isElastic(row)) continue;
    copyEntries(row);
    builder.endRow(low[row], high[row], unit[row], penalty[row], tolerance[row]);
  }
  const objective = new TermsBuilder(size + sides.length);
  sides.forEach(({ row, sign }, k) => {
    copyEntries(row);
    builder.add(size + k, sign);
    const [from, to] = sign > 0 ? [low[row], Infinity] : [-Infinity, high[row]];
    builder.endRow(from, to, unit[row], 0, tolerance[row]);
    objective.addLinear(size + k, unit[row]);
  });
  const [lower, upper] = [0, 1].map(() => new Float64Array(size + sides.length));
  const traits = new Int32Array(size + sides.length);
  lower.set(program.lower);
  upper.set(program.upper);
  traits.set(program.traits);
  sides.forEach(({ most, isWhole }, k) => {
    upper[size + k] = Math.min(Math.ceil(most), EXACT_BELOW);
    traits[size + k] = isWhole ? COMPUTED : COMPUTED + REAL;
  });
  return {
    lower,
    upper,
    traits,
    objective: objective.build(),
    squares: new Float64Array(lower.length),
    rows: builder.build(),
    first: program.first.map(moved),
    second: program.second.map(moved),
  };
}

/** A program whose rows are widened just so far that `values` meets them. */
export function widenedTo(program: Program, values: Float64Array): Program {
  const { rows } = program;
  const columns = withProducts(program, values);
  const activities = rows.low.map((_, row) => activityOf(rows, row, columns));
  const low = rows.low.map((bound, row) => Math.min(bound, activities[row]));
  const high = rows.high.map((bound, row) => Math.max(bound, activities[row]));
  return { ...program, rows: { ...rows, low, high } };
}
