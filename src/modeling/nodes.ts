import type { Steps } from "../support/steps";

/**
 * An expression as its user wrote it. Leaves are constants and atoms: the numbers that a solution
 * fixes, which are a variable's value or whether a choice has one particular option.
 */
export type Node =
  | number
  | Monomial
  | { readonly kind: "sum"; readonly parts: readonly Node[] }
  | { readonly kind: "scaled"; readonly factor: number; readonly part: Node }
  | Product;

export interface Product {
  readonly kind: "product";
  readonly left: Node;
  readonly right: Node;
  /** Whether both factors are linear, and short enough to be multiplied out. */
  readonly isPlain: boolean;
}

/** A multiple of one atom or of the product of two. Models have millions, so each is one object. */
export interface Monomial {
  readonly kind: "monomial";
  readonly factor: number;
  readonly first: number;
  /** Negative if there is none. */
  readonly second: number;
}

export function monomial(factor: number, first: number, second: number = -1): Monomial {
  return { kind: "monomial", factor, first, second };
}

export function isMonomial(node: Node): node is Monomial {
  return typeof node !== "number" && node.kind === "monomial";
}

export interface TermVisitor {
  constant(value: number): void;
  atom(atom: number, weight: number): void;
  pair?(first: number, second: number, weight: number): void;
  product?(product: Product, weight: number): void;
}

const TERMS_PER_SLICE = 1 << 14;

/** Goes through a sum with a stack of its own, since one built with `plus` is as deep as it is long. */
class TermWalk {
  readonly #nodes: (readonly Node[])[];
  readonly #weights: number[] = [1];
  /** For a sum, the next part. */
  readonly #places: number[] = [0];

  constructor(root: Node) {
    this.#nodes = [typeof root !== "number" && root.kind === "sum" ? root.parts : [root]];
  }

  /** Visits up to `count` terms, and returns whether any may be left. */
  advance(visit: TermVisitor, count: number): boolean {
    const nodes = this.#nodes;
    const weights = this.#weights;
    const places = this.#places;
    for (let left = count; left > 0 && nodes.length > 0; left--) {
      const top = nodes.length - 1;
      const parts = nodes[top];
      let node = parts[places[top]++];
      let weight = weights[top];
      if (places[top] >= parts.length) {
        nodes.pop();
        weights.pop();
        places.pop();
      }
      for (; typeof node !== "number" && node.kind === "scaled"; node = node.part)
        weight *= node.factor;
      if (typeof node === "number") visit.constant(weight * node);
      else if (node.kind === "monomial") {
        if (node.second < 0) visit.atom(node.first, weight * node.factor);
        else visit.pair?.(node.first, node.second, weight * node.factor);
      } else if (node.kind === "product") visit.product?.(node, weight);
      else {
        nodes.push(node.parts);
        weights.push(weight);
        places.push(0);
      }
    }
    return nodes.length > 0;
  }
}

export function forEachTerm(root: Node, visit: TermVisitor): void {
  new TermWalk(root).advance(visit, Infinity);
}

export function* forEachTermInSlices(root: Node, visit: TermVisitor): Steps<void> {
  for (const walk = new TermWalk(root); walk.advance(visit, TERMS_PER_SLICE); ) yield;
}

/** Multiplies no brackets out, so that (v − 10⁹)² keeps its digits near v = 10⁹. */
export function valueAt(root: Node, atoms: Float64Array): number {
  if (isMonomial(root) && root.second < 0) return root.factor * atoms[root.first] + 0;
  let total = 0;
  let lost = 0;
  const add = (term: number): void => {
    const sum = total + term;
    const kept = sum - total;
    lost += total - (sum - kept) + (term - kept);
    total = sum;
  };
  forEachTerm(root, {
    constant: add,
    atom: (atom, weight) => add(weight * atoms[atom]),
    pair: (first, second, weight) => add(weight * atoms[first] * atoms[second]),
    product: ({ left, right }, weight) =>
      add(weight * valueAt(left, atoms) * valueAt(right, atoms)),
  });
  return total + lost;
}

/** The sum of the coefficients' magnitudes, if the expression were multiplied out. */
export function magnitudeOf(root: Node): number {
  let total = 0;
  const add = (term: number): void => {
    total += Math.abs(term);
  };
  forEachTerm(root, {
    constant: add,
    atom: (_, weight) => add(weight),
    pair: (_first, _second, weight) => add(weight),
    product: ({ left, right }, weight) => add(weight * magnitudeOf(left) * magnitudeOf(right)),
  });
  return total;
}
