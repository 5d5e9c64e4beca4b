import { canShareMemory } from "../executor/platform";
import type { TaskRunner } from "../executor/task-executor";
import type { Arena } from "../kernel/arena";
import { borrowArenaFor, reserveImage, roundingSlack } from "../kernel/image";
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
): Promise<{ executor: TaskRunner; prepared: PreparedMatrix }> {
  const { terms: searched, recovery } = found;
  await run.pacer.proceed();
  const arena = run.hold(borrowArenaFor(searched));
  const { prepared, writeWeights } = await run.pacer.run(reserve(arena, found));
  // The rules' tasks go first, and need no matrix. A worker that takes a copy needs it all at once.
  const isDeferred = recovery !== undefined && canShareMemory();
  if (!isDeferred) await run.pacer.run(writeWeights);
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
  const executor = await run.open(layout);
  if (!isDeferred) return { executor, prepared };
  let written: Promise<void> | undefined;
  const submit = async (task: Task): Promise<Outcome> => {
    if (!isProgramTask(task)) {
      written ??= run.pacer.run(writeWeights);
      await written;
    }
    return executor.submit(task);
  };
  return {
    executor: {
      submit,
      get threadsUsed(): number {
        return executor.threadsUsed;
      },
      get busyMs(): number {
        return executor.busyMs;
      },
    },
    prepared,
  };
}

/** Writes the forms of a problem that tasks read into `arena`. */
export function* layOut(arena: Arena, found: Structure): Steps<PreparedMatrix> {
  const { prepared, writeWeights } = yield* reserve(arena, found);
  yield* writeWeights;
  return prepared;
}

function* reserve(
  arena: Arena,
  { terms, backbone, graph = backbone, choiceModels, recovery }: Structure,
): Steps<{ prepared: PreparedMatrix; writeWeights: Steps<void> }> {
  const { image, writeWeights } = reserveImage(arena, terms);
  yield;
  const recovered = recovery && (yield* prepareProgram(arena, recovery.program));
  const words = graph && arena.allocate<Int32Array>(Int32Array, programLength(graph));
  const asGraph = graph && words && { graph, program: yield* writeProgram(graph, words) };
  return { prepared: { image, choiceModels, recovered, asGraph }, writeWeights };
}
