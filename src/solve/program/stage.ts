import type { Arena } from "../../kernel/arena";
import { borrowArenaForProgram } from "../../kernel/program-image";
import {
  Points,
  type PreparedProgram,
  prepareProgram,
} from "../../search/constrained/prepared-program";
import type { Presolved } from "../../search/constrained/presolve/presolve";
import type { Run } from "../run/run";

/** A presolved program, laid out for the kernel. */
export interface Stage extends Presolved {
  readonly arena: Arena;
  readonly prepared: PreparedProgram;
  readonly points: Points;
}

export async function stageOf(run: Run, presolved: Presolved): Promise<Stage> {
  await run.pacer.proceed();
  const arena = run.resources.hold(borrowArenaForProgram(presolved.program));
  return {
    ...presolved,
    arena,
    points: new Points(presolved.program),
    prepared: await run.pacer.run(prepareProgram(arena, presolved.program)),
  };
}
