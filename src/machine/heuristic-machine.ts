import { borrowArenaFor, buildImage } from "../kernel/image";
import { Landscape } from "../kernel/landscape";
import { bitsOf, spinsOf } from "../problem/bits";
import type { IsingModel } from "../problem/ising-model";
import { spinsToBitTerms } from "../problem/terms";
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
 * The software machine that serves when none is given: short tabu searches from the spins in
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
  return lowestSample(problem, search(problem, bitsOf(initial), new Random(seed)));
}

function search(problem: IsingModel, initial: Uint8Array, random: Random): Int8Array[] {
  const { size } = problem;
  const terms = spinsToBitTerms(problem.terms);
  const arena = borrowArenaFor(terms);
  const landscape = new Landscape(arena, complete(buildImage(arena, terms)));
  const starts = [initial, ...Array.from({ length: RANDOM_STARTS }, () => random.bits(size))];
  const samples = starts.map((start) => {
    const steps = runTabuTask(landscape, {
      kind: "tabu",
      start,
      seed: random.seed(),
      tenure: 1 + (size >> 6),
      tenureSpread: Math.min(10, size >> 1),
      moves: MOVES_PER_SPIN * size + 100,
      patience: Number.POSITIVE_INFINITY,
    });
    return spinsOf(complete(steps).solution);
  });
  arena.release();
  return samples;
}
