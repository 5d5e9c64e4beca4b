import type { ClusterRun } from "../executor/task-executor";
import { Fields } from "../kernel/fields";
import { assess } from "../problem/assessment";
import { evaluate, totalMagnitude } from "../problem/terms";
import type { Outcome } from "../search/candidate";
import { Points, type PreparedProgram } from "../search/constrained/prepared-program";
import { isProgramTask, type PreparedMatrix, type Task, workspaceFor } from "../search/tasks";
import { badValue } from "../support/errors";
import type { Steps } from "../support/steps";

/** Sums in another order differ by far less than this share of the coefficients' total. */
const TOLERANCE = 1e-9;

/** Checks what workers claim. A false energy would never be reported, but would mislead the search. */
export interface OutcomeVerifier {
  /** The length of a solution, and of one to the program that was recovered from a matrix. */
  readonly bitCounts: readonly [size: number, recovered?: number];
  check(where: string, task: Task, outcome: Outcome): Steps<void>;
}

type Setting = Pick<ClusterRun, "arena" | "prepared" | "searched">;

export function verifierFor(run: Setting): OutcomeVerifier {
  const { prepared } = run;
  if ("program" in prepared) return programVerifier(run, prepared);
  const ofMatrix = matrixVerifier(run, prepared);
  if (!prepared.recovered) return ofMatrix;
  const ofProgram = programVerifier(run, prepared.recovered);
  return {
    bitCounts: [ofMatrix.bitCounts[0], ofProgram.bitCounts[0]],
    check(where, task, outcome): Steps<void> {
      const { bitCounts, check } = isProgramTask(task) ? ofProgram : ofMatrix;
      const { length } = outcome.solution;
      if (length === bitCounts[0]) return check(where, task, outcome);
      throw badValue("WORKER_FAILED", `${where}.solution.length`, length, `${bitCounts[0]}`);
    },
  };
}

function matrixVerifier({ arena, searched }: Setting, { image }: PreparedMatrix): OutcomeVerifier {
  const fields = new Fields(arena, image);
  const tolerance = TOLERANCE * totalMagnitude(searched);
  return {
    bitCounts: [searched.size],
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
    bitCounts: [points.code.bitCount],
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
