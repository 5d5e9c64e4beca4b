import { largestGain } from "../../kernel/lanes";
import { graphOf, quboOf } from "../../problem/graph-conversion";
import { type SpinGraph, sharedGraph } from "../../problem/spin-graph";
import type { Terms } from "../../problem/terms";
import { type ChoiceModel, findChoiceModels } from "../../search/constrained/one-hot/choice-model";
import { presolve } from "../../search/sparse/presolve";
import type { Reduction } from "../../search/sparse/reduction";
import { inSlices, type Steps } from "../../support/steps";

/** A full matrix with no more neighbours to a variable than this is a graph as well. */
const GRAPH_UP_TO_DEGREE = 24;
/** With few pairs, a try at presolve costs next to nothing. */
const PRESOLVE_UP_TO_PAIRS = 5000;
/** Doubles have 53 bits. Past this range, a graph's sums could swallow the smallest coefficients. */
const WIDEST_RANGE = 2 ** 40;

/** What is to be searched, and in which forms. */
export interface Structure {
  readonly terms: Terms;
  /** The way back to the whole problem, if presolve made it smaller. */
  readonly reduction?: Reduction;
  readonly graph?: SpinGraph;
  readonly choiceModels: readonly ChoiceModel[];
}

/** Looks at a problem's structure, and removes what can be settled exactly. */
export function* analyse(terms: Terms): Steps<Structure> {
  const { size, couplings } = terms;
  const choiceModels = yield* findChoiceModels(terms);
  const isGraph = couplings.kind === "sparse" || 2 * couplings.pairs <= GRAPH_UP_TO_DEGREE * size;
  const isWorthAGraph = isGraph || couplings.pairs <= PRESOLVE_UP_TO_PAIRS;
  // No single flip leads from one permutation to another, so a graph would be of no use.
  if (!isWorthAGraph || choiceModels[0]?.isPermutation) return { terms, choiceModels };
  const whole = yield* graphOf(terms);
  const reduction = (yield* isWithinRange(terms)) ? yield* presolve(whole) : undefined;
  const left = reduction?.graph ?? whole;
  // Removing some of a group's variables would hide the group.
  if (left === whole || (choiceModels.length > 0 && left.size > 1)) {
    return { terms, choiceModels, graph: isGraph ? yield* sharedGraph(whole) : undefined };
  }
  const graph = isGraph ? yield* sharedGraph(left) : undefined;
  return {
    terms: yield* quboOf(left),
    reduction: reduction && { ...reduction, graph: graph ?? left },
    graph,
    choiceModels: [],
  };
}

function* isWithinRange({ linear, couplings }: Terms): Steps<boolean> {
  const least = largestGain(linear, couplings) / WIDEST_RANGE;
  const { values, scale } = couplings;
  const isTiny = (value: number): boolean => value !== 0 && Math.abs(value) < least;
  let hasTiny = linear.some(isTiny);
  yield* inSlices(values.length, (from, to) => {
    for (let k = from; k < to; k++) hasTiny ||= isTiny(scale * values[k]);
  });
  return !hasTiny;
}
