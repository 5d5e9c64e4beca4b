import { isLinear } from "../../../problem/program";
import { logarithmicallyIn, type Span, startFrom } from "../draws";
import { optional, POINT, SEED, WORK } from "../fields";
import type { Planner, ProgramMethod } from "../method";
import type { ProgramSetting } from "../setting";
import { newPoints, type ProgramWorkspace } from "../workspace";
import type { Neighbourhood } from "./neighbourhoods";
import { Branching, type BranchingTask } from "./task";

/** Past this many entries and variables, one tree would hold its thread too long between pauses. */
const MOST_ENTRIES = 2e6;
/** The length of a task, as a multiple of the usual: around a member, and on the whole program. */
const WORK_FACTORS = { local: 0.7, global: 2 };
/** The linear relaxation is used once it can be solved within this many usual tasks. */
const RELAXATION_WORK_FACTOR = 4;

/** What sets the four methods apart. */
interface Variant {
  readonly neighbourhood: Neighbourhood;
  readonly weight: number;
  /** How many of the largest trees fit in a task. */
  readonly trees: Span;
}

/** Branch and bound on the whole program. */
export const branchAndBound: ProgramMethod<BranchingTask> = treeMethod("branch-and-bound", {
  neighbourhood: "whole",
  weight: 1,
  trees: [1, 1],
});

/** The same on the variables whose reduced costs are lowest. */
export const core: ProgramMethod<BranchingTask> = treeMethod("core", {
  neighbourhood: "core",
  weight: 3,
  trees: [2, 10],
});

/** The same after some of a member's variables have been set free. */
export const ruinAndRecreate: ProgramMethod<BranchingTask> = treeMethod("ruin-and-recreate", {
  neighbourhood: "release",
  weight: 1.5,
  trees: [4, 40],
});

/** The same on variables that share rows, with the others as a member has them. */
export const region: ProgramMethod<BranchingTask> = treeMethod("region", {
  neighbourhood: "region",
  weight: 1,
  trees: [4, 40],
});

function treeMethod(name: string, variant: Variant): ProgramMethod<BranchingTask> {
  return {
    name,
    searches: "program",
    appliesTo: ({ program }) =>
      isLinear(program) && program.rows.column.length + program.lower.length <= MOST_ENTRIES,
    planners: (setting) => [plannerFor(setting, variant)],
    fields: () => ({
      start: optional(POINT),
      partner: optional(POINT),
      work: WORK,
      workPerTree: WORK,
      relaxationWork: WORK,
      seed: SEED,
    }),
    run: (plan, workspace) => workspace.part(newBranching).run(variant.neighbourhood, plan),
  };
}

function newBranching(workspace: ProgramWorkspace): Branching {
  return new Branching(workspace.arena, workspace.prepared, workspace.part(newPoints));
}

function plannerFor(
  { work }: ProgramSetting,
  { neighbourhood, weight, trees }: Variant,
): Planner<Float64Array, BranchingTask> {
  const isLocal = neighbourhood === "release" || neighbourhood === "region";
  return {
    weight,
    needs: Number(isLocal),
    plan({ pool, random, index }) {
      const budget = work(index + 1) * (isLocal ? WORK_FACTORS.local : WORK_FACTORS.global);
      return {
        start: neighbourhood === "whole" ? pool.members[0]?.solution : startFrom(pool, random),
        partner: pool.draw(1, random)[0],
        work: budget,
        workPerTree: budget / logarithmicallyIn(random, trees),
        relaxationWork: RELAXATION_WORK_FACTOR * work(index + 1),
        seed: random.seed(),
      };
    },
  };
}
