// The machine's work has three steps: choose sub-problems, solve them, and merge the answers.
import type { IsingModel } from "../../problem/ising-model";
import type { State } from "../../problem/solution-space";
import type { Candidate, Outcome } from "../../search/candidate";
import type { Random } from "../../support/random";
import { MACHINE } from "../machine-options";
import type { View } from "../run/view";
import type { Hints, MachineLink } from "./machine-link";

/** A solution that is changed in place, with its rank kept in step. */
export interface Incumbent<S extends State = Uint8Array> {
  solution: S;
  energy: number;
  violation?: number;
}

/** A small Ising problem whose states are changes to a solution. */
export interface SubProblem<S extends State> extends Omit<Hints, "seed"> {
  /** It is called when the machine is ready for the problem. */
  build(): IsingModel;
  /** Applies an answer unless that makes `incumbent` worse. Returns whether it made it better. */
  merge(incumbent: Incumbent<S>, spins: Int8Array): boolean;
}

/** A solution for the machine, with the flips of the tabu search that found it, if one did. */
export type Target<S extends State> = Candidate<S> & Pick<Outcome, "flipCounts">;

/** The next sub-problems of one solution: at most one for each of `sizes`, with no more spins than that. */
export type Choice<S extends State> = (
  sizes: readonly number[],
  random: Random,
) => Promise<SubProblem<S>[]>;

/** Gets ready to choose any number of sub-problems of a solution. */
export type Chooser<S extends State> = (target: Target<S>) => Promise<Choice<S>>;

/**
 * Solves the sub-problems side by side, and merges the answers in their order. All that shapes the
 * calls is fixed before the first await, so neither they nor their order depend on timing.
 */
export async function solveAndMerge<S extends State>(
  view: View<S>,
  link: MachineLink,
  incumbent: Incumbent<S>,
  subProblems: readonly SubProblem<S>[],
  random: Random,
): Promise<void> {
  const { run } = view;
  const samples = subProblems.map(({ build, initial, chains }) =>
    link.sample(build, { initial, seed: random.uint32(), ...(chains && { chains }) }),
  );
  for (const [k, sample] of samples.entries()) {
    const { spins, isFromMachine } = await sample;
    if (run.hasEnded || !subProblems[k].merge(incumbent, spins)) continue;
    view.remember(incumbent, MACHINE);
    if (isFromMachine) run.stats.machineImprovements++;
  }
}
