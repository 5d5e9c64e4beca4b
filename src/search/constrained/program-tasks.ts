import type { Arena } from "../../kernel/arena";
import type { Steps } from "../../support/steps";
import type { Outcome } from "../candidate";
import { Backtracking, type BacktrackingTask } from "./backtracking";
import { Branching, type BranchingTask } from "./branching-task";
import { ChainAnnealing, type ChainTask } from "./chain-task";
import { type ConflictTask, conflictRunner } from "./conflict-task";
import { type MeetingTask, runMeetingTask } from "./meeting-task";
import { type PolynomialTask, polynomialRunner } from "./polynomial-task";
import { Points, type PreparedProgram } from "./prepared-program";
import { type WeightingTask, weightingRunner } from "./weighting-task";

export type ProgramTask =
  | WeightingTask
  | ConflictTask
  | ChainTask
  | BranchingTask
  | BacktrackingTask
  | MeetingTask
  | PolynomialTask;

/** One thread's scratch memory for a program's tasks. Each part is made when it is first needed. */
export class ProgramWorkspace {
  readonly #setting: [Arena, PreparedProgram, Points];
  #weigh: ((task: WeightingTask) => Steps<Outcome>) | undefined;
  #resolveConflicts: ((task: ConflictTask) => Steps<Outcome>) | undefined;
  #searchPolynomial: ((task: PolynomialTask) => Steps<Outcome>) | undefined;
  #annealing: ChainAnnealing | undefined;
  #branching: Branching | undefined;
  #backtracking: Backtracking | undefined;

  constructor(arena: Arena, prepared: PreparedProgram) {
    this.#setting = [arena, prepared, new Points(prepared.program)];
  }

  run(task: ProgramTask): Steps<Outcome> {
    const [arena, prepared, points] = this.#setting;
    switch (task.kind) {
      case "weighting":
        this.#weigh ??= weightingRunner(...this.#setting);
        return this.#weigh(task);
      case "conflicts":
        this.#resolveConflicts ??= conflictRunner(...this.#setting);
        return this.#resolveConflicts(task);
      case "polynomial":
        this.#searchPolynomial ??= polynomialRunner(...this.#setting);
        return this.#searchPolynomial(task);
      case "chains":
        this.#annealing ??= new ChainAnnealing(...this.#setting);
        return this.#annealing.run(task);
      case "branching":
        this.#branching ??= new Branching(...this.#setting);
        return this.#branching.run(task);
      case "backtracking":
        this.#backtracking ??= new Backtracking(arena, prepared);
        return this.#backtracking.run(task, points);
      case "meeting":
        return runMeetingTask(points, task);
    }
  }
}
