import { forEachNeighbour } from "../problem/couplings";
import type { Terms } from "../problem/terms";

/** The coefficients of one kind that are not 0. */
export interface Spread {
  count: number;
  min?: number;
  max?: number;
}

export interface Shape {
  readonly linear: Spread;
  readonly couplings: Spread;
  /** The share of all pairs that are coupled. */
  readonly density: number;
  readonly offset: number;
  /** The groups of variables with no coupling between them. */
  readonly parts: number;
  readonly largestPart: number;
}

export function shapeOf(terms: Terms): Shape {
  const { size, offset } = terms;
  const linear: Spread = { count: 0 };
  const couplings: Spread = { count: 0 };
  const isSeen = new Uint8Array(size);
  let parts = 0;
  let largestPart = 0;
  for (let root = 0; root < size; root++) {
    if (isSeen[root]) continue;
    isSeen[root] = 1;
    const part = [root];
    for (const i of part) {
      widen(linear, terms.linear[i]);
      forEachNeighbour(terms.couplings, i, (j, weight) => {
        if (i < j) widen(couplings, weight);
        if (!isSeen[j]) part.push(j);
        isSeen[j] = 1;
      });
    }
    parts++;
    largestPart = Math.max(largestPart, part.length);
  }
  const density = size < 2 ? 0 : (2 * couplings.count) / (size * (size - 1));
  return { linear, couplings, density, offset, parts, largestPart };
}

function widen(spread: Spread, value: number): void {
  if (value === 0) return;
  spread.count++;
  spread.min = Math.min(spread.min ?? value, value);
  spread.max = Math.max(spread.max ?? value, value);
}
