import type { TaskExecutor } from "../executor/task-executor";
import type { Arena } from "../kernel/arena";
import { borrowArenaFor, buildImage, roundingSlack } from "../kernel/image";
import { programLength, writeProgram } from "../kernel/replica-program";
import type { Terms } from "../problem/terms";
import type { PreparedMatrix } from "../search/tasks";
import type { Steps } from "../support/steps";
import type { Structure } from "./auto/structure";
import type { Run } from "./run";

/** Lays out what `found` made of `problem`, and returns the executor for tasks on it. */
export async function openMatrix(
  run: Run,
  problem: Terms,
  found: Structure,
): Promise<TaskExecutor> {
  const { terms: searched } = found;
  await run.pacer.proceed();
  const arena = run.hold(borrowArenaFor(searched));
  const prepared = await run.pacer.run(layOut(arena, found));
  const slack = roundingSlack(prepared.image);
  return run.open({ arena, prepared, problem, searched, slack, size: searched.size });
}

/** Writes the forms of a problem that tasks read into `arena`. */
export function* layOut(
  arena: Arena,
  { terms, graph, choiceModels }: Structure,
): Steps<PreparedMatrix> {
  const image = yield* buildImage(arena, terms);
  if (!graph) return { image, choiceModels };
  const words = arena.allocate<Int32Array>(Int32Array, programLength(graph));
  return { image, choiceModels, asGraph: { graph, program: yield* writeProgram(graph, words) } };
}
