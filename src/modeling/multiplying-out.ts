import { type Arithmetic, DOUBLES } from "../support/arithmetic";
import { badValue } from "../support/errors";
import { LIMITS } from "../support/limits";
import {
  addConstant,
  addForm,
  addProduct,
  FormBuilder,
  type LinearForm,
  type TermSink,
} from "./linear-form";
import { onceForEachFactor } from "./node-values";
import type { Node } from "./nodes";
import { forEachTerm } from "./term-walk";

const MOST_PAIRS = LIMITS.denseVariables ** 2;

/** Multiplies an expression out, with each atom replaced by its form in `atoms`. */
export function addExpression(
  sink: TermSink,
  root: Node,
  atoms: readonly LinearForm[],
  productOf: (i: number, j: number) => number,
): void {
  const { arithmetic = DOUBLES } = sink;
  const formOf = onceForEachFactor((factor): LinearForm => {
    const sum = new FormBuilder(arithmetic, productOf);
    addTo(sum, factor);
    return sum.build();
  });
  const addTo = (sum: TermSink, node: Node): void =>
    forEachTerm(node, arithmetic, {
      constant: (value) => addConstant(sum, value),
      atom: (atom, weight) => addForm(sum, atoms[atom], weight),
      pair: (first, second, weight) => addProduct(sum, atoms[first], atoms[second], weight),
      product(product, weight): void {
        const [a, b] = [formOf(product.left, product), formOf(product.right, product)];
        const pairs = a.indices.length * b.indices.length;
        if (pairs > MOST_PAIRS) {
          const where = "The number of terms of a product, multiplied out,";
          throw badValue("LIMIT_EXCEEDED", where, pairs, `at most ${MOST_PAIRS}`);
        }
        addProduct(sum, a, b, weight);
      },
    });
  addTo(sink, root);
}

/** An expression as a form, in which each product has an index of its own. */
export function multipliedOut(
  node: Node,
  atoms: readonly LinearForm[],
  productOf: (i: number, j: number) => number,
  arithmetic: Arithmetic<number>,
): LinearForm {
  const sum = new FormBuilder(arithmetic, productOf);
  addExpression(sum, node, atoms, productOf);
  return sum.build();
}
