import { inRowSlices, type SpinGraph } from "../../problem/spin-graph";
import { Scratch } from "../../support/scratch";
import type { Steps } from "../../support/steps";
import { clustersOfSolvedComponents } from "./components";
import { Clusters } from "./contraction";
import { chained, type Reduction, unreduced } from "./reduction";
import { clustersOfPersistencies, suitsRoofDuality } from "./roof-duality";
import { findStars, removeStars } from "./star-triangle";

/** Each round rebuilds the graph. Those that remove little may cost this many edges in all. */
const SLOW_ROUNDS_BUDGET = 2e5;
/** A round is slow if it removes less than this share of the vertices. */
const SLOW_ROUND_SHARE = 1 / 50;

/** A graph, as small as exact rules can make it, whose ground state lifts to one of `graph`. */
export function* presolve(graph: SpinGraph, mayBeThin: boolean = true): Steps<Reduction> {
  let reduction = yield* simplify(graph, Scratch.NONE, SLOW_ROUNDS_BUDGET);
  if (yield* suitsRoofDuality(reduction.graph)) {
    const settled = yield* clustersOfPersistencies(reduction.graph);
    reduction = chained(reduction, yield* settled.contract(reduction.graph));
    reduction = chained(
      reduction,
      yield* simplify(reduction.graph, Scratch.NONE, SLOW_ROUNDS_BUDGET),
    );
  }
  const solved = yield* clustersOfSolvedComponents(reduction.graph, mayBeThin);
  if (solved.count === reduction.graph.size) return reduction;
  return chained(reduction, yield* solved.contract(reduction.graph));
}

/** Removes forced and dominated vertices and those of degree up to three, round after round. */
export function* simplify(
  original: SpinGraph,
  scratch: Scratch,
  slowRoundsBudget: number = 0,
): Steps<Reduction> {
  let reduction = unreduced(original);
  let budget = slowRoundsBudget;
  for (;;) {
    const { graph } = reduction;
    const clusters = new Clusters(graph.size, scratch);
    yield* forEachDominantEdge(graph, (i, j, opposed) => clusters.join(i, j, opposed));
    const dominated = graph.size - clusters.count;
    const stars = yield* findStars(graph, scratch);
    const removed = Math.max(dominated, stars.length);
    if (removed < SLOW_ROUND_SHARE * graph.size) budget -= graph.columns.length + graph.size;
    if (removed === 0 || budget < 0) return reduction;
    const round =
      dominated === removed ? clusters.contract(graph) : removeStars(graph, stars, scratch);
    reduction = chained(reduction, yield* round);
  }
}

/**
 * Ties each vertex to a neighbour whose edge outweighs all its others together. That covers degrees
 * one and two, and forced variables, which are tied to the anchor. The ties form a forest, so any
 * state can be made to satisfy them, from the roots down, without raising its energy.
 */
export function forEachDominantEdge(
  graph: SpinGraph,
  tie: (i: number, j: number, opposed: number) => void,
): Steps<void> {
  const { size, rowStart, columns, weights } = graph;
  const anchor = size - 1;
  return inRowSlices(graph, (from, to) => {
    for (let i = from; i < Math.min(to, anchor); i++) {
      let total = 0;
      let heaviest = rowStart[i];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        total += Math.abs(weights[k]);
        if (Math.abs(weights[k]) > Math.abs(weights[heaviest])) heaviest = k;
      }
      if (total === 0) tie(i, anchor, 1);
      else if (2 * Math.abs(weights[heaviest]) >= total) {
        tie(i, columns[heaviest], Number(weights[heaviest] > 0));
      }
    }
  });
}
