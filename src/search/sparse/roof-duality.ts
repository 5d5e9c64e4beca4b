// Roof duality (Boros and Hammer). Each vertex is two literals, and each edge joins the pairs of literals that
// it would like to be equal. After a maximum flow from the anchor to its opposite, any consistent set of
// literals that no unsaturated arc leaves can be made true without raising the energy.
import type { SpinGraph } from "../../problem/spin-graph";
import { inSlices, type Steps } from "../../support/steps";
import { Clusters } from "./contraction";
import { LiteralFlow } from "./literal-flow";

/** Where more of the couplings' weight repels, the flow settles too little to pay. */
const MOST_REPELLING_SHARE = 0.1;
/** The flow takes about a second on a grid with this many entries, and grows faster than they do. */
const MOST_ENTRIES = 2e5;
const LITERALS_PER_SLICE = 2 ** 13;

/** A literal is tried once. It is then true, or in a set that was not consistent. */
const [UNTRIED, TRUE, FAILED] = [0, 1, 2];

export function* suitsRoofDuality({ size, rowStart, columns, weights }: SpinGraph): Steps<boolean> {
  if (columns.length > MOST_ENTRIES) return false;
  let [repelling, total] = [0, 0];
  yield* inSlices(rowStart[size - 1], (from, to) => {
    for (let k = from; k < to; k++) {
      if (columns[k] === size - 1) continue;
      repelling += Math.max(0, weights[k]);
      total += Math.abs(weights[k]);
    }
  });
  return repelling < MOST_REPELLING_SHARE * total;
}

/** Ties the vertices that roof duality settles to the anchor. If all couplings attract, that is all of them. */
export function* clustersOfPersistencies(graph: SpinGraph): Steps<Clusters> {
  const anchor = graph.size - 1;
  const flow = new LiteralFlow(graph);
  yield* flow.maximise();
  const clusters = new Clusters(graph.size);
  const marks = new Uint8Array(2 * graph.size);
  /** Makes a literal true with all that follow from it, unless that contradicts itself. */
  function* settle(first: number): Steps<boolean> {
    const reached = [first];
    let isConsistent = true;
    marks[first] = TRUE;
    const follow = (literal: number): void => {
      isConsistent &&= marks[literal] !== FAILED && marks[literal ^ 1] !== TRUE;
      if (!isConsistent || marks[literal] === TRUE) return;
      marks[literal] = TRUE;
      reached.push(literal);
    };
    for (let k = 0; k < reached.length && isConsistent; k++) {
      flow.forEachUnsaturated(reached[k], follow);
      if (k % LITERALS_PER_SLICE === LITERALS_PER_SLICE - 1) yield;
    }
    for (const literal of reached) {
      if (isConsistent) clusters.join(literal >> 1, anchor, literal & 1);
      else marks[literal] = FAILED;
    }
    return isConsistent;
  }
  // Only rounding can make the anchor's own set fail.
  if (!(yield* settle(2 * anchor))) return clusters;
  for (let literal = 0; literal < 2 * anchor; literal++) {
    if (marks[literal] === UNTRIED && marks[literal ^ 1] !== TRUE) yield* settle(literal);
    if (literal % LITERALS_PER_SLICE === 0) yield;
  }
  return clusters;
}
