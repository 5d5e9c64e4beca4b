import { bitsOf, spinsOf } from "../problem/bits";
import type { IsingModel } from "../problem/ising-model";
import { spinsToBitTerms } from "../problem/terms";
import { groundStateOf } from "../search/bounds/ground-state";
import { enumerate } from "../search/enumeration";
import { checkOptions, integerRule } from "../support/checks";
import { clock } from "../support/clock";
import { complete } from "../support/steps";
import { checkFits } from "./answers";
import { solveInSoftware } from "./heuristic-machine";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";
import { pause } from "./waiting";

/** Options for {@link exactMachine}. */
export interface ExactMachineOptions {
  /** The most spins in a call, up to the paper's 50. Default 16. */
  size?: number;
}

const ENUMERATED_UP_TO = 24;
const TURN_MS = 15;

/**
 * A software machine whose answer is always a ground state. It tries every state of up to 24 spins,
 * and answers at once. On more it runs branch and bound, and answers with a promise.
 */
export function exactMachine(options: ExactMachineOptions = {}): IsingMachine {
  checkOptions("options", options, { size: integerRule(1, 50) });
  const { size = 16 } = options;
  return {
    size,
    solve(problem: IsingModel, context: MachineContext): IsingAnswer | Promise<IsingAnswer> {
      checkFits(problem, size);
      if (problem.size > ENUMERATED_UP_TO) return proveGroundState(problem, context);
      const [lowest] = complete(enumerate(spinsToBitTerms(problem.terms), 1));
      return { samples: [spinsOf(lowest.solution)] };
    },
  };
}

async function proveGroundState(
  problem: IsingModel,
  context: Partial<MachineContext> = {},
): Promise<IsingAnswer> {
  const { seed = 0, signal = new AbortController().signal } = context;
  const start = solveInSoftware(problem, new Int8Array(problem.size).fill(1), seed);
  const steps = groundStateOf(spinsToBitTerms(problem.terms), bitsOf(start));
  for (let turnBegan = clock.now(); ; ) {
    const step = steps.next(false);
    if (step.done) return { samples: [spinsOf(step.value)] };
    if (clock.now() < turnBegan + TURN_MS) continue;
    await pause(1, signal);
    turnBegan = clock.now();
  }
}
