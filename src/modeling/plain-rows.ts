import { Decimals, DOUBLES } from "../support/arithmetic";
import { multiplyDecimals } from "../support/decimal";
import { ROUNDED_SHARE } from "../support/exact-number";
import { rowOf } from "./constraint-row";
import type { Constraint, Qualifiers } from "./constraints";
import type { Definition } from "./definition";
import {
  addProduct,
  combined,
  complementOf,
  FormBuilder,
  type LinearForm,
  signed,
} from "./linear-form";
import { exactRow, formMagnitude, formRange, type PlainRow, type RowTarget } from "./row-target";

/** A condition on a row that can be broken by more than this becomes a product. */
const LARGEST_RELEASE = 2 ** 40;

/** Writes a constraint as rows that always bind. */
export function addAsPlainRows(
  target: RowTarget,
  definition: Definition,
  constraint: Constraint,
): void {
  const { qualifiers } = constraint;
  if (qualifiers?.isSos) addSos(target, definition, constraint.form.indices);
  else if (!qualifiers) target.addRow(rowOf(target, definition, constraint));
  else
    for (const side of sidesOf(rowOf(target, definition, constraint)))
      addSide(target, side, qualifiers);
}

/** A row as one or two that have only a high bound. */
function sidesOf(row: PlainRow): PlainRow[] {
  const below = { ...row, form: signed(row.form, -1), low: -Infinity, high: 0 - row.low };
  return [below, { ...row, low: -Infinity }].filter(({ high }) => high < Infinity);
}

function addSide(target: RowTarget, side: PlainRow, { when, weight }: Qualifiers): void {
  const { least, most } = excessRange(target, side);
  if (most <= 0) return;
  const atom = when && target.atomOf(when.atom);
  const row = atom ? released(target, side, when.value ? atom : complementOf(atom)) : side;
  if (!weight) {
    target.addRow(row);
    return;
  }
  const excess = { ...row.form, constant: -row.high };
  const cost = multiplyDecimals(weight, row.unit);
  if (!atom && least >= 0) target.addCost(excess, cost);
  else {
    const slack = target.addExcess(excess, most, row.isWhole);
    target.addRow({
      ...row,
      form: combined([
        [row.form, 1],
        [slack, -1],
      ]),
    });
    target.addCost(slack, cost);
  }
}

/** How far above its bound a side can be. `most` is never too small. */
function excessRange(target: RowTarget, { form, high }: PlainRow): { least: number; most: number } {
  const decimals = new Decimals();
  const excess = { ...form, constant: -high };
  const [least, most] = formRange(target, excess, decimals);
  if (decimals.isExact || most <= 0) return { least, most };
  const error = form.indices.length * ROUNDED_SHARE * formMagnitude(target, excess, 0);
  // A round number keeps the sums that it enters exact.
  const rounded = Number((1.001 * (most + error)).toPrecision(4));
  return { least, most: most < 1 ? rounded : Math.ceil(rounded) };
}

/** A side that binds only where `isOn` is 1. It stays linear if its excess has a bound. */
function released(target: RowTarget, side: PlainRow, isOn: LinearForm): PlainRow {
  const { most } = excessRange(target, side);
  const excess = { ...side.form, constant: -side.high };
  const decimals = new Decimals();
  const sum = new FormBuilder(decimals, target.products.of);
  const isLinear = most * Math.min(1, side.unit) <= LARGEST_RELEASE;
  if (!isLinear) addProduct(sum, excess, isOn, 1);
  const { constant, indices, weights } = isLinear
    ? combined(
        [
          [excess, 1],
          [complementOf(isOn), -most],
        ],
        decimals,
      )
    : sum.build();
  const row = { ...side, form: { constant: 0, indices, weights }, high: 0 - constant };
  if (decimals.isExact) return row;
  // Only the bound and the condition's own weight have been added to.
  const own = side.form.weights[side.form.indices.indexOf(isOn.indices[0])] ?? 0;
  const added = (isLinear ? most : 0) + Math.abs(side.high) + Math.abs(own);
  return { ...row, error: side.error + Number.EPSILON * added, isExact: false };
}

function addSos(target: RowTarget, definition: Definition, atoms: readonly number[]): void {
  const flags = atoms.map((atom): [LinearForm, number] => {
    const member = target.atomOf(atom);
    const [least, most] = formRange(target, member, DOUBLES);
    const isReal = definition.reals.has(atom);
    if (least === 0 && most === 1 && member.indices.length === 1 && !isReal) return [member, 1];
    const flag = target.addFlag(atom);
    const form = { constant: 0, indices: [atom], weights: [1] };
    const qualifiers = { isSos: true };
    const isZero = { name: "", form, qualifiers, low: 0, high: 0, places: 0, hasReals: isReal };
    for (const side of sidesOf(rowOf(target, definition, isZero)).reverse())
      if (excessRange(target, side).most > 0)
        target.addRow(released(target, side, complementOf(flag)));
    return [flag, 1];
  });
  target.addRow(exactRow(combined(flags), -Infinity, 1));
}
