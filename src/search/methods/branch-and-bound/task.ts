import { columnIndexOf } from "../../../kernel/program-image";
import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import { boundProvenBy, type PointOutcome } from "../../candidate";
import { newRoughRelaxation } from "../pump/rough-relaxation";
import type { ProgramWorkspace } from "../workspace";
import { Incumbent, newTree, type Tree } from "./incumbent";
import { LinearRelaxation, narrowByPrices } from "./linear-relaxation";
import { type Neighbourhood, restrict } from "./neighbourhoods";

/** A tree search on a series of neighbourhoods of a good point. The program must be linear. */
export interface BranchingTask {
  readonly start?: Float64Array;
  readonly partner?: Float64Array;
  readonly work: number;
  /** The most work for one neighbourhood. Neighbourhoods grow until they take about as much. */
  readonly workPerTree: number;
  /** The linear relaxation of the whole program is used if it takes no more work than this. */
  readonly relaxationWork: number;
  readonly seed: number;
}

const FIRST_SIZE = 30;
/** What choosing a neighbourhood costs. */
const WORK_PER_VARIABLE = 40;

export function* searchNeighbourhoods(
  workspace: ProgramWorkspace,
  tree: Tree,
  neighbourhood: Neighbourhood,
  task: BranchingTask,
): Steps<PointOutcome> {
  const { program, image, hasLearningKernel } = workspace.prepared;
  const columns = columnIndexOf(workspace.arena, image, program);
  const random = new Random(task.seed);
  const incumbent = new Incumbent(workspace, task);
  const exact = yield* workspace.part(newRelaxation).within(task.relaxationWork);
  const prices =
    exact.prices ??
    (hasLearningKernel && neighbourhood !== "whole"
      ? yield* workspace.part(newRoughRelaxation).within(task.relaxationWork)
      : undefined);
  let ownWork = exact.isSettled || prices ? 0 : task.relaxationWork / 2;
  const needsPrices = neighbourhood === "whole" || neighbourhood === "core";
  let [size, growth, isProven] = [FIRST_SIZE, 2, false];
  incumbent.isCutOff = needsPrices && !exact.isSettled && !prices;
  tree.reset(task.seed);
  yield* incumbent.offerWithBestReals(incumbent.best.solution);
  const spent = (): number => tree.work + incumbent.work + ownWork;
  const end = spent() + task.work;
  while (!incumbent.isCutOff && !isProven && spent() < end) {
    const { solution: centre, violation } = incumbent.best;
    const isFeasible = !violation;
    tree.lower.set(program.lower);
    tree.upper.set(program.upper);
    tree.guide.set(centre);
    if (exact.prices) narrowByPrices(tree, exact.prices, incumbent.cutoff, program.traits);
    const setting = { program, columns, random, centre, isFeasible, partner: task.partner, prices };
    const fixed = restrict(neighbourhood, tree, Math.ceil(size), setting);
    ownWork += WORK_PER_VARIABLE * centre.length;
    const began = tree.work;
    const mode = {
      isGuided: isFeasible && random.below(2) === 0,
      isOptimistic: random.below(2) === 0,
    };
    const work = Math.min(task.workPerTree, end - spent());
    const isExhausted = yield* incumbent.search(tree, mode, Math.max(1, work));
    isProven = isExhausted && fixed === 0 && tree.isSound;
    if (!isExhausted) growth = 1.15;
    if (!isExhausted) size = Math.max(4, size / 1.4);
    else if (tree.work - began < task.workPerTree / 3)
      size = Math.min(4 * centre.length, size * (1 + (growth - 1) * random.fraction()));
  }
  const { best } = incumbent;
  const bound = isProven ? boundProvenBy(best) : undefined;
  const relaxedBound = Number.isFinite(exact.prices?.bound) ? exact.prices?.bound : undefined;
  return { ...best, bound, relaxedBound, moves: tree.nodes, work: spent() };
}

function newRelaxation(workspace: ProgramWorkspace): LinearRelaxation {
  return new LinearRelaxation(newTree(workspace), workspace.prepared.program);
}
