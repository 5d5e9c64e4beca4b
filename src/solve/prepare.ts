import type { TaskExecutor } from "../executor/task-executor";
import type { Arena } from "../kernel/arena";
import { borrowArenaFor, buildImage, roundingSlack } from "../kernel/image";
import { programLength, writeProgram } from "../kernel/replica-program";
import { evaluate, type Terms } from "../problem/terms";
import type { Outcome } from "../search/candidate";
import { prepareProgram } from "../search/constrained/prepared-program";
import { isProgramTask, type PreparedMatrix, type Task } from "../search/tasks";
import type { Steps } from "../support/steps";
import type { Structure } from "./auto/structure";
import type { Run } from "./run";

/** Lays out what `found` made of `problem`, and returns the executor for tasks on it. */
export async function openMatrix(
  run: Run,
  problem: Terms,
  found: Structure,
): Promise<{ executor: TaskExecutor; prepared: PreparedMatrix }> {
  const { terms: searched, recovery } = found;
  await run.pacer.proceed();
  const arena = run.hold(borrowArenaFor(searched));
  const prepared = await run.pacer.run(layOut(arena, found));
  const slack = roundingSlack(prepared.image);
  const translate = (outcome: Outcome, task: Task): Outcome => {
    if (!recovery || !isProgramTask(task)) return outcome;
    const solution = recovery.lift(outcome.solution);
    return {
      solution,
      energy: evaluate(searched, solution),
      moves: outcome.moves,
      work: outcome.work,
    };
  };
  const layout = { arena, prepared, problem, searched, slack, translate, size: searched.size };
  return { executor: await run.open(layout), prepared };
}

/** Writes the forms of a problem that tasks read into `arena`. */
export function* layOut(
  arena: Arena,
  { terms, graph, choiceModels, recovery }: Structure,
): Steps<PreparedMatrix> {
  const image = yield* buildImage(arena, terms);
  const recovered = recovery && (yield* prepareProgram(arena, recovery.program));
  if (!graph) return { image, choiceModels, recovered };
  const words = arena.allocate<Int32Array>(Int32Array, programLength(graph));
  const asGraph = { graph, program: yield* writeProgram(graph, words) };
  return { image, choiceModels, recovered, asGraph };
}
