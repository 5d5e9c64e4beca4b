/**
 * An expression as its user wrote it. Leaves are constants and atoms: the numbers that a solution
 * fixes, which are a variable's value or whether a choice has one particular option.
 */
export type Node = number | Decimal | Monomial | Composite;

export type Composite = Sum | Scaled | Product;

/** A constant that was worked out from others, and that doubles would have missed: 0.1 + 0.2. */
export interface Decimal {
  readonly kind: "decimal";
  readonly value: number;
  /** What doubles give. Fingerprints depend on it. */
  readonly inDoubles: number;
}

/** A multiple of one atom or of the product of two. Models have millions, so each is one object. */
export interface Monomial {
  readonly kind: "monomial";
  readonly factor: number;
  readonly first: number;
  /** Negative if there is none. */
  readonly second: number;
}

interface Shareable {
  /** How often it is a part of another node, in any expression. A walk tracks only those above 1. */
  uses: number;
}

export interface Sum extends Shareable {
  readonly kind: "sum";
  readonly parts: readonly Node[];
}

export interface Scaled extends Shareable {
  readonly kind: "scaled";
  readonly factor: number;
  readonly part: Node;
}

export interface Product extends Shareable {
  readonly kind: "product";
  readonly left: Node;
  readonly right: Node;
  /** Whether both factors are linear, and short enough to be multiplied out. */
  readonly isPlain: boolean;
}

export function monomial(factor: number, first: number, second: number = -1): Monomial {
  return { kind: "monomial", factor, first, second };
}

export function sumNode(parts: readonly Node[]): Sum {
  for (const part of parts) countUse(part);
  return { kind: "sum", parts, uses: 0 };
}

export function scaledNode(factor: number, part: Node): Scaled {
  return { kind: "scaled", factor, part: countUse(part), uses: 0 };
}

export function productNode(left: Node, right: Node, isPlain: boolean): Product {
  return { kind: "product", left: countUse(left), right: countUse(right), isPlain, uses: 0 };
}

export function isMonomial(node: Node): node is Monomial {
  return typeof node !== "number" && node.kind === "monomial";
}

export function isComposite(node: Node): node is Composite {
  return typeof node !== "number" && node.kind !== "monomial" && node.kind !== "decimal";
}

/** Whether what is worked out for a factor may be needed again, and so is worth keeping. */
export function mayRecur(factor: Node, { isPlain }: Product): boolean {
  return isComposite(factor) && (factor.uses > 1 || !isPlain);
}

function countUse(node: Node): Node {
  if (isComposite(node)) node.uses++;
  return node;
}
