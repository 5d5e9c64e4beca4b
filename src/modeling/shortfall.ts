import { excessOf } from "../problem/sparse-rows";
import type { Constraints } from "./constraints";
import { forEachTerm, type Node, valueAt } from "./nodes";

/** Lets 0.1 + 0.2 ≤ 0.3 hold. It is relative to the terms' magnitudes. */
export const ROUNDING_TOLERANCE = 1e-12;
/** For a constraint with reals. It is relative to their terms' magnitudes, or to 1. */
const REAL_TOLERANCE = 1e-6;

/** By how much a constraint is broken, or 0. */
export function shortfall(constraints: Constraints, row: number, atoms: Float64Array): number {
  const { rows, constants, polynomials, qualifiers } = constraints;
  const { start, column, weight } = rows;
  const own = qualifiers.size > 0 ? qualifiers.get(row) : undefined;
  if (own?.when && atoms[own.when.atom] !== own.when.value) return 0;
  if (own?.isSos)
    return excessOf(rows, row, countSet(column.subarray(start[row], start[row + 1]), atoms));
  const polynomial = start[row] === start[row + 1] ? polynomials.get(row) : undefined;
  let value = polynomial ? valueAt(polynomial, atoms) : constants[row];
  for (let k = start[row]; k < start[row + 1]; k++) value += weight[k] * atoms[column[k]];
  const amount = excessOf(rows, row, value);
  return amount === 0 || amount <= toleranceOf(constraints, row, atoms, value) ? 0 : amount;
}

function countSet(members: Int32Array, atoms: Float64Array): number {
  return members.filter((atom) => Math.abs(atoms[atom]) > REAL_TOLERANCE).length;
}

/** Only fractions can have been rounded, so only they and reals earn a row any tolerance. */
function toleranceOf(
  constraints: Constraints,
  row: number,
  atoms: Float64Array,
  value: number,
): number {
  const { rows, constants, polynomials, reals } = constraints;
  const { start, column, weight } = rows;
  const polynomial = start[row] === start[row + 1] ? polynomials.get(row) : undefined;
  let fractions =
    fraction(constants[row], 1) +
    fraction(value < rows.low[row] ? rows.low[row] : rows.high[row], 1);
  let realSize = 0;
  const add = (factor: number, term: number, isReal: boolean): void => {
    fractions += fraction(factor, term);
    if (isReal) realSize = Math.max(1, realSize + Math.abs(factor * term));
  };
  for (let k = start[row]; k < start[row + 1]; k++)
    add(weight[k], atoms[column[k]], reals.size > 0 && reals.has(column[k]));
  if (polynomial) {
    forEachTerm(polynomial, {
      constant: (constant) => add(constant, 1, false),
      atom: (atom, factor) => add(factor, atoms[atom], reals.has(atom)),
      pair: (i, j, factor) => add(factor, atoms[i] * atoms[j], reals.has(i) || reals.has(j)),
      product: (product, factor) => add(factor, valueAt(product, atoms), mentions(product, reals)),
    });
  }
  return ROUNDING_TOLERANCE * fractions + REAL_TOLERANCE * realSize;
}

/** The magnitude of a term, if it is not a product of whole numbers. */
function fraction(a: number, b: number): number {
  return Number.isInteger(a) && Number.isInteger(b) ? 0 : Math.abs(a * b);
}

function mentions(node: Node, atoms: ReadonlySet<number>): boolean {
  let isFound = false;
  if (atoms.size === 0) return false;
  forEachTerm(node, {
    constant: () => {},
    atom: (atom) => {
      isFound ||= atoms.has(atom);
    },
    pair: (first, second) => {
      isFound ||= atoms.has(first) || atoms.has(second);
    },
    product: ({ left, right }) => {
      isFound ||= mentions(left, atoms) || mentions(right, atoms);
    },
  });
  return isFound;
}

/** The total by which the hard constraints are broken, and what the soft ones cost. */
export function totalsAt(
  constraints: Constraints,
  atoms: Float64Array,
): { violation: number; softCost: number } {
  let [violation, softCost] = [0, 0];
  for (let row = 0; row < constraints.length; row++) {
    const amount = shortfall(constraints, row, atoms);
    const weight = amount > 0 ? constraints.qualifiers.get(row)?.weight : undefined;
    if (weight) softCost += weight * amount;
    else violation += amount;
  }
  return { violation, softCost };
}
