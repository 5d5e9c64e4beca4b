import type { ClusterRun } from "../executor/task-executor";
import { Fields } from "../kernel/fields";
import { assess } from "../problem/assessment";
import { evaluate, type Terms, totalMagnitude } from "../problem/terms";
import type { TreeTask } from "../search/bounds/tree-search";
import type { AnyOutcome, Rank } from "../search/candidate";
import { GraphPoints } from "../search/expressions/prepared-expressions";
import { tabu } from "../search/methods/tabu/method";
import type { PreparedMatrix } from "../search/prepared-matrix";
import {
  formsOf,
  isProgramTask,
  isTreeTask,
  type PreparedProblem,
  type Task,
  taskStepsFor,
} from "../search/tasks";
import { badValue, type QuboError } from "../support/errors";
import type { Steps } from "../support/steps";
import { encode } from "./wire";

/** Sums in another order differ by far less than this share of the coefficients' total. */
const TOLERANCE = 1e-9;
/** A tree's task can only be checked by running it again. That may take this share of the workers' work. */
const REPEATED_SHARE = 1 / 32;

/** Checks what a worker claims. A false energy would never be reported, but would mislead the search. */
export type OutcomeVerifier = (where: string, task: Task, outcome: AnyOutcome) => Steps<void>;

type Setting = Pick<ClusterRun, "arena" | "prepared" | "searched">;

export function verifierFor(run: Setting): OutcomeVerifier {
  const { matrix, program, expressions } = formsOf(run.prepared);
  if (expressions) {
    const points = new GraphPoints(run.arena, expressions);
    return pointVerifier(run, expressions, (point) => points.assess(point));
  }
  const ofMatrix = matrix && matrixVerifier(run, matrix);
  const ofProgram =
    program && pointVerifier(run, program, (point) => assess(program.program, point));
  return (where, task, outcome) =>
    ((isProgramTask(task) ? ofProgram : ofMatrix) as OutcomeVerifier)(where, task, outcome);
}

function matrixVerifier(run: Setting, { image }: PreparedMatrix): OutcomeVerifier {
  const [arena, searched] = [run.arena, run.searched as Terms];
  const fields = new Fields(arena, image);
  const stepsOf = taskStepsFor(arena, run.prepared);
  let affordableWork = 0;
  const tolerance = TOLERANCE * totalMagnitude(searched);
  return function* (where, task, outcome): Steps<void> {
    const { solution, energy } = outcome;
    if (!(solution instanceof Uint8Array)) throw refusal(where, outcome, "solution", "bits");
    if (task.method === tabu.name && !outcome.flipCounts)
      throw refusal(where, outcome, "flipCounts", "a tabu search's counts");
    for (const name of ["violation", "bound", "relaxedBound"] as const)
      if (outcome[name] !== undefined) throw refusal(where, outcome, name, "none");
    if (isTreeTask(task) !== (outcome.open !== undefined))
      throw refusal(where, outcome, "open", isTreeTask(task) ? "the open subtrees" : "none");
    affordableWork += REPEATED_SHARE * (outcome.open ? (task.plan as TreeTask).work : outcome.work);
    if (outcome.open && affordableWork > 0) {
      const { open, work } = yield* stepsOf(task);
      affordableWork -= work;
      if (encode({ open }) !== encode({ open: outcome.open }))
        throw refusal(where, outcome, "open", "the subtrees that the task leaves open");
    }
    yield* fields.startAt(solution);
    if (Math.abs(energy - fields.energy()) <= tolerance) return;
    // The kernel's sum is quick but may be of rounded weights, which graph tasks do not use.
    const exact = evaluate(searched, solution);
    if (Math.abs(energy - exact) > tolerance)
      throw refusal(where, outcome, "energy", `${exact}, that of its solution`);
  };
}

function pointVerifier(
  { arena }: Setting,
  prepared: PreparedProblem,
  rankOf: (point: Float64Array) => Rank,
): OutcomeVerifier {
  const stepsOf = taskStepsFor(arena, prepared);
  let checkedBound = -Infinity;
  return function* (where, task, outcome): Steps<void> {
    const { solution, bound, relaxedBound = -Infinity } = outcome;
    if (!(solution instanceof Float64Array)) throw refusal(where, outcome, "solution", "a point");
    const exact = rankOf(solution);
    for (const name of ["energy", "violation"] as const) {
      if (outcome[name] !== exact[name])
        throw refusal(where, outcome, name, `${exact[name]}, that of its solution`);
    }
    if (bound === undefined && relaxedBound <= checkedBound) return;
    // A bound can only be checked by proving it again.
    const own = yield* stepsOf(task);
    for (const name of ["bound", "relaxedBound"] as const) {
      if (own[name] !== outcome[name])
        throw refusal(where, outcome, name, `${own[name] ?? "none"}, as the task proves`);
    }
    checkedBound = Math.max(checkedBound, relaxedBound);
  };
}

function refusal(
  where: string,
  outcome: AnyOutcome,
  field: keyof AnyOutcome,
  expected: string,
): QuboError {
  return badValue("WORKER_FAILED", `${where}.${field}`, outcome[field], expected);
}
