import type { Range } from "../problem/program";
import type { Constraint, Qualifiers } from "./constraints";
import { addProduct, combined, FormBuilder, type LinearForm, ONE } from "./linear-form";
import type { Products } from "./products";
import { commonUnit } from "./rows";

/** A row's sum is exact far beyond a coefficient of this size. */
const LARGEST_RELEASE = 2 ** 40;

/** What takes a model's constraints as plain rows: a program, a QUBO or a file. */
export interface RowTarget {
  readonly products: Products;
  atomOf(atom: number): LinearForm;
  rangeOf(form: LinearForm): Range;
  isWhole(form: LinearForm): boolean;
  /** A new variable from 0 to `most`, at least as large as `excess`. It moves by `unit`, if given. */
  addExcess(excess: LinearForm, most: number, unit: number | undefined): LinearForm;
  /** A new binary variable, to be set where `member` is not 0. */
  addFlag(member: LinearForm): LinearForm;
  addRow(form: LinearForm, low: number, high: number): void;
  /** Worsens the objective. */
  addCost(form: LinearForm, weight: number): void;
}

/** Writes a constraint, whose expression is `form`, as rows that always bind. */
export function addAsPlainRows(target: RowTarget, constraint: Constraint, form: LinearForm): void {
  const { low, high, qualifiers } = constraint;
  if (!qualifiers) target.addRow(form, low, high);
  else if (qualifiers.isSos) addSos(target, constraint.form.indices);
  else {
    if (low > -Infinity)
      addSide(
        target,
        combined([
          [ONE, low],
          [form, -1],
        ]),
        qualifiers,
      );
    if (high < Infinity)
      addSide(
        target,
        combined([
          [form, 1],
          [ONE, -high],
        ]),
        qualifiers,
      );
  }
}

/** `excess` must not be above 0. */
function addSide(target: RowTarget, excess: LinearForm, { when, weight }: Qualifiers): void {
  const [least, most] = target.rangeOf(excess);
  if (most <= 0) return;
  const atom = when && target.atomOf(when.atom);
  const isOn =
    atom &&
    (when.value
      ? atom
      : combined([
          [ONE, 1],
          [atom, -1],
        ]));
  const bound = isOn ? released(target, excess, isOn) : excess;
  if (!weight) target.addRow(bound, -Infinity, 0);
  else if (!isOn && least >= 0) target.addCost(bound, weight);
  else {
    const unit = target.isWhole(bound)
      ? commonUnit([...bound.weights, bound.constant].filter(Boolean))
      : undefined;
    const slack = target.addExcess(bound, most, unit);
    target.addRow(
      combined([
        [bound, 1],
        [slack, -1],
      ]),
      -Infinity,
      0,
    );
    target.addCost(slack, weight);
  }
}

/** `excess` where `isOn` is 1, and at most 0 elsewhere. It stays linear if it has a bound. */
function released(target: RowTarget, excess: LinearForm, isOn: LinearForm): LinearForm {
  const [, most] = target.rangeOf(excess);
  if (most <= LARGEST_RELEASE)
    return combined([
      [excess, 1],
      [isOn, most],
      [ONE, -most],
    ]);
  const product = new FormBuilder(target.products.of);
  addProduct(product, excess, isOn, 1);
  return product.build();
}

function addSos(target: RowTarget, atoms: readonly number[]): void {
  const flags = atoms.map((atom): [LinearForm, number] => {
    const member = target.atomOf(atom);
    const [least, most] = target.rangeOf(member);
    const isBinary =
      least === 0 && most === 1 && member.indices.length === 1 && target.isWhole(member);
    if (isBinary) return [member, 1];
    const flag = target.addFlag(member);
    const isOff = combined([
      [ONE, 1],
      [flag, -1],
    ]);
    if (most > 0) target.addRow(released(target, member, isOff), -Infinity, 0);
    if (least < 0) target.addRow(released(target, combined([[member, -1]]), isOff), -Infinity, 0);
    return [flag, 1];
  });
  target.addRow(combined(flags), -Infinity, 1);
}

/** The least and greatest values of a form, given those of its indices. */
export function formRange(
  { constant, indices, weights }: LinearForm,
  rangeOf: (index: number) => Range,
): Range {
  let [least, most] = [constant, constant];
  indices.forEach((index, k) => {
    const [low, high] = rangeOf(index);
    least += weights[k] * (weights[k] > 0 ? low : high);
    most += weights[k] * (weights[k] > 0 ? high : low);
  });
  return [least, most];
}
