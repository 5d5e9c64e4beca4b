import type { Arena } from "../kernel/arena";
import type { Image } from "../kernel/image";
import { Landscape } from "../kernel/landscape";
import type { Steps } from "../model/steps";
import type { Outcome } from "./candidate";
import { runTabuTask, type TabuTask } from "./tabu-task";

/** A piece of search as plain data. Its outcome depends on nothing but itself and the ground. */
export type Task = TabuTask;

/** The problem in the forms that tasks read. All threads share one copy. */
export interface Ground {
  readonly image: Image;
}

/** One thread's scratch memory for tasks. */
export class Workspace {
  readonly #arena: Arena;
  readonly #ground: Ground;
  #landscape: Landscape | undefined;

  constructor(arena: Arena, ground: Ground) {
    this.#arena = arena;
    this.#ground = ground;
  }

  run(task: Task): Steps<Outcome> {
    this.#landscape ??= new Landscape(this.#arena, this.#ground.image);
    return runTabuTask(this.#landscape, task);
  }
}
