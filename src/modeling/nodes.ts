/**
 * An expression as its user wrote it. Leaves are constants and atoms: the numbers that a solution
 * fixes, which are a variable's value or whether a choice has one particular option.
 */
export type Node =
  | number
  | { readonly kind: "atom"; readonly atom: number }
  | { readonly kind: "sum"; readonly parts: readonly Node[] }
  | { readonly kind: "scaled"; readonly factor: number; readonly part: Node }
  | { readonly kind: "product"; readonly left: Node; readonly right: Node };

export interface TermVisitor {
  constant(value: number): void;
  atom(atom: number, weight: number): void;
  /** Both factors are linear. */
  product?(left: Node, right: Node, weight: number): void;
}

/** Keeps its own stack, since a sum built with `plus` is as deep as it is long. */
export function forEachTerm(root: Node, visit: TermVisitor): void {
  const nodes = [root];
  const weights = [1];
  for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
    const weight = weights.pop() as number;
    if (typeof node === "number") visit.constant(weight * node);
    else if (node.kind === "atom") visit.atom(node.atom, weight);
    else if (node.kind === "product") visit.product?.(node.left, node.right, weight);
    else if (node.kind === "scaled") {
      nodes.push(node.part);
      weights.push(weight * node.factor);
    } else {
      for (let k = node.parts.length - 1; k >= 0; k--) {
        nodes.push(node.parts[k]);
        weights.push(weight);
      }
    }
  }
}

/** Multiplies no brackets out, so that (v − 10⁹)² keeps its digits near v = 10⁹. */
export function valueAt(root: Node, atoms: Float64Array): number {
  if (typeof root !== "number" && root.kind === "atom") return atoms[root.atom];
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
    product: (left, right, weight) => add(weight * valueAt(left, atoms) * valueAt(right, atoms)),
  });
  return total + lost;
}
