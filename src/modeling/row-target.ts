import type { Range } from "../problem/program";
import type { Arithmetic, Decimals } from "../support/arithmetic";
import type { LinearForm } from "./linear-form";
import type { Node } from "./nodes";
import type { Products } from "./products";

/**
 * `low ≤ form ≤ high` in a target's variables. The form has no constant. Every point that its
 * constraint accepts is within `tolerance + error` of the range, but for the rounding of the form.
 */
export interface PlainRow {
  readonly form: LinearForm;
  readonly low: number;
  readonly high: number;
  /** What one step of the row is in the user's terms. */
  readonly unit: number;
  /** Whether its numbers and its variables are all whole. */
  readonly isWhole: boolean;
  /** The user's tolerance, if the row is owed it. */
  readonly tolerance: number;
  /** What rounding has moved the bounds by, at most. Infinite if that is not known to be small. */
  readonly error: number;
  /** Whether it accepts no point that its constraint refuses, either. */
  readonly isExact: boolean;
}

/** What takes a model's constraints as plain rows: a program, a QUBO or a file. */
export interface RowTarget {
  readonly products: Products;
  /** A whole row whose terms can add up to more than this gets smaller numbers, if it can. */
  readonly widestRow: number;
  /** Rows with no more decimal places than these are left unscaled. Negative for none. */
  readonly keptPlaces: number;
  atomOf(atom: number): LinearForm;
  /** A form of atoms in its own variables. */
  formOf(form: LinearForm, decimals: Decimals): LinearForm;
  /** An expression in its own variables and their products. */
  expand(node: Node, decimals: Decimals): LinearForm;
  /** Of a variable or a product. */
  rangeOf(index: number): Range;
  isWhole(form: LinearForm): boolean;
  /** A new variable from 0 to `most`, at least as large as `excess`. */
  addExcess(excess: LinearForm, most: number, isWhole: boolean): LinearForm;
  /** A new binary variable, to be set where the atom is not 0. */
  addFlag(atom: number): LinearForm;
  addRow(row: PlainRow): void;
  /** Worsens the objective. */
  addCost(form: LinearForm, weight: number): void;
}

/** A row of whole numbers that says just what is meant. */
export function exactRow(form: LinearForm, low: number, high: number, unit: number = 1): PlainRow {
  return { form, low, high, unit, isWhole: true, tolerance: 0, error: 0, isExact: true };
}

/** The least and greatest values of a form. */
export function formRange(
  target: Pick<RowTarget, "rangeOf">,
  { constant, indices, weights }: LinearForm,
  arithmetic: Arithmetic<number>,
): Range {
  const withTerm = (sum: number, weight: number, value: number): number =>
    Number.isFinite(sum + value)
      ? arithmetic.plus(sum, arithmetic.times(weight, value))
      : sum + weight * value;
  let [least, most] = [constant, constant];
  indices.forEach((index, k) => {
    const [low, high] = target.rangeOf(index);
    least = withTerm(least, weights[k], weights[k] > 0 ? low : high);
    most = withTerm(most, weights[k], weights[k] > 0 ? high : low);
  });
  return [least, most];
}

/** The most that a form's terms can add up to. `open` stands in for an infinite bound. */
export function formMagnitude(
  target: Pick<RowTarget, "rangeOf">,
  { constant, indices, weights }: LinearForm,
  open: number = Infinity,
): number {
  let magnitude = Math.abs(constant);
  for (let k = 0; k < indices.length; k++) {
    const [low, high] = target.rangeOf(indices[k]);
    const reach = Math.max(-low, high);
    magnitude += Math.abs(weights[k]) * (reach < Infinity ? reach : open);
  }
  return magnitude;
}
