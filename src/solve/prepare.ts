import { canShareMemory } from "../executor/platform";
import type { TaskRunner } from "../executor/task-executor";
import type { Arena } from "../kernel/arena";
import { borrowArenaFor, reserveImage, roundingSlack } from "../kernel/image";
import { replicaRowWords, writeReplicaRows } from "../kernel/replica-rows";
import type { State } from "../problem/solution-space";
import { evaluate, type Terms } from "../problem/terms";
import { MOST_SEMIDEFINITE_SIZE } from "../search/bounds/semidefinite";
import type { Outcome } from "../search/candidate";
import { prepareProgram } from "../search/constrained/prepared-program";
import type { PreparedMatrix } from "../search/prepared-matrix";
import type { Structure } from "../search/structure";
import { isProgramTask, type Task } from "../search/tasks";
import type { Steps } from "../support/steps";
import type { View } from "./run/view";

/** A matrix that is ready for tasks. */
interface OpenMatrix {
  /** It allows for the rounding of the kernel's weights. */
  readonly view: View<Uint8Array>;
  readonly executor: TaskRunner<Uint8Array>;
  readonly prepared: PreparedMatrix;
}

/** Lays out what `found` made of `problem`. */
export async function openMatrix(
  exact: View<Uint8Array>,
  problem: Terms,
  found: Structure,
): Promise<OpenMatrix> {
  const { run } = exact;
  const { terms: searched, recovery } = found;
  await run.pacer.proceed();
  const arena = run.resources.hold(borrowArenaFor(searched));
  const { prepared, writeWeights } = await run.pacer.run(reserve(arena, found));
  // The rules' tasks go first, and need no matrix. A worker that takes a copy needs it all at once.
  const isDeferred = recovery !== undefined && canShareMemory();
  if (!isDeferred) await run.pacer.run(writeWeights);
  const view = exact.withEnergyError(roundingSlack(prepared.image));
  const translate = (outcome: Outcome<State>, task: Task): Outcome<State> => {
    if (!recovery || !isProgramTask(task)) return outcome;
    const solution = recovery.lift(outcome.solution as Float64Array);
    return {
      solution,
      energy: evaluate(searched, solution),
      moves: outcome.moves,
      work: outcome.work,
    };
  };
  const layout = { arena, prepared, problem, searched, translate, size: searched.size };
  await run.pacer.proceed();
  const executor = run.resources.open(view, layout);
  if (!isDeferred) return { view, executor, prepared };
  let written: Promise<void> | undefined;
  const submit = async (task: Task): Promise<Outcome> => {
    if (!isProgramTask(task)) {
      written ??= run.pacer.run(writeWeights);
      await written;
    }
    return executor.submit(task);
  };
  return {
    view,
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
  { terms, backbone, graph: whole, recovery }: Structure,
): Steps<{ prepared: PreparedMatrix; writeWeights: Steps<void> }> {
  const { image, writeWeights } = reserveImage(arena, terms);
  yield;
  const recovered = recovery && (yield* prepareProgram(arena, recovery.program));
  const graph = whole ?? backbone;
  const exact = whole ?? (terms.size <= MOST_SEMIDEFINITE_SIZE ? terms : undefined);
  const words = graph && arena.allocate<Int32Array>(Int32Array, replicaRowWords(graph));
  const asGraph = graph && words && { graph, rows: yield* writeReplicaRows(graph, words) };
  return { prepared: { image, recovered, asGraph, exact }, writeWeights };
}
