import { largestGain } from "../kernel/lanes";
import { rowSum } from "../problem/couplings";
import { graphOf, quboOf } from "../problem/graph-conversion";
import { type SpinGraph, sharedGraph } from "../problem/spin-graph";
import type { Terms } from "../problem/terms";
import { inSlices, type Steps, unlessWoundUp } from "../support/steps";
import { backboneOf } from "./dense/backbone";
import type { Choices } from "./recovery/one-hot-groups";
import { type Recovery, recover } from "./recovery/recovery";
import { presolve } from "./sparse/presolve";
import type { Reduction } from "./sparse/reduction";

/** A full matrix with no more neighbours to a variable than this is a graph as well. */
const GRAPH_UP_TO_DEGREE = 24;
/** With few pairs, a try at presolve costs next to nothing. */
const PRESOLVE_UP_TO_PAIRS = 5000;
/** If presolve leaves less than this share of a conflict graph, that helps more than its rules. */
const KEPT_FOR_CONFLICTS = 0.75;
/** With more weights, a matrix with recovered rules gets no graph, which takes too long to make. */
const EVERY_FORM_UP_TO = 2e5;
/** Doubles have 53 bits. Past this range, a graph's sums could swallow the smallest coefficients. */
const WIDEST_RANGE = 2 ** 40;

/** What is to be searched, and in which forms. */
export interface Structure {
  readonly terms: Terms;
  /** The way back to the whole problem, if presolve made it smaller. */
  readonly reduction?: Reduction;
  readonly graph?: SpinGraph;
  /** The heavy couplings of a full matrix, if they carry most of its weight. */
  readonly backbone?: SpinGraph;
  readonly choices?: Choices;
  /** Whether every coupling rules out a pair of values. */
  readonly isConflictGraph?: boolean;
  /** The constraints that were squared into it, if any show. */
  readonly recovery?: Recovery;
}

/** Looks at a problem's structure, and removes what can be settled exactly. Told to wind up, it still looks for rows. */
export function* analyse(terms: Terms): Steps<Structure> {
  const found = yield* exactForms(terms);
  if (found.graph || found.recovery) return found;
  const backbone = yield* unlessWoundUp(backboneOf(found.terms));
  return backbone ? { ...found, backbone: yield* sharedGraph(backbone) } : found;
}

function* exactForms(terms: Terms): Steps<Structure> {
  const { size, couplings } = terms;
  const rules = yield* recover(terms);
  const { choices, recovery } = rules;
  const isLarge = couplings.values.length > EVERY_FORM_UP_TO;
  const hasRows = recovery?.hasRows;
  const isGraph = couplings.kind === "sparse" || 2 * couplings.pairs <= GRAPH_UP_TO_DEGREE * size;
  const isWorthAGraph = isGraph || (couplings.pairs <= PRESOLVE_UP_TO_PAIRS && mayBeReduced(terms));
  // No single flip leads from one permutation to another, so a graph would be of no use.
  if (!isWorthAGraph || choices?.grid || ((hasRows || (choices && recovery)) && isLarge))
    return { terms, ...rules };
  const whole = yield* graphOf(terms);
  // Squared rows are cliques, so such a graph is seldom thin.
  const reduction = (yield* isWithinRange(terms))
    ? yield* unlessWoundUp(presolve(whole, !hasRows))
    : undefined;
  const left = reduction?.graph ?? whole;
  // Removing some of a rule's variables would hide the rule. Conflicts alone are often worth less.
  const keepsRules = hasRows || (recovery && left.size > KEPT_FOR_CONFLICTS * size);
  if (left === whole || ((choices || keepsRules) && left.size > 1)) {
    return {
      terms,
      ...rules,
      graph: isGraph ? yield* sharedGraph(whole) : undefined,
    };
  }
  const graph = isGraph ? yield* sharedGraph(left) : undefined;
  return {
    terms: yield* quboOf(left),
    reduction: reduction && { ...reduction, graph: graph ?? left },
    graph,
  };
}

/** Presolve starts at a variable with few neighbours, or with a field that outweighs them all. */
function mayBeReduced({ linear, couplings }: Terms): boolean {
  const { rowMagnitudes, largest, scale } = couplings;
  return rowMagnitudes.some(
    (magnitude, i) =>
      magnitude <= 3 * largest ||
      Math.abs(2 * linear[i] + rowSum(couplings, i)) >= Math.abs(scale) * magnitude,
  );
}

function* isWithinRange({ linear, couplings }: Terms): Steps<boolean> {
  yield;
  const least = largestGain(linear, couplings) / WIDEST_RANGE;
  const { values, scale } = couplings;
  const isTiny = (value: number): boolean => value !== 0 && Math.abs(value) < least;
  let hasTiny = false;
  yield* inSlices(linear.length, (from, to) => {
    for (let i = from; i < to; i++) hasTiny ||= isTiny(linear[i]);
  });
  const areWhole = !(values instanceof Float64Array);
  if (areWhole && !isTiny(scale)) return !hasTiny;
  yield* inSlices(values.length, (from, to) => {
    for (let k = from; k < to; k++) hasTiny ||= isTiny(scale * values[k]);
  });
  return !hasTiny;
}
