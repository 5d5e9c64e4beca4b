import { productRange, type Range } from "../problem/program";
import type { Columns } from "./columns";
import { addProduct, FormBuilder, type LinearForm, linearForm, type TermSink } from "./linear-form";
import { forEachTerm, type Node, type Product, type TermVisitor } from "./nodes";
import type { ProgramBuilder } from "./program-builder";

/** A product with a short factor is multiplied out as long as it has at most this many terms. */
const MOST_TERMS = 32;

/**
 * Writes expressions in a program's terms. A long sum that is a factor is not multiplied out: a
 * computed variable stands for it.
 */
export class Expansion {
  readonly #columns: Columns;
  readonly #builder: ProgramBuilder;
  readonly #computed: Map<Node | string, LinearForm> = new Map();

  constructor(columns: Columns, builder: ProgramBuilder) {
    this.#columns = columns;
    this.#builder = builder;
  }

  formOf(node: Node): LinearForm {
    const sum = new FormBuilder(this.#builder.products.of);
    forEachTerm(node, this.into(sum, sum));
    return sum.build();
  }

  /** Sends terms of the model's own variables, up to pairs, to `sink`, and the rest to `beyond`. */
  into(sink: TermSink, beyond: TermSink): TermVisitor {
    const columns = this.#columns;
    const { origin, scale } = columns;
    return {
      constant(value: number): void {
        sink.offset += value;
      },
      atom(atom: number, weight: number): void {
        sink.offset += weight * origin[atom];
        sink.addLinear(atom, weight * scale[atom]);
      },
      pair(i: number, j: number, weight: number): void {
        sink.add(i, j, weight * scale[i] * scale[j]);
        if (origin[i] === 0 && origin[j] === 0) return;
        sink.offset += weight * origin[i] * origin[j];
        sink.addLinear(i, weight * scale[i] * origin[j]);
        sink.addLinear(j, weight * scale[j] * origin[i]);
      },
      product: (product, weight) => {
        const { left, right, isPlain } = product;
        if (isPlain)
          addProduct(
            sink,
            columns.formOf(linearForm(left)),
            columns.formOf(linearForm(right)),
            weight,
          );
        else addProduct(beyond, ...this.#factorsOf(product), weight);
      },
    };
  }

  #factorsOf({ left, right }: Product): [LinearForm, LinearForm] {
    const a = this.#computed.get(left) ?? this.formOf(left);
    const b = left === right ? a : (this.#computed.get(right) ?? this.formOf(right));
    const [m, n] = [a, b].map(({ constant, indices }) => indices.length + Number(constant !== 0));
    if (Math.min(m, n) <= 1 || (Math.min(m, n) <= 4 && m * n <= MOST_TERMS && left !== right))
      return [a, b];
    return [this.#shortened(left, a), this.#shortened(right, b)];
  }

  #shortened(node: Node, form: LinearForm): LinearForm {
    if (form.indices.length <= 1) return form;
    // A sum that was written out twice is still squared.
    const spelling = `${form.constant} ${form.indices} ${form.weights}`;
    const short = this.#computed.get(spelling) ?? this.#builder.define(form, this.#rangeOf(node));
    this.#computed.set(spelling, short);
    this.#computed.set(node, short);
    return short;
  }

  /** Often far narrower than what the terms allow once they are multiplied out. */
  #rangeOf(node: Node): Range {
    const builder = this.#builder;
    const atomRange = (atom: number): Range => builder.rangeOf(builder.atomOf(atom));
    let [least, most] = [0, 0];
    const add = (range: Range, weight: number): void => {
      const [low, high] = productRange(range, [weight, weight]);
      least += low;
      most += high;
    };
    forEachTerm(node, {
      constant: (value) => add([1, 1], value),
      atom: (atom, weight) => add(atomRange(atom), weight),
      pair: (i, j, weight) => add(productRange(atomRange(i), atomRange(j)), weight),
      product: ({ left, right }, weight) =>
        add(productRange(this.#rangeOf(left), this.#rangeOf(right)), weight),
    });
    return [least, most];
  }
}
