import type { Expression } from "../../modeling/expression";
import type { Column, FlatModel, Row } from "./flat-model";
import { quotientOf } from "./numbers";

/**
 * An expression that is negative only between 0 and `edge`. As a constraint it makes `x`
 * semi-continuous, and adds no variable to those that the file has.
 */
export function outsideGap(x: Expression, edge: number): Expression {
  // Without the scale, a narrow gap would lie within a row's tolerance.
  const scale = Number(`1e${Math.max(0, Math.ceil(-Math.log10(Math.abs(edge))))}`);
  return x.times(x.minus(edge)).times(scale);
}

/**
 * Replaces each row that `outsideGap` made, since HiGHS reads no products in rows. A column with
 * both bounds gets a switch and two linear rows. One with no upper bound is marked `isSemi`.
 */
export function withLinearGaps(model: FlatModel): FlatModel & { columns: readonly SemiColumn[] } {
  const columns: SemiColumn[] = [...model.columns];
  const rows = model.rows.flatMap((row): Row[] => {
    const gap = gapIn(row, columns);
    if (!gap) return [row];
    const { column, edge, far } = gap;
    if (far === Infinity) {
      columns[column] = { ...columns[column], range: [edge, far], isSemi: true };
      return [];
    }
    const isOn = columns.push({ name: `${columns[column].name}_on` }) - 1;
    const side = (suffix: string, bound: number, low: number, high: number): Row => ({
      ...row,
      name: `${row.name}_${suffix}`,
      form: { ...row.form, indices: [column, isOn], weights: [1, -bound] },
      products: [],
      low,
      high,
    });
    return [
      side("min", Math.min(edge, far), 0, Infinity),
      side("max", Math.max(edge, far), -Infinity, 0),
    ];
  });
  if (columns.length === model.columns.length) return { ...model, columns, rows };
  const linear = new Float64Array(columns.length);
  linear.set(model.linear);
  return { ...model, columns, rows, linear };
}

/** With `isSemi`, the column may be 0 as well as in its range. */
export interface SemiColumn extends Column {
  readonly isSemi?: boolean;
}

/** What the row says, if it is that a column is 0 or lies between `edge` and its bound `far`. */
function gapIn(
  { form, products, low, high }: Row,
  columns: readonly Column[],
): { column: number; edge: number; far: number } | undefined {
  if (low !== 0 || high !== Infinity || products.length !== 1 || form.indices.length !== 1)
    return undefined;
  const [[column], [{ factors, weight }]] = [form.indices, products];
  const { range } = columns[column];
  if (!range || weight <= 0 || factors.some((factor) => factor !== column)) return undefined;
  const edge = quotientOf(-form.weights[0], weight).value;
  const [near, far] = edge > 0 ? range : [range[1], range[0]];
  return near === 0 && far !== -Infinity ? { column, edge, far } : undefined;
}
