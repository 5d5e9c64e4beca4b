import { type Iterate, Pump } from "../../../kernel/pump";
import type { Steps } from "../../../support/steps";
import { SLICE_WORK } from "../../constrained/prepared-program";
import type { ProgramWorkspace } from "../workspace";

const ACCURACY = 1e-4;
/** The work up to the first iterate that is kept. Each further one takes this many times as much. */
const [FIRST_WORK, GROWTH] = [1e7, 1.5];

/**
 * The linear relaxation by the first-order method, which a thread takes further as tasks allow more
 * work. What a task is told depends only on that, never on what the thread has done before.
 */
export class RoughRelaxation {
  readonly #pump: Pump;
  readonly #iterates: Iterate[] = [];
  #isOver: boolean;

  constructor(workspace: ProgramWorkspace) {
    const { program } = workspace.prepared;
    const pump = newPump(workspace);
    this.#pump = pump;
    pump.reset(0);
    pump.lower.set(program.lower);
    pump.upper.set(program.upper);
    this.#isOver = !pump.begin();
  }

  /** Nothing if propagation leaves no point, or the task is cut off at once. */
  *within(work: number): Steps<Iterate | undefined> {
    const [pump, iterates] = [this.#pump, this.#iterates];
    const stage = Math.max(0, Math.floor(Math.log(work / FIRST_WORK) / Math.log(GROWTH)));
    while (!this.#isOver && iterates.length <= stage) {
      this.#isOver = pump.advance(SLICE_WORK, ACCURACY);
      if (this.#isOver || pump.work >= FIRST_WORK * GROWTH ** iterates.length) {
        pump.report();
        const [point, duals, reducedCosts] = [pump.point, pump.duals, pump.reducedCosts].map(
          (values) => values.slice(),
        );
        iterates.push({ point, duals, reducedCosts, primalWeight: pump.primalWeight });
      }
      if (yield) break;
    }
    return iterates[stage] ?? iterates.at(-1);
  }
}

export function newRoughRelaxation(workspace: ProgramWorkspace): RoughRelaxation {
  return new RoughRelaxation(workspace);
}

export function newPump({ arena, prepared }: ProgramWorkspace): Pump {
  return new Pump(arena, prepared.image, prepared.program);
}
