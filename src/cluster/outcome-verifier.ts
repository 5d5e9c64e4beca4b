import type { ClusterRun } from "../executor/task-executor";
import { Fields } from "../kernel/fields";
import { assess } from "../problem/program";
import { evaluate, totalMagnitude } from "../problem/terms";
import type { Outcome } from "../search/candidate";
import { Points, type PreparedProgram } from "../search/constrained/prepared-program";
import { type PreparedMatrix, type Task, workspaceFor } from "../search/tasks";
import { badValue } from "../support/errors";
import type { Steps } from "../support/steps";

/** Sums in another order differ by far less than this share of the coefficients' total. */
const TOLERANCE = 1e-9;

/** Checks what workers claim. A false energy would never be reported, but would mislead the search. */
export interface OutcomeVerifier {
  /** The length of a solution. */
  readonly bitCount: number;
  check(where: string, task: Task, outcome: Outcome): Steps<void>;
}

type Setting = Pick<ClusterRun, "arena" | "prepared" | "searched">;

export function verifierFor(run: Setting): OutcomeVerifier {
  return "program" in run.prepared
    ? programVerifier(run, run.prepared)
    : matrixVerifier(run, run.prepared);
}

function matrixVerifier({ arena, searched }: Setting, { image }: PreparedMatrix): OutcomeVerifier {
  const fields = new Fields(arena, image);
  const tolerance = TOLERANCE * totalMagnitude(searched);
  return {
    bitCount: searched.size,
    *check(where, task, { solution, energy, violation, flipCounts }): Steps<void> {
      if (task.kind === "tabu" && !flipCounts) {
        throw badValue(
          "WORKER_FAILED",
          `${where}.flipCounts`,
          flipCounts,
          "a tabu search's counts",
        );
      }
      if (violation !== undefined)
        throw badValue("WORKER_FAILED", `${where}.violation`, violation, "none");
      yield* fields.startAt(solution);
      if (Math.abs(energy - fields.energy()) <= tolerance) return;
      // The kernel's sum is quick but may be of rounded weights, which graph tasks do not use.
      const exact = evaluate(searched, solution);
      if (Math.abs(energy - exact) <= tolerance) return;
      throw badValue("WORKER_FAILED", `${where}.energy`, energy, `${exact}, that of its solution`);
    },
  };
}

function programVerifier({ arena }: Setting, prepared: PreparedProgram): OutcomeVerifier {
  const points = new Points(prepared.program);
  const workspace = workspaceFor(arena, prepared);
  return {
    bitCount: points.code.bitCount,
    *check(where, task, outcome): Steps<void> {
      // A proof can only be checked by making it again.
      const own: Partial<Outcome> = outcome.isProven ? yield* workspace.run(task) : {};
      const exact = assess(prepared.program, points.valuesOf(outcome.solution));
      for (const name of ["energy", "violation"] as const) {
        if (outcome[name] === exact[name]) continue;
        throw badValue(
          "WORKER_FAILED",
          `${where}.${name}`,
          outcome[name],
          `${exact[name]}, that of its solution`,
        );
      }
      if (
        !outcome.isProven ||
        (own.isProven && own.energy === exact.energy && own.violation === exact.violation)
      )
        return;
      throw badValue(
        "WORKER_FAILED",
        `${where}.isProven`,
        true,
        "false, as the task proves no such thing",
      );
    },
  };
}
