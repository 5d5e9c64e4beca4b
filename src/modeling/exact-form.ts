import { EXACT, ExactNumber } from "../support/exact-number";
import type { LinearForm } from "./linear-form";
import type { Node } from "./nodes";
import { forEachTerm } from "./term-walk";

/** A linear form whose numbers may have more digits than a double holds. */
export interface ExactForm {
  readonly constant: ExactNumber;
  readonly indices: readonly number[];
  readonly weights: readonly ExactNumber[];
}

/** A linear expression in terms of its atoms, without those that are sure to cancel. */
export function mergedExactly(node: Node): ExactForm {
  let constant = ExactNumber.of(0);
  const sums = new Map<number, ExactNumber>();
  forEachTerm(node, EXACT, {
    constant(value: ExactNumber): void {
      constant = constant.plus(value);
    },
    atom: (atom, weight) => sums.set(atom, sums.get(atom)?.plus(weight) ?? weight),
  });
  const terms = [...sums].filter(([, { digits, error }]) => digits !== 0n || error > 0);
  return {
    constant,
    indices: terms.map(([atom]) => atom),
    weights: terms.map(([, weight]) => weight),
  };
}

export function exactFormOf({ constant, indices, weights }: LinearForm): ExactForm {
  return { constant: EXACT.of(constant), indices, weights: weights.map(EXACT.of) };
}

/** The same form in the nearest doubles. */
export function nearestForm({ constant, indices, weights }: ExactForm): LinearForm {
  const nearest = weights.map((weight) => weight.toNumber());
  return {
    constant: constant.toNumber(),
    indices: indices.filter((_, k) => nearest[k] !== 0),
    weights: nearest.filter((weight) => weight !== 0),
  };
}
