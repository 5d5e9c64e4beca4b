import { FINEST_STEPS, largestOf } from "./constraint-row";
import type { LinearForm } from "./linear-form";
import type { PlainRow } from "./row-target";

/** The steps for weights with no common unit, such as 1 and π. */
export const ROUNDED_GRID: number = 2 ** 16;

/** A constraint on bits in whole numbers: `low ≤ form ≤ high`. */
export interface Row {
  readonly form: LinearForm;
  /** Both lie within the form's reach. */
  readonly low: number;
  readonly high: number;
  /** The least and greatest values that the form can reach. */
  readonly least: number;
  readonly most: number;
}

/** Whether a row's weights must be rounded, so that its penalty lets more pass than it does. */
export function needsRounding({ form, unit, isWhole }: PlainRow): boolean {
  return !isWhole || (unit < 1 && largestOf(form.weights) > FINEST_STEPS);
}

/** A constraint that nothing meets becomes the nearest that can be met. */
export function toRow(row: PlainRow): Row {
  const { form, low, high } = needsRounding(row) ? onGrid(row) : row;
  const least = form.weights.reduce((sum, step) => sum + Math.min(step, 0), 0);
  const most = form.weights.reduce((sum, step) => sum + Math.max(step, 0), 0);
  const inReach = (value: number): number => Math.min(Math.max(value, least), most);
  return {
    form,
    low: inReach(Math.min(low, high)),
    high: inReach(Math.max(low, high)),
    least,
    most,
  };
}

/** The bounds move out by all that rounding can add, so no feasible point is penalised. */
function onGrid({
  form,
  low,
  high,
  tolerance,
  error,
}: PlainRow): Pick<Row, "form" | "low" | "high"> {
  const unit = largestOf(form.weights) / ROUNDED_GRID || 1;
  const weights = form.weights.map((weight) => Math.round(weight / unit));
  const changes = weights.map((step, k) => step - form.weights[k] / unit);
  const room = (tolerance + (error < Infinity ? error : 0)) / unit + 1e-9 * weights.length;
  const fall = changes.reduce((sum, change) => sum + Math.min(change, 0), -room);
  const rise = changes.reduce((sum, change) => sum + Math.max(change, 0), room);
  return {
    form: { ...form, weights },
    low: Math.ceil(low / unit + fall),
    high: Math.floor(high / unit + rise),
  };
}
