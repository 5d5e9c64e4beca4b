import { NONE } from "../../kernel/constants";
import type { Program } from "../../problem/program";
import type { Difference } from "./differences";
import { type Orders, orderingOf } from "./machines";

/** A power of two, so that whole times stay exact. */
const LEAST_LAG = 2 ** -10;
const MOST_SHIFT_PASSES = 50;

/** The differences of times that always hold, as a graph with no cycle. */
export interface PrecedenceGraph {
  /** The times, in a topological order. */
  readonly variable: Int32Array;
  readonly precedences: readonly Difference[];
  /** For each variable, what is added to it to give its time. */
  readonly shiftOf: Float64Array;
  /** The gap between the two times. */
  lagOf(difference: Difference): number;
}

interface Node {
  waiting: number;
  readonly next: number[];
}

export function precedenceGraphOf(
  program: Program,
  machines: readonly number[][],
  orders: Orders,
  differences: readonly Difference[],
): PrecedenceGraph | undefined {
  const fixed = differences.filter(
    ({ bit, earlier, later }) => bit === NONE && earlier !== NONE && later !== NONE,
  );
  const whole = acyclic(machines, fixed);
  const shiftOf = shiftsFor(program, [...orderingOf(orders), ...(whole ? fixed : [])]);
  const lagOf = ({ earlier, later, gap }: Difference): number =>
    gap + shiftOf[later] - shiftOf[earlier];
  // A greatest gap makes a cycle with the least one, and is then left to the rest.
  const forward = fixed.filter((one) => lagOf(one) > 0);
  const graph = whole ?? acyclic(machines, forward);
  return graph && { ...graph, shiftOf, lagOf };
}

/**
 * Shifts of the times after which every lag is positive, if there are any. The search tells cycles by
 * that, and a model counts each time from its own lower bound.
 */
function shiftsFor({ lower }: Program, differences: readonly Difference[]): Float64Array {
  const shifts = new Float64Array(lower.length);
  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_SHIFT_PASSES; pass++) {
    hasChanged = false;
    for (const { earlier, later, gap } of differences) {
      if (gap + shifts[later] - shifts[earlier] > 0) continue;
      shifts[later] = shifts[earlier] - gap + LEAST_LAG;
      hasChanged = true;
    }
  }
  return shifts;
}

/** The times in a topological order, or nothing if the precedences have a cycle. */
function acyclic(
  machines: readonly number[][],
  precedences: readonly Difference[],
): { variable: Int32Array; precedences: readonly Difference[] } | undefined {
  const nodes = new Map<number, Node>();
  const nodeAt = (j: number): Node => {
    if (!nodes.has(j)) nodes.set(j, { waiting: 0, next: [] });
    return nodes.get(j) as Node;
  };
  for (const j of machines.flat()) nodeAt(j);
  for (const { earlier, later } of precedences) {
    nodeAt(earlier).next.push(later);
    nodeAt(later).waiting++;
  }
  const order = [...nodes.keys()].filter((j) => nodeAt(j).waiting === 0);
  for (const j of order)
    for (const next of nodeAt(j).next) if (--nodeAt(next).waiting === 0) order.push(next);
  return order.length === nodes.size
    ? { variable: Int32Array.from(order), precedences }
    : undefined;
}
