import * as v from "valibot";
import { Lanes } from "../kernel/lanes";
import type { Drive } from "../kernel/oscillators";
import { type Cooling, REPLICAS } from "../kernel/replicas";
import { IntegerCode } from "../problem/integer-code";
import { isLinear, type Program } from "../problem/program";
import { isConflictGraph } from "../search/constrained/conflict-task";
import { hasFewDenseRows } from "../search/constrained/meeting-task";
import { NEIGHBOURHOODS } from "../search/constrained/neighbourhoods";
import type { ProgramTask } from "../search/constrained/program-tasks";
import type { MergePlan } from "../search/sparse/recombination";
import type { MatrixTask, PreparedMatrix, PreparedProblem, Task } from "../search/tasks";
import { bits, real, record, type Schema, whole } from "./wire";

type Kind = Task["kind"];
type Schemas<Kinds extends Kind> = { [Name in Kinds]: Schema<TaskOf<Name>> | false };
type TaskOf<Name extends Kind> = Extract<Task, { kind: Name }>;

const seed = whole(0);
const share = real(0, 1);
const uphillShare = real(1e-6, 1);
const spring = real(-10, 10);
const unlimited = v.pipe(
  v.null(),
  v.transform(() => Number.POSITIVE_INFINITY),
);
const tabuPlan = {
  tenure: whole(0),
  tenureSpread: whole(0),
  moves: whole(0),
  patience: v.union([whole(1), unlimited]),
};
const polish = record<TaskOf<"one-hot">["polish"]>(tabuPlan);
const cooling = record<Cooling>({ sweeps: whole(1), hot: share, cold: share });
const merging = record<MergePlan>({
  cooling,
  partners: whole(1, REPLICAS),
  rounds: whole(0),
  innerRounds: whole(0),
});
const drive = record<Drive>({
  steps: whole(0),
  firstSpring: spring,
  lastSpring: spring,
  coupling: real(0),
  timeStep: real(0, 10),
});

/** The tasks that can run on `prepared`. The kernel checks no index, so nothing else may reach it. */
export function taskSchema(prepared: PreparedProblem): Schema<Task> {
  const byKind =
    "program" in prepared
      ? programTasks(prepared.program)
      : {
          ...matrixTasks(prepared),
          ...(prepared.recovered && programTasks(prepared.recovered.program)),
        };
  const possible = Object.values(byKind).filter((schema) => schema !== false);
  return v.variant(
    "kind",
    possible as unknown as v.VariantOptions<"kind">,
  ) as unknown as Schema<Task>;
}

function programTasks(program: Program): Schemas<ProgramTask["kind"]> {
  const solution = bits(new IntegerCode(program).bitCount);
  const start = v.optional(solution);
  const work = real(1, 1e11);
  return {
    weighting:
      program.first.length === 0 &&
      record<TaskOf<"weighting">>({
        kind: v.literal("weighting"),
        start,
        work,
        tenure: whole(0, 1000),
        sample: whole(1, 1e6),
        seed,
      }),
    conflicts:
      isConflictGraph(program) &&
      record<TaskOf<"conflicts">>({ kind: v.literal("conflicts"), start, work, seed }),
    meeting:
      hasFewDenseRows(program) &&
      record<TaskOf<"meeting">>({ kind: v.literal("meeting"), start, work, seed }),
    chains: record<TaskOf<"chains">>({
      kind: v.literal("chains"),
      parents: v.pipe(v.array(solution), v.maxLength(REPLICAS)),
      work,
      workPerRound: work,
      hot: uphillShare,
      cold: uphillShare,
      firmness: real(1, 1e6),
      depth: whole(0, 100),
      breadth: whole(1, 100),
      seed,
    }),
    branching:
      isLinear(program) &&
      record<TaskOf<"branching">>({
        kind: v.literal("branching"),
        neighbourhood: v.picklist(NEIGHBOURHOODS),
        start,
        partner: start,
        work,
        workPerTree: work,
        relaxationWork: work,
        seed,
      }),
    polynomial: record<TaskOf<"polynomial">>({
      kind: v.literal("polynomial"),
      start,
      work,
      tenure: whole(1),
      seed,
    }),
    backtracking: record<TaskOf<"backtracking">>({ kind: v.literal("backtracking"), start, work }),
  };
}

function matrixTasks({
  image,
  asGraph,
  choiceModels = [],
}: PreparedMatrix): Schemas<MatrixTask["kind"]> {
  const start = bits(image.size);
  const parents = (least: number): Schema<Uint8Array[]> =>
    v.pipe(v.array(start), v.minLength(least), v.maxLength(REPLICAS));
  const polishOnGraph = image.lanes === Lanes.sparse ? v.optional(v.never()) : v.optional(polish);
  return {
    tabu: record<TaskOf<"tabu">>({ kind: v.literal("tabu"), ...tabuPlan, start, seed }),
    hopping: record<TaskOf<"hopping">>({
      kind: v.literal("hopping"),
      moves: whole(0),
      tournamentSize: whole(1, 64),
      hot: uphillShare,
      cold: uphillShare,
      start,
      seed,
    }),
    bifurcation:
      image.lanes !== Lanes.sparse &&
      record<TaskOf<"bifurcation">>({
        kind: v.literal("bifurcation"),
        parents: parents(0),
        tilt: real(0),
        drive,
        polish,
        seed,
      }),
    relaxation:
      image.lanes !== Lanes.sparse &&
      record<TaskOf<"relaxation">>({
        kind: v.literal("relaxation"),
        sweeps: whole(0),
        curvature: real(Number.MIN_VALUE),
        overshoot: real(0, 10),
        noise: share,
        polish,
        seed,
      }),
    annealing:
      asGraph !== undefined &&
      record<TaskOf<"annealing">>({
        kind: v.literal("annealing"),
        start: v.optional(start),
        cooling,
        merging,
        polish: polishOnGraph,
        seed,
      }),
    contraction:
      asGraph !== undefined &&
      record<TaskOf<"contraction">>({
        kind: v.literal("contraction"),
        parents: parents(1),
        merging,
        polish: polishOnGraph,
        seed,
      }),
    "one-hot":
      choiceModels.length > 0 &&
      record<TaskOf<"one-hot">>({
        kind: v.literal("one-hot"),
        model: whole(0, choiceModels.length - 1),
        sweeps: whole(0),
        climbShare: share,
        polish,
        seed,
      }),
  };
}
