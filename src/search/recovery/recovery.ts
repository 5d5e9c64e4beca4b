import type { Program } from "../../problem/program";
import type { Terms } from "../../problem/terms";
import { type Steps, unlessWoundUp } from "../../support/steps";
import { presolve, unreduced } from "../constrained/presolve/presolve";
import { type Choices, findChoices } from "./one-hot-groups";
import { programOf, type RuleProgram } from "./rule-program";
import {
  asConflictGraph,
  findRuledPairs,
  findRules,
  isOneHot,
  type Row,
  type Rules,
  withGroups,
} from "./rules";

const LARGE_FROM = 500;

/** The constraints that were found squared into a matrix. They only guide the search. */
export interface RecoveredRules {
  /** Rows that set exactly one of their variables. A permutation of n things has 2n. */
  oneHot: number;
  /** Rows that set some other number of their variables. */
  cardinalities: number;
  /** Equalities with other factors than 1. */
  equalities: number;
  /** Rows with slack, or that allow two sums. */
  inequalities: number;
  /** The variables that are slack. They are computed, not searched. */
  slackVariables: number;
  /** Pairs of variables with one pair of values ruled out, such as both being set. */
  conflicts: number;
  /** The variables that stand for a product of others. */
  products: number;
}

/** A constrained program whose good points are likely to be good solutions of a QUBO. */
export interface Recovery {
  readonly found: RecoveredRules;
  /** Whether the program has other rows than conflicts. */
  readonly hasRows: boolean;
  /** Presolved. */
  readonly program: Program;
  lift(point: Float64Array): Uint8Array;
  project(solution: Uint8Array): Float64Array;
}

/** Recovers the model from which a QUBO was made. A wrong guess costs time, never correctness. */
export function* recover(
  terms: Terms,
): Steps<{ recovery?: Recovery; choices?: Choices; isConflictGraph?: boolean }> {
  const pairs = yield* findRuledPairs(terms);
  const graph = asConflictGraph(terms, pairs);
  // A conflict graph may be a colouring, but a large colouring is sparse.
  const isLargeAndDense = terms.couplings.kind === "dense" && terms.size > LARGE_FROM;
  const choices = graph && isLargeAndDense ? undefined : yield* findChoices(terms);
  const found = graph ?? (yield* findRules(terms, choices, pairs));
  const rules = choices && !found?.rows.length ? withGroups(terms, found, choices) : found;
  if (!rules) return { choices };
  // Single flips do fairly well on mere conflicts, and badly on anything else.
  const isOptional = !choices && rules.rows.length + rules.helpers.length === 0;
  return {
    choices,
    isConflictGraph: graph !== undefined,
    recovery: yield* isOptional ? unlessWoundUp(recoveryOf(rules)) : recoveryOf(rules),
  };
}

function* recoveryOf(rules: Rules): Steps<Recovery | undefined> {
  const written = yield* programOf(rules);
  const presolved =
    rules.rows.length > 0 ? yield* presolve(written.program, false) : unreduced(written.program);
  if (!presolved) return undefined;
  return {
    found: countOf(rules, written),
    hasRows: !rules.cliques && written.pairRows < presolved.program.rows.count,
    program: presolved.program,
    lift: (point) => written.lift(presolved.lift(point)),
    project: (solution) => presolved.project(written.project(solution)),
  };
}

function countOf(
  { rows, helpers, objective }: Rules,
  { pairRows, slacks }: RuleProgram,
): RecoveredRules {
  const found = { oneHot: 0, cardinalities: 0, equalities: 0, inequalities: 0, slackVariables: 0 };
  const uses = new Uint32Array(objective.size);
  for (const { variables } of rows) for (const i of variables) uses[i]++;
  const isFree = (i: number): boolean =>
    uses[i] === 1 && objective.linear[i] === 0 && objective.couplings.rowMagnitudes[i] === 0;
  const slackOf = (row: Row): number => {
    const free = row.variables.filter(isFree).length;
    const oneHot = slacks.find((slack) => slack.row === row);
    return oneHot?.variables.length ?? (free < row.variables.length && !isOneHot(row) ? free : 0);
  };
  for (const row of rows) {
    if (slacks.some(({ choice }) => choice === row)) continue;
    const slack = slackOf(row);
    found.slackVariables += slack;
    if (slack > 0 || !Number.isInteger(row.target)) found.inequalities++;
    else if (isOneHot(row)) found.oneHot++;
    else found[row.factors.every((factor) => factor === 1) ? "cardinalities" : "equalities"]++;
  }
  return { ...found, conflicts: pairRows, products: helpers.length };
}
