import type { Arena } from "../../kernel/arena";
import type { Steps } from "../../support/steps";
import type { Outcome } from "../candidate";
import { Backtracking, type BacktrackingTask } from "./backtracking";
import { Branching, type BranchingTask } from "./branching-task";
import { type ChainTask, LocalSearches, type WeightingTask } from "./local-tasks";
import { Points, type PreparedProgram } from "./prepared-program";

export type ProgramTask = WeightingTask | ChainTask | BranchingTask | BacktrackingTask;

/** One thread's scratch memory for a program's tasks. Each part is made when it is first needed. */
export class ProgramWorkspace {
  readonly #arena: Arena;
  readonly #prepared: PreparedProgram;
  readonly #points: Points;
  readonly #local: LocalSearches;
  #branching: Branching | undefined;
  #backtracking: Backtracking | undefined;

  constructor(arena: Arena, prepared: PreparedProgram) {
    this.#arena = arena;
    this.#prepared = prepared;
    this.#points = new Points(prepared.program);
    this.#local = new LocalSearches(arena, prepared, this.#points);
  }

  run(task: ProgramTask): Steps<Outcome> {
    if (task.kind === "weighting") return this.#local.weigh(task);
    if (task.kind === "chains") return this.#local.anneal(task);
    if (task.kind === "branching") {
      this.#branching ??= new Branching(this.#arena, this.#prepared, this.#points);
      return this.#branching.run(task);
    }
    this.#backtracking ??= new Backtracking(this.#arena, this.#prepared);
    return this.#backtracking.run(task, this.#points);
  }
}
