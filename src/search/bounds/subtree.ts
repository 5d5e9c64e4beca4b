import type { SpinGraph } from "../../problem/spin-graph";
import type { Steps } from "../../support/steps";
import { ANY_NUMBER, type Field, NUMBERS, optional, record, whole } from "../methods/fields";
import { Clusters, type Contraction } from "../sparse/contraction";
import { forEachDominantEdge } from "../sparse/presolve";

/** Dominant edges are contracted again if that removes this share of the vertices. */
const WORTH_CONTRACTING = 0.02;
/** Spins that were written as bits and back have fields of about this share, which the resolution allows for. */
const FIELD_RESIDUE = 16 * Number.EPSILON;

/** The states of a spin graph in which some vertices are tied to others. It is plain data. */
export interface Subtree {
  /** Pairs of a vertex and the literal that it equals: twice a vertex, plus 1 if that is negated. */
  readonly ties: Float64Array;
  /** The branchings that led to it. */
  readonly depth: number;
  /** No state of it has less energy. */
  readonly bound: number;
  /** The rounds of cuts that earlier tasks gave to its root. */
  readonly rounds: number;
  /** The state of a relaxation to start from. It only saves time. */
  readonly warmStart?: Float64Array;
}

export const SUBTREE: Field<Subtree> = record<Subtree>({
  ties: NUMBERS,
  depth: whole(0),
  bound: ANY_NUMBER,
  rounds: whole(0),
  warmStart: optional(NUMBERS),
});

export function wholeTree(bound: number): Subtree {
  return { ties: new Float64Array(0), depth: 0, bound, rounds: 0 };
}

/** With no fields a state ties with its complement, so one vertex may be fixed. `magnitude` is that of all the weights. */
export function symmetryTies({ size, rowStart, weights }: SpinGraph, magnitude: number): number[] {
  const fields = weights.subarray(rowStart[size - 1]).reduce((sum, own) => sum + Math.abs(own), 0);
  return fields <= FIELD_RESIDUE * magnitude ? [0, 2 * (size - 1)] : [];
}

/** A graph with one of the best states that keep the ties, and the ties that it took to get it. */
export function* contracted(
  whole: SpinGraph,
  given: Iterable<number>,
): Steps<Contraction & { ties: number[] }> {
  const ties = Array.from(given);
  const anchor = whole.size - 1;
  for (;;) {
    const clusters = new Clusters(whole.size);
    for (let k = 0; k + 1 < ties.length; k += 2) {
      const [i, j] = [ties[k] >>> 0, ties[k + 1] >>> 1];
      if (Math.max(i, j) <= anchor) clusters.join(i, j, ties[k + 1] & 1);
    }
    const contraction = yield* clusters.contract(whole);
    const { graph, roots } = contraction;
    const more: number[] = [];
    yield* forEachDominantEdge(graph, (i, j, opposed) =>
      more.push(roots[i], 2 * roots[j] + opposed),
    );
    if (more.length / 2 < WORTH_CONTRACTING * graph.size) return { ...contraction, ties };
    for (const end of more) ties.push(end);
  }
}
