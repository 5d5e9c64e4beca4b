import type { Pushing } from "../../../kernel/pump";
import { nearestPointIn } from "../../../problem/program";
import type { Steps } from "../../../support/steps";
import { type Candidate, compare, type PointOutcome } from "../../candidate";
import { SLICE_WORK } from "../../constrained/prepared-program";
import { Incumbent, newTree } from "../branch-and-bound/incumbent";
import { searchNeighbourhoods } from "../branch-and-bound/task";
import { newLearningSearch } from "../learning/task";
import { weightingRunner } from "../weighting/task";
import type { ProgramWorkspace } from "../workspace";
import { newPump, newRoughRelaxation } from "./rough-relaxation";

/** A run of the pump from the relaxation's optimum. */
export interface PumpTask extends Pushing {
  readonly work: number;
  readonly seed: number;
}

/** The share of the run by which the point is to be nearly whole. Repairs are tried from then on. */
const DESCENT_SHARE = 0.6;
/** What is then left of the fractionality. A point that is quite whole would stay where it is. */
const LAST_FRACTIONALITY = 0.02;
const REPAIRS = 6;
/** The work of each search in a repair, as a share of the run's. */
const REPAIR_SHARE = 0.025;
/** The same for the neighbourhoods of the best point, which come last. */
const POLISH_SHARE = 0.2;

export function* runPump(task: PumpTask, workspace: ProgramWorkspace): Steps<PointOutcome> {
  const { program } = workspace.prepared;
  const pump = workspace.part(newPump);
  const search = workspace.part(newLearningSearch);
  const incumbent = new Incumbent(workspace, task);
  let walked: Candidate<Float64Array> = incumbent.best;
  let walkWork = 0;

  /** Mends the rounded point by propagation in its own order, and by local search. */
  function* repair(seed: number): Steps<void> {
    const work = REPAIR_SHARE * task.work;
    const start = nearestPointIn(program, pump.point);
    search.lower.set(program.lower);
    search.upper.set(program.upper);
    search.guide.set(start);
    search.priority.set(pump.point.map((value, j) => Math.min(1, value - program.lower[j])));
    yield* incumbent.search(search, { isGuided: true }, work);
    const walk = { start, work, tenure: 1 + (seed % 3), sample: 60, seed };
    const outcome = yield* workspace.part(weightingRunner)(walk);
    walkWork += outcome.work;
    if (compare(outcome, walked) < 0) walked = outcome;
  }

  const relaxed = yield* workspace.part(newRoughRelaxation).within(task.work);
  search.reset(task.seed);
  pump.reset(task.seed);
  pump.lower.set(program.lower);
  pump.upper.set(program.upper);
  if (pump.begin(relaxed)) {
    pump.beginPushing(task);
    const first = pump.fractionality;
    for (let repairs = 0; repairs < REPAIRS && !incumbent.isCutOff; ) {
      const progress = pump.work / task.work;
      const left = Math.max(0, 1 - progress / DESCENT_SHARE) ** 2;
      const target = first * Math.max(left, LAST_FRACTIONALITY);
      pump.advancePushing(Math.min(SLICE_WORK, task.work / 100), target, task.work);
      incumbent.isCutOff = yield;
      if (
        incumbent.isCutOff ||
        progress < DESCENT_SHARE + ((1 - DESCENT_SHARE) * repairs) / (REPAIRS - 1)
      )
        continue;
      pump.report();
      yield* repair(task.seed + repairs++);
    }
    yield* incumbent.offerWithBestReals(walked.solution);
  }
  const work = pump.work + search.work + incumbent.work + walkWork;
  const best = compare(walked, incumbent.best) < 0 ? walked : incumbent.best;
  if (incumbent.isCutOff) return { ...best, moves: search.nodes, work };
  // The point has to compete with members that many tasks have improved.
  const tree = best.violation ? search : workspace.part(newTree);
  const polished = yield* searchNeighbourhoods(workspace, tree, "any", {
    start: best.solution,
    work: POLISH_SHARE * task.work,
    workPerTree: REPAIR_SHARE * task.work,
    relaxationWork: POLISH_SHARE * task.work,
    seed: task.seed,
  });
  return { ...polished, work: work + polished.work };
}
