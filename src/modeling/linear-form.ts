import { type Arithmetic, DOUBLES } from "../support/arithmetic";
import type { Node } from "./nodes";
import { TermWalk } from "./term-walk";

/** `constant + Σ weights[k]·v[indices[k]]`, with each index once. */
export interface LinearForm {
  readonly constant: number;
  readonly indices: readonly number[];
  readonly weights: readonly number[];
}

/** For each atom, one more than its place in the form being made. All 0 between calls. */
let places: Int32Array = new Int32Array(0);

/** A linear expression in terms of its atoms, without those that cancel. */
export function linearForm(node: Node, arithmetic: Arithmetic<number>): LinearForm {
  return formAlong(new TermWalk(node, arithmetic), arithmetic);
}

export function formAlong(walk: TermWalk<number>, arithmetic: Arithmetic<number>): LinearForm {
  let constant = 0;
  const indices: number[] = [];
  const weights: number[] = [];
  walk.advance({
    constant(value: number): void {
      constant = arithmetic.plus(constant, value);
    },
    atom(atom: number, weight: number): void {
      if (atom >= places.length) {
        const grown = new Int32Array(2 * atom + 64);
        grown.set(places);
        places = grown;
      }
      const k = places[atom] - 1;
      if (k >= 0) weights[k] = arithmetic.plus(weights[k], weight);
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
export function substitute(
  form: LinearForm,
  parts: readonly LinearForm[],
  arithmetic: Arithmetic<number>,
): LinearForm {
  let { constant } = form;
  const indices: number[] = [];
  const weights: number[] = [];
  form.indices.forEach((index, k) => {
    const part = parts[index];
    constant = arithmetic.plus(constant, arithmetic.times(form.weights[k], part.constant));
    indices.push(...part.indices);
    for (const weight of part.weights) weights.push(arithmetic.times(form.weights[k], weight));
  });
  return { constant, indices, weights };
}

export function formValue(form: LinearForm, values: ArrayLike<number>): number {
  return form.indices.reduce((sum, i, k) => sum + form.weights[k] * values[i], form.constant);
}

/** Where multiplied-out terms go. */
export interface TermSink {
  offset: number;
  /** How the terms for it are worked out. Default: in doubles. */
  readonly arithmetic?: Arithmetic<number>;
  addLinear(i: number, weight: number): void;
  add(i: number, j: number, weight: number): void;
}

export function addConstant(sink: TermSink, value: number): void {
  sink.offset = (sink.arithmetic ?? DOUBLES).plus(sink.offset, value);
}

export function addForm(sink: TermSink, form: LinearForm, weight: number): void {
  const { arithmetic = DOUBLES } = sink;
  addConstant(sink, arithmetic.times(weight, form.constant));
  for (let k = 0; k < form.indices.length; k++) {
    sink.addLinear(form.indices[k], arithmetic.times(weight, form.weights[k]));
  }
}

export function addProduct(sink: TermSink, a: LinearForm, b: LinearForm, weight: number): void {
  const { arithmetic = DOUBLES } = sink;
  if (b.constant !== 0) addForm(sink, a, arithmetic.times(weight, b.constant));
  if (a.constant !== 0) addForm(sink, { ...b, constant: 0 }, arithmetic.times(weight, a.constant));
  for (let k = 0; k < a.indices.length; k++) {
    const factor = arithmetic.times(weight, a.weights[k]);
    for (let l = 0; l < b.indices.length; l++) {
      sink.add(a.indices[k], b.indices[l], arithmetic.times(factor, b.weights[l]));
    }
  }
}

/** The sum of multiples of forms. */
export function combined(
  parts: readonly (readonly [LinearForm, number])[],
  arithmetic: Arithmetic<number> = DOUBLES,
): LinearForm {
  const sum = new FormBuilder(arithmetic);
  for (const [form, weight] of parts) addForm(sum, form, weight);
  return sum.build();
}

export function formOfOne(index: number, weight: number = 1, constant: number = 0): LinearForm {
  return { constant, indices: [index], weights: [weight] };
}

/** `factor` is 1 or −1. */
export function signed(form: LinearForm, factor: number, constant: number = 0): LinearForm {
  return {
    constant,
    indices: form.indices,
    weights: form.weights.map((weight) => factor * weight),
  };
}

/** 1 less a form of 0 or 1. */
export function complementOf(form: LinearForm): LinearForm {
  return signed(form, -1, 1 - form.constant);
}

/** Gathers terms into a form. `productOf` gives the index that stands for a product. */
export class FormBuilder implements TermSink {
  offset: number = 0;
  readonly arithmetic: Arithmetic<number>;
  readonly #sums: Map<number, number> = new Map();
  readonly #productOf: ((i: number, j: number) => number) | undefined;

  constructor(arithmetic: Arithmetic<number>, productOf?: (i: number, j: number) => number) {
    this.arithmetic = arithmetic;
    this.#productOf = productOf;
  }

  addLinear(i: number, weight: number): void {
    this.#sums.set(i, this.arithmetic.plus(this.#sums.get(i) ?? 0, weight));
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
