import { borrowArenaFor, buildImage } from "../kernel/image";
import { Landscape } from "../kernel/landscape";
import { bitsOf, spinsOf } from "../problem/bits";
import type { IsingModel } from "../problem/ising-model";
import { spinsToBitTerms, type Terms } from "../problem/terms";
import type { Candidate } from "../search/candidate";
import { runTabuTask } from "../search/tabu-task";
import { checkOptions, integerRule, toSpins } from "../support/checks";
import { Random } from "../support/random";
import { complete } from "../support/steps";
import { checkFits, lowestSample } from "./answers";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";

/** Options for {@link heuristicMachine}. */
export interface HeuristicMachineOptions {
  /** The most spins in a call, up to 2,000. Default 50, as in the paper. */
  size?: number;
}

const RANDOM_STARTS = 2;
const MOVES_PER_SPIN = 6;

/**
 * The software machine that serves `"paper"` when none is given: short tabu searches from the spins in
 * hand and from random ones. The same problem and context give the same answer.
 */
export function heuristicMachine(options: HeuristicMachineOptions = {}): IsingMachine {
  checkOptions("options", options, { size: integerRule(1, 2000) });
  const { size = 50 } = options;
  return {
    size,
    solve(problem: IsingModel, { seed, initial }: MachineContext): IsingAnswer {
      checkFits(problem, size);
      const start = toSpins("context.initial", initial, problem.size);
      return { samples: [solveInSoftware(problem, start, seed)] };
    },
  };
}

/** What {@link heuristicMachine} answers, for a problem of any size. */
export function solveInSoftware(problem: IsingModel, initial: Int8Array, seed: number): Int8Array {
  if (problem.size === 0) return initial;
  const random = new Random(seed);
  const others = Array.from({ length: RANDOM_STARTS }, () => random.bits(problem.size));
  const found = searchBriefly(spinsToBitTerms(problem.terms), [bitsOf(initial), ...others], random);
  return lowestSample(
    problem,
    found.map(({ solution }) => spinsOf(solution)),
  );
}

/** A short tabu search of a small QUBO from each start, at once and on this thread. */
export function searchBriefly(
  terms: Terms,
  starts: readonly Uint8Array[],
  random: Random,
): Candidate[] {
  const { size } = terms;
  const arena = borrowArenaFor(terms);
  const landscape = new Landscape(arena, complete(buildImage(arena, terms)));
  const found = starts.map((start) => {
    const steps = runTabuTask(landscape, {
      start,
      seed: random.seed(),
      tenure: 1 + (size >> 6),
      tenureSpread: Math.min(10, size >> 1),
      moves: MOVES_PER_SPIN * size + 100,
      patience: Number.POSITIVE_INFINITY,
    });
    return complete(steps);
  });
  arena.release();
  return found;
}
