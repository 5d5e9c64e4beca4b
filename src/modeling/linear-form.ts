import { badValue } from "../support/errors";
import { LIMITS } from "../support/limits";
import { forEachTerm, type Node } from "./nodes";

/** `constant + Σ weights[k]·v[indices[k]]`, with each index once. */
export interface LinearForm {
  readonly constant: number;
  readonly indices: readonly number[];
  readonly weights: readonly number[];
}

const MOST_PAIRS = LIMITS.denseVariables ** 2;

/** For each atom, one more than its place in the form being made. All 0 between calls. */
let places: Int32Array = new Int32Array(0);

/** A linear expression in terms of its atoms, without those that cancel. */
export function linearForm(node: Node): LinearForm {
  let constant = 0;
  const indices: number[] = [];
  const weights: number[] = [];
  forEachTerm(node, {
    constant(value: number): void {
      constant += value;
    },
    atom(atom: number, weight: number): void {
      if (atom >= places.length) {
        const grown = new Int32Array(2 * atom + 64);
        grown.set(places);
        places = grown;
      }
      if (places[atom] > 0) weights[places[atom] - 1] += weight;
      else {
        places[atom] = indices.push(atom);
        weights.push(weight);
      }
    },
  });
  for (const atom of indices) places[atom] = 0;
  if (!weights.includes(0)) return { constant, indices, weights };
  return {
    constant,
    indices: indices.filter((_, k) => weights[k] !== 0),
    weights: weights.filter((weight) => weight !== 0),
  };
}

/** The same form in new variables, given each old variable's form in them. None may overlap. */
export function substitute(form: LinearForm, parts: readonly LinearForm[]): LinearForm {
  let { constant } = form;
  const indices: number[] = [];
  const weights: number[] = [];
  form.indices.forEach((index, k) => {
    const part = parts[index];
    constant += form.weights[k] * part.constant;
    indices.push(...part.indices);
    for (const weight of part.weights) weights.push(form.weights[k] * weight);
  });
  return { constant, indices, weights };
}

export function formValue(form: LinearForm, values: ArrayLike<number>): number {
  return form.indices.reduce((sum, i, k) => sum + form.weights[k] * values[i], form.constant);
}

/** Where multiplied-out terms go. */
export interface TermSink {
  offset: number;
  addLinear(i: number, weight: number): void;
  add(i: number, j: number, weight: number): void;
}

export function addForm(sink: TermSink, form: LinearForm, weight: number): void {
  sink.offset += weight * form.constant;
  for (let k = 0; k < form.indices.length; k++) {
    sink.addLinear(form.indices[k], weight * form.weights[k]);
  }
}

export function addProduct(sink: TermSink, a: LinearForm, b: LinearForm, weight: number): void {
  if (b.constant !== 0) addForm(sink, a, weight * b.constant);
  if (a.constant !== 0) addForm(sink, { ...b, constant: 0 }, weight * a.constant);
  for (let k = 0; k < a.indices.length; k++) {
    const factor = weight * a.weights[k];
    for (let l = 0; l < b.indices.length; l++) {
      sink.add(a.indices[k], b.indices[l], factor * b.weights[l]);
    }
  }
}

/** The sum of multiples of forms. */
export function combined(parts: readonly (readonly [LinearForm, number])[]): LinearForm {
  const sum = new FormBuilder();
  for (const [form, weight] of parts) addForm(sum, form, weight);
  return sum.build();
}

export function formOfOne(index: number, weight: number = 1, constant: number = 0): LinearForm {
  return { constant, indices: [index], weights: [weight] };
}

export const ONE: LinearForm = { constant: 1, indices: [], weights: [] };

/** Gathers terms into a form. `productOf` gives the index that stands for a product. */
export class FormBuilder implements TermSink {
  offset: number = 0;
  readonly #sums: Map<number, number> = new Map();
  readonly #productOf: ((i: number, j: number) => number) | undefined;

  constructor(productOf?: (i: number, j: number) => number) {
    this.#productOf = productOf;
  }

  addLinear(i: number, weight: number): void {
    this.#sums.set(i, (this.#sums.get(i) ?? 0) + weight);
  }

  add(i: number, j: number, weight: number): void {
    this.addLinear(this.#productOf?.(i, j) as number, weight);
  }

  build(): LinearForm {
    const terms = [...this.#sums].filter(([, weight]) => weight !== 0);
    return {
      constant: this.offset,
      indices: terms.map(([i]) => i),
      weights: terms.map(([, weight]) => weight),
    };
  }
}

/** Multiplies an expression out, with each atom replaced by its form in `atoms`. */
export function addExpression(
  sink: TermSink,
  node: Node,
  atoms: readonly LinearForm[],
  productOf: (i: number, j: number) => number,
): void {
  const formOf = (factor: Node): LinearForm => multipliedOut(factor, atoms, productOf);
  forEachTerm(node, {
    constant(value: number): void {
      sink.offset += value;
    },
    atom: (atom, weight) => addForm(sink, atoms[atom], weight),
    pair: (first, second, weight) => addProduct(sink, atoms[first], atoms[second], weight),
    product({ left, right }, weight): void {
      const [a, b] = [formOf(left), formOf(right)];
      const pairs = a.indices.length * b.indices.length;
      if (pairs > MOST_PAIRS)
        throw badValue(
          "LIMIT_EXCEEDED",
          "The number of terms of a product, multiplied out,",
          pairs,
          `at most ${MOST_PAIRS}`,
        );
      addProduct(sink, a, b, weight);
    },
  });
}

/** An expression as a form, in which each product has an index of its own. */
export function multipliedOut(
  node: Node,
  atoms: readonly LinearForm[],
  productOf: (i: number, j: number) => number,
): LinearForm {
  const sum = new FormBuilder(productOf);
  addExpression(sum, node, atoms, productOf);
  return sum.build();
}
