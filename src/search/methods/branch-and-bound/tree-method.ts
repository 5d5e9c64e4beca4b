import { isLinear } from "../../../problem/program";
import type { PreparedProgram } from "../../constrained/prepared-program";
import { logarithmicallyIn, type Span, startFrom } from "../draws";
import { optional, POINT, SEED, WORK } from "../fields";
import type { Planner, ProgramMethod } from "../method";
import type { ProgramSetting } from "../setting";
import type { ProgramWorkspace } from "../workspace";
import { newTree, type Tree } from "./incumbent";
import type { Neighbourhood } from "./neighbourhoods";
import { type BranchingTask, searchNeighbourhoods } from "./task";

/** Past this many entries and variables, one tree would hold its thread too long between pauses. */
const MOST_ENTRIES = 2e6;
/** The length of a task, as a multiple of the usual: around a member, and on the whole program. */
const WORK_FACTORS = { local: 0.7, global: 2 };
/** The linear relaxation is used once it can be solved within this many usual tasks. */
const RELAXATION_WORK_FACTOR = 4;

/** What sets the methods that search neighbourhoods apart. */
interface Variant {
  readonly neighbourhood: Neighbourhood;
  readonly weight: number;
  /** How many of the largest trees fit in a task. */
  readonly trees: Span;
}

export function suitsTrees({ program }: PreparedProgram): boolean {
  return isLinear(program) && program.rows.column.length + program.lower.length <= MOST_ENTRIES;
}

/** `treeOf` gives a thread's tree. By default it branches and bounds. */
export function treeMethod(
  name: string,
  variant: Variant,
  treeOf: (workspace: ProgramWorkspace) => Tree = newTree,
): ProgramMethod<BranchingTask> {
  return {
    name,
    searches: "program",
    appliesTo: suitsTrees,
    planners: (setting) => [plannerFor(setting, variant)],
    fields: () => ({
      start: optional(POINT),
      partner: optional(POINT),
      work: WORK,
      workPerTree: WORK,
      relaxationWork: WORK,
      seed: SEED,
    }),
    run: (plan, workspace) =>
      searchNeighbourhoods(workspace, workspace.part(treeOf), variant.neighbourhood, plan),
  };
}

function plannerFor(
  { work }: ProgramSetting,
  { neighbourhood, weight, trees }: Variant,
): Planner<Float64Array, BranchingTask> {
  const isLocal = neighbourhood !== "whole" && neighbourhood !== "core";
  return {
    weight,
    needs: Number(isLocal),
    plan({ pool, random, index }) {
      const budget = work(2 * index + 1) * (isLocal ? WORK_FACTORS.local : WORK_FACTORS.global);
      return {
        start: neighbourhood === "whole" ? pool.members[0]?.solution : startFrom(pool, random),
        partner: pool.draw(1, random)[0],
        work: budget,
        workPerTree: budget / logarithmicallyIn(random, trees),
        relaxationWork: RELAXATION_WORK_FACTOR * work(2 * index + 1),
        seed: random.seed(),
      };
    },
  };
}
