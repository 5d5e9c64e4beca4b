import type { Terms } from "../../problem/terms";
import { TermsBuilder } from "../../problem/terms-builder";
import type { Steps } from "../../support/steps";
import { rowOfClique } from "./clique-rows";
import { findHelpers, type Helper, withoutPenalties } from "./helpers";
import { findDenseSystem } from "./low-rank";
import { median, placesOfLeast } from "./numbers";
import type { Choices, Group } from "./one-hot-groups";
import { dominatedPairs, heavyPairs, type PairRule, type RuledPairs } from "./pair-rules";
import { Residual, type Square } from "./residual";
import { hasLocalFields, hasSquares } from "./signs";
import { extractSquares } from "./squares";
import { linearWithout, withTargets } from "./targets";

/** Beyond these sizes, the analysis or the recovered objective would cost too much. */
const MOST_VARIABLES = 200_000;
const MOST_OBJECTIVE_PAIRS = 1e7;
const LEAST_SHARE_OF_HELPERS = 0.25;
const WORK_PER_SLICE = 1e5;

/** `Σ factor·variable = target`. A target halfway between two whole numbers allows both. */
export type Row = Omit<Square, "weight">;

/** A QUBO as rules and an objective. Wherever the rules hold, the two differ by a constant. */
export interface Rules {
  readonly objective: Terms;
  /** Squared sums that are terms of the objective. Their targets are 0. */
  readonly squares?: readonly Square[];
  readonly rows: readonly Row[];
  readonly helpers: readonly Helper[];
  /** Sets of variables whose pairs are all ruled out. */
  readonly cliques?: readonly Group[];
  /** Which of the objective's pairs are rules too. */
  readonly pairRule?: PairRule;
}

/** The pairs of values that a penalty rules out. A max-cut problem has none. */
export function* findRuledPairs(terms: Terms): Steps<RuledPairs | undefined> {
  if (terms.size > MOST_VARIABLES || !hasLocalFields(terms)) return undefined;
  return yield* dominatedPairs(terms);
}

/** A QUBO all of whose pairs are conflicts, unless they make up one-hot rows and nothing else. */
export function asConflictGraph(terms: Terms, pairs: RuledPairs | undefined): Rules | undefined {
  if (!pairs?.isForAll || isInCliquesAlone(terms)) return undefined;
  return { objective: terms, rows: [], helpers: [], pairRule: pairs.pairRule };
}

/** Whether two cliques have all the pairs of the cheapest variable, as in an assignment. */
function isInCliquesAlone(terms: Terms): boolean {
  const residual = new Residual(terms);
  const seed = placesOfLeast(terms.linear, 1)[0];
  for (let k = 0; k < 2 && !residual.isExplained(seed); k++) {
    const row = rowOfClique(residual, seed);
    if (row) residual.remove({ ...row, target: 1 });
  }
  return residual.isExplained(seed);
}

/** Finds the constraints that were squared into a QUBO, from its coefficients alone. */
export function* findRules(
  whole: Terms,
  choices: Choices | undefined,
  ruledPairs: RuledPairs | undefined,
): Steps<Rules | undefined> {
  if (whole.size > MOST_VARIABLES) return undefined;
  const permutation = choices && permutationRows(choices);
  // Its penalties are constant under moves that keep a permutation, so they can stay.
  if (permutation) return { objective: whole, rows: permutation, helpers: [] };
  const isCut = !hasLocalFields(whole);
  if (isCut && whole.couplings.kind === "sparse") return undefined;
  const helpers = isCut ? [] : yield* findHelpers(whole);
  const terms = helpers.length > 0 ? yield* withoutPenalties(whole, helpers) : whole;
  const pairs = helpers.length > 0 ? undefined : ruledPairs;
  const onlyPairs = pairs && { objective: terms, rows: [], helpers, pairRule: pairs.pairRule };
  if (helpers.length === 0 && !hasSquares(terms)) return onlyPairs;

  const residual = yield* extractSquares(terms);
  if (helpers.length > 0) return yield* rulesWithHelpers(residual, helpers);
  const covered = terms.linear.filter((_, i) => residual.squaresOf(i).length > 0).length;
  if (2 * covered < terms.size) return onlyPairs ?? denseRules(residual);
  const rows = withTargets(residual);
  // The cliques of a conflict graph look like one-hot rows, but may have no variable set.
  if (onlyPairs && !choices && rows.every(isOneHot)) return onlyPairs;
  const objective = yield* objectiveOf(residual, rows);
  if (!objective) return undefined;
  const lightest = rows.reduce((least, { weight }) => Math.min(least, weight), Infinity);
  return { objective, rows, helpers, pairRule: heavyPairs(objective, lightest) };
}

/**
 * An objective of high degree is often a sum of squares itself. A square counts as a penalty only
 * if its weight is comparable to the helpers'.
 */
function* rulesWithHelpers(extracted: Residual, helpers: Helper[]): Steps<Rules | undefined> {
  const least = LEAST_SHARE_OF_HELPERS * median(helpers.map(({ weight }) => weight));
  const isHelper = new Set(helpers.map(({ variable }) => variable));
  const squares = extracted.squares
    .filter(({ weight, variables }) => weight < least && variables.some((i) => isHelper.has(i)))
    .map((square) => ({ ...square, target: 0 }));
  const residual = Residual.of(
    extracted.terms,
    extracted.squares.filter(({ weight }) => weight >= least),
  );
  const rows = withTargets(residual);
  for (const square of squares) residual.remove(square);
  const objective = yield* objectiveOf(residual, [...rows, ...squares]);
  return objective && { objective, squares, rows, helpers };
}

/** Where no rows were found, the groups stand in for them. Their penalties stay in the objective. */
export function withGroups(terms: Terms, found: Rules | undefined, { groups }: Choices): Rules {
  // In a conflict graph, a group may have no variable set.
  if (found) return { ...found, cliques: groups };
  return { objective: terms, rows: groups.map((group) => countRow(group, 1)), helpers: [] };
}

/** The rows and columns of a permutation, if its objective is not linear. */
function permutationRows({ grid, links }: Choices): Row[] | undefined {
  if (!grid || !links) return undefined;
  const columns = grid[0].map((_, column) => grid.map((row) => row[column]));
  const target = grid.length < columns.length ? 0.5 : 1;
  return [...grid.map((row) => countRow(row, 1)), ...columns.map((one) => countRow(one, target))];
}

function countRow(variables: Group, target: number): Row {
  return { variables, factors: variables.map(() => 1), target };
}

export function isOneHot({ factors, target }: Row): boolean {
  return target === 1 && factors.every((factor) => factor === 1);
}

function denseRules(residual: Residual): Rules | undefined {
  const { size, couplings } = residual.terms;
  const isUntouched = couplings.kind === "dense" && residual.squares.length === 0;
  const system = isUntouched && findDenseSystem(residual);
  if (!system) return undefined;
  const builder = new TermsBuilder(size);
  builder.linear.set(system.costs);
  const variables = [...system.costs.keys()];
  const rows = system.equations.map((equation) => ({ variables, ...equation }));
  return { objective: builder.build(), rows, helpers: [] };
}

function* objectiveOf(residual: Residual, squares: readonly Square[]): Steps<Terms | undefined> {
  const { size, linear } = residual.terms;
  const builder = new TermsBuilder(size);
  builder.linear.set(linearWithout(linear, squares));
  let [pairs, lastPause] = [0, residual.work];
  const addRow = (i: number): void => {
    const later = residual.candidatesAbove(i);
    const weights = residual.weightsBetween(i, later);
    for (let k = 0; k < later.length; k++) {
      if (weights[k] === 0) continue;
      builder.add(i, later[k], weights[k]);
      pairs++;
    }
  };
  for (let i = 0; i < size; i++) {
    if (!residual.isExplained(i)) addRow(i);
    if (pairs > MOST_OBJECTIVE_PAIRS) return undefined;
    if (residual.work - lastPause < WORK_PER_SLICE) continue;
    lastPause = residual.work;
    yield;
  }
  return yield* builder.buildInSlices();
}
