import { spinsOf } from "../problem/bits";
import type { IsingModel } from "../problem/ising-model";
import { spinsToBitTerms } from "../problem/terms";
import { enumerate } from "../search/enumeration";
import { checkOptions, integerRule } from "../support/checks";
import { complete } from "../support/steps";
import { checkFits } from "./answers";
import type { IsingAnswer, IsingMachine } from "./ising-machine";

/** Options for {@link exactMachine}. */
export interface ExactMachineOptions {
  /** The most spins in a call, up to 24. Each one more doubles the time. Default 16. */
  size?: number;
}

/** A software machine that tries every state, so its answer is always a ground state. */
export function exactMachine(options: ExactMachineOptions = {}): IsingMachine {
  checkOptions("options", options, { size: integerRule(1, 24) });
  const { size = 16 } = options;
  return {
    size,
    solve(problem: IsingModel): IsingAnswer {
      checkFits(problem, size);
      const [lowest] = complete(enumerate(spinsToBitTerms(problem.terms), 1));
      return { samples: [spinsOf(lowest.solution)] };
    },
  };
}
