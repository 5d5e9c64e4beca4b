import type { Landscape, TabuPlan } from "../../../kernel/landscape";
import type { Drive, Oscillators } from "../../../kernel/oscillators";
import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { Outcome } from "../../candidate";
import { runTabuTask } from "../../tabu-task";

/** How far each position starts from the parents' mean, at most. */
const JITTER = 0.1;

/** Simulated bifurcation from midway between some solutions, and then a short tabu search. */
export interface BifurcationTask {
  /** With none, every position starts near 0. */
  readonly parents: readonly Uint8Array[];
  /** The largest of the random linear biases, which decay during a run and make runs differ. */
  readonly tilt: number;
  readonly drive: Drive;
  readonly polish: TabuPlan;
  readonly seed: number;
}

export function* runBifurcationTask(
  landscape: Landscape,
  oscillators: Oscillators,
  task: BifurcationTask,
): Steps<Outcome> {
  const { fields, image } = landscape;
  const random = new Random(task.seed);
  yield* fields.startAt(task.parents[0] ?? new Uint8Array(image.size));
  placeBetween(oscillators.positions, task.parents, random);
  fillUniformly(oscillators.tilts, task.tilt, random);
  const start = yield* oscillators.run(fields, task.drive);
  const { moves, work } = oscillators;
  const found = yield* runTabuTask(landscape, {
    ...task.polish,
    start,
    seed: random.seed(),
  });
  return { ...found, moves: found.moves + moves, work: found.work + work };
}

function placeBetween(
  positions: Float32Array,
  parents: readonly Uint8Array[],
  random: Random,
): void {
  fillUniformly(positions, JITTER, random);
  for (const parent of parents) {
    for (let i = 0; i < positions.length; i++) positions[i] += (2 * parent[i] - 1) / parents.length;
  }
}

function fillUniformly(values: Float32Array, limit: number, random: Random): void {
  for (let i = 0; i < values.length; i++) values[i] = limit * (2 * random.fraction() - 1);
}
