// The paper's three parts as a run uses them: the user's instances if there are any, else its own.
import type { TaskRunner } from "../../executor/task-executor";
import { evaluate, type Terms } from "../../problem/terms";
import type { Outcome } from "../../search/candidate";
import { tabu } from "../../search/methods/tabu/method";
import {
  MUTATION_RULES,
  MutationAnnealer,
  type MutationOptions,
} from "../../search/mutation-annealer";
import { ranked } from "../../search/ranking";
import type { TabuResult } from "../../search/tabu-search";
import { paperTenure, type TabuTask } from "../../search/tabu-task";
import { check, integerRule, toBits, toScores } from "../../support/checks";
import { pickOptions } from "../options";
import type { Run } from "../run/run";
import { UserCode } from "../run/user-code";
import type { View } from "../run/view";
import { builtInScorer } from "../sub-problems/scoring";
import { readSelection } from "../sub-problems/user-selection";

/** The paper's α, for each variable. */
const MOVES_PER_VARIABLE = 5;

export type TabuPart = (start: Uint8Array, seed: number) => Promise<Outcome>;

export interface ControlPart {
  disagreement(solutions: Uint8Array[]): Promise<Float64Array>;
  aggregate(disagreement: Float64Array, flipCounts?: Uint32Array): Promise<Float64Array>;
  select(scores: Float64Array, count: number): Promise<Uint32Array>;
}

export type MutationPart = (
  solution: Uint8Array,
  scores: Float64Array,
  options: MutationOptions,
) => Promise<Uint8Array>;

export function tabuPart(
  view: View<Uint8Array>,
  terms: Terms,
  executor: TaskRunner<Uint8Array>,
): TabuPart {
  const { run } = view;
  const { tabuSearch, tenure = paperTenure(terms.size), tenureSpread = 0 } = run.options;
  const moves = run.options.movesPerSearch ?? MOVES_PER_VARIABLE * terms.size;
  const builtIn: TabuPart = (start, seed) => {
    const plan: TabuTask = { start, seed, tenure, tenureSpread, moves, patience: Infinity };
    return executor.submit({ method: tabu.name, plan });
  };
  if (!tabuSearch) return builtIn;
  const code = new UserCode(run, "options.tabuSearch.run");
  return async (start, seed) => {
    await run.pacer.proceed();
    const outcome = await code.call({
      invoke: () => tabuSearch.run(start.slice(), { moves, seed }),
      read: (where, answer) => readTabuResult(where, Object(answer), terms),
    });
    if (outcome) view.rememberOutcome(outcome, tabu.name);
    return outcome ?? builtIn(start, seed);
  };
}

export function controlPart(run: Run, terms: Terms): ControlPart {
  const scorer = builtInScorer(run, terms);
  const builtIn: ControlPart = {
    disagreement: async (solutions) => scorer.disagreement(solutions),
    aggregate: (...measures) => run.pacer.run(scorer.aggregate(...measures)),
    select: async (scores, count) => ranked(scores, count),
  };
  const { controlParameters: given, useControlParameters } = run.options;
  if (!given || useControlParameters === false) return builtIn;
  const code = new UserCode(run, "options.controlParameters");
  const scoresFrom = (name: string, invoke: () => unknown): Promise<Float64Array | undefined> =>
    code.call({
      invoke,
      read: (_, answer) => toScores(`${name}(…)`, answer as ArrayLike<number>, terms.size),
    });
  return {
    async disagreement(solutions: Uint8Array[]): Promise<Float64Array> {
      const copies = solutions.map((solution) => solution.slice());
      const scores = await scoresFrom("disagreement", () => given.disagreement(copies));
      return scores ?? builtIn.disagreement(solutions);
    },
    async aggregate(disagreement, flipCounts = new Uint32Array(terms.size)): Promise<Float64Array> {
      await run.pacer.proceed();
      const stability = await scoresFrom("stability", () => given.stability(flipCounts.slice()));
      const scores =
        stability &&
        (await scoresFrom("aggregate", () => given.aggregate(disagreement.slice(), stability)));
      return scores ?? builtIn.aggregate(disagreement, flipCounts);
    },
    async select(scores: Float64Array, count: number): Promise<Uint32Array> {
      const variables = await code.call({
        invoke: () => given.select(scores.slice(), count),
        read: (_, answer) => readSelection("select(…)", answer, count, terms.size),
      });
      return variables ?? builtIn.select(scores, count);
    },
  };
}

export function mutationPart(run: Run): MutationPart {
  const { mutationAnnealer: given } = run.options;
  const builtIn = new MutationAnnealer(pickOptions(run.options, MUTATION_RULES));
  const code = given && new UserCode(run, "options.mutationAnnealer.mutate");
  return async (solution, scores, options) => {
    const mutated = await code?.call({
      invoke: () => given?.mutate(solution.slice(), scores.slice(), { ...options }),
      read: (where, answer) => toBits(where, answer as ArrayLike<number>, solution.length),
    });
    return mutated ?? builtIn.mutate(solution, scores, options);
  };
}

/** The energy that the user's search reports is not used. */
function readTabuResult(where: string, result: TabuResult, terms: Terms): Outcome {
  const solution = toBits(`${where}.solution`, result.solution, terms.size);
  const flipCounts = toScores(`${where}.flipCounts`, result.flipCounts, terms.size);
  check(`${where}.moves`, result.moves, integerRule(0));
  return {
    solution,
    energy: evaluate(terms, solution),
    flipCounts: new Uint32Array(flipCounts),
    moves: result.moves,
    work: 0,
  };
}
