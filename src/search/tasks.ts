import type { Arena } from "../kernel/arena";
import type { Image } from "../kernel/image";
import { Landscape } from "../kernel/landscape";
import { Oscillators } from "../kernel/oscillators";
import { Replicas } from "../kernel/replicas";
import type { Scratch } from "../support/scratch";
import type { Steps } from "../support/steps";
import type { Outcome } from "./candidate";
import type { ChoiceModel } from "./constrained/one-hot/choice-model";
import { type ChoiceTask, runChoiceTask } from "./constrained/one-hot/choice-task";
import type { PreparedProgram } from "./constrained/prepared-program";
import { type ProgramTask, ProgramWorkspace } from "./constrained/program-tasks";
import { clusterBackbones } from "./dense/backbone";
import { type BifurcationTask, runBifurcationTask } from "./dense/bifurcation-task";
import { type OverRelaxationTask, overRelaxationRunner } from "./dense/relaxation-task";
import { type HoppingTask, runHoppingTask } from "./hopping-task";
import {
  type AnnealingTask,
  type ContractionTask,
  type PreparedGraph,
  runGraphTask,
  scratchFor,
} from "./sparse/graph-tasks";
import { polished, runTabuTask, type TabuTask } from "./tabu-task";

export type MatrixTask =
  | TabuTask
  | HoppingTask
  | BifurcationTask
  | OverRelaxationTask
  | AnnealingTask
  | ContractionTask
  | ChoiceTask;

/** A piece of search as plain data. Its outcome depends on nothing but itself and the problem. */
export type Task = MatrixTask | ProgramTask;

/** Only a program's tasks come with a budget of work. */
export function isProgramTask(task: Task): task is ProgramTask {
  return "work" in task;
}

/** The problem in the forms that tasks read. All threads share one copy. */
export type PreparedProblem = PreparedMatrix | PreparedProgram;

export interface PreparedMatrix {
  readonly image: Image;
  /** For annealing and contraction. */
  readonly asGraph?: PreparedGraph;
  /** For one-hot moves. */
  readonly choiceModels?: readonly ChoiceModel[];
  /** For a program's tasks, whose outcomes are then this program's points. */
  readonly recovered?: PreparedProgram;
}

/** One thread's scratch memory. It is given only the tasks of its own kind of problem. */
export interface Workspace {
  run(task: Task): Steps<Outcome>;
}

export function workspaceFor(arena: Arena, prepared: PreparedProblem): Workspace {
  return "program" in prepared
    ? new ProgramWorkspace(arena, prepared)
    : new MatrixWorkspace(arena, prepared);
}

/** Each part is made when it is first needed. */
class MatrixWorkspace {
  readonly #arena: Arena;
  readonly #prepared: PreparedMatrix;
  #landscape: Landscape | undefined;
  #oscillators: Oscillators | undefined;
  #relax: ((task: OverRelaxationTask) => Steps<Outcome>) | undefined;
  #replicas: Replicas | undefined;
  #scratch: Scratch | undefined;
  #recovered: ProgramWorkspace | undefined;

  constructor(arena: Arena, prepared: PreparedMatrix) {
    this.#arena = arena;
    this.#prepared = prepared;
  }

  run(task: Task): Steps<Outcome> {
    const { image, asGraph, choiceModels = [], recovered } = this.#prepared;
    if (isProgramTask(task)) {
      this.#recovered ??= new ProgramWorkspace(this.#arena, recovered as PreparedProgram);
      return this.#recovered.run(task);
    }
    if (task.kind === "annealing" || task.kind === "contraction") {
      this.#replicas ??= new Replicas(this.#arena, image.size + 1);
      this.#scratch ??= scratchFor((asGraph as PreparedGraph).graph);
      const contracted = task.polish && clusterBackbones(this.#arena, image);
      const onGraph = runGraphTask(
        asGraph as PreparedGraph,
        this.#replicas,
        this.#scratch,
        task,
        contracted,
      );
      if (!task.polish) return onGraph;
      this.#landscape ??= new Landscape(this.#arena, image);
      return polished(this.#landscape, onGraph, task.polish, task.seed);
    }
    this.#landscape ??= new Landscape(this.#arena, image);
    if (task.kind === "tabu") return runTabuTask(this.#landscape, task);
    if (task.kind === "hopping") return runHoppingTask(this.#landscape, task);
    if (task.kind === "one-hot")
      return runChoiceTask(this.#landscape, choiceModels[task.model], task);
    if (task.kind === "relaxation") {
      this.#relax ??= overRelaxationRunner(this.#arena, this.#landscape);
      return this.#relax(task);
    }
    this.#oscillators ??= new Oscillators(this.#arena, image);
    return runBifurcationTask(this.#landscape, this.#oscillators, task);
  }
}
