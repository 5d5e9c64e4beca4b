import { borrowArenaForProgram } from "../../kernel/program-image";
import { hasTrait, isLinear, type Program, REAL } from "../../problem/program";
import type { Steps } from "../../support/steps";
import { Points, prepareProgram } from "./prepared-program";
import { type ProgramTask, ProgramWorkspace } from "./program-tasks";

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
  const task = exactTaskFor(program, work);
  if (!task) return { isInfeasible: false, work: 0 };
  const arena = borrowArenaForProgram(program);
  try {
    const workspace = new ProgramWorkspace(arena, yield* prepareProgram(arena, program));
    const outcome = yield* workspace.run(task);
    return {
      values: outcome.violation ? undefined : new Points(program).valuesOf(outcome.solution),
      isInfeasible: Boolean(outcome.isProven && outcome.violation),
      work: outcome.work,
    };
  } finally {
    arena.release();
  }
}

function exactTaskFor(program: Program, work: number): ProgramTask | undefined {
  if (isLinear(program))
    return {
      kind: "branching",
      neighbourhood: "whole",
      work,
      workPerTree: work,
      relaxationWork: work,
      seed: 1,
    };
  return hasTrait(program, REAL) ? undefined : { kind: "backtracking", work };
}
