import { borrowArenaForProgram } from "../kernel/program-image";
import { hasTrait, isLinear, type Program, REAL } from "../problem/program";
import type { Steps } from "../support/steps";
import { prepareWithoutParts } from "./constrained/prepared-program";
import { backtracking } from "./methods/backtracking/method";
import { branchAndBound } from "./methods/branch-and-bound/method";
import { Workspace } from "./methods/workspace";

/** What a short exact search has come to. */
export interface Finding {
  /** The best feasible point that it met. */
  readonly values?: Float64Array;
  /** Whether it has shown that there is none. */
  readonly isInfeasible: boolean;
  readonly work: number;
}

/** Branch and bound, or else backtracking, on a program with finite bounds, on this thread. */
export function* searchExactly(program: Program, work: number): Steps<Finding> {
  if (!isLinear(program) && hasTrait(program, REAL)) return { isInfeasible: false, work: 0 };
  const arena = borrowArenaForProgram(program);
  try {
    const workspace = new Workspace(arena, yield* prepareWithoutParts(arena, program));
    const outcome = yield* isLinear(program)
      ? branchAndBound.run({ work, workPerTree: work, relaxationWork: work, seed: 1 }, workspace)
      : backtracking.run({ work }, workspace);
    return {
      values: outcome.violation ? undefined : outcome.solution,
      isInfeasible: outcome.bound === Infinity,
      work: outcome.work,
    };
  } finally {
    arena.release();
  }
}
