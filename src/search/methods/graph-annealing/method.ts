// Temperatures are shares of the graph's typical field.
import type { TabuPlan } from "../../../kernel/landscape";
import { Lanes } from "../../../kernel/lanes";
import { nominalSweepWork } from "../../../kernel/replica-rows";
import { type Cooling, REPLICAS } from "../../../kernel/replicas";
import type { SpinGraph } from "../../../problem/spin-graph";
import type { Random } from "../../../support/random";
import type { PreparedMatrix } from "../../prepared-matrix";
import { hasStrongFields, isLattice } from "../../sparse/graph-shape";
import type { MergePlan } from "../../sparse/recombination";
import { evenlyIn, type Span } from "../draws";
import {
  ABSENT,
  BITS,
  bitVectors,
  type Fields,
  optional,
  record,
  SEED,
  SHARE,
  whole,
} from "../fields";
import type { MatrixMethod } from "../method";
import type { MatrixSetting } from "../setting";
import { TABU_FIELDS, tabuPlan } from "../tabu/plan";
import {
  type AnnealingTask,
  type ContractionTask,
  type GraphTask,
  runAnnealingTask,
  runContractionTask,
} from "./task";

const WEIGHTS = { annealing: 1, reheating: 0.5, contraction: 1.2 };
/** On a backbone all three together weigh this, a little more than the methods on the full matrix. */
const BACKBONE_WEIGHT = 5;
/** Where a spin glass begins to freeze, and where it has frozen. */
const HOT: Span = [0.34, 0.54];
const COLD = 0.08;
/** Warm enough to change a good solution, and too cold to forget it. */
const WARM: Span = [0.2, 0.36];
/** The temperatures on a contracted graph. */
const [CONTRACTED_HOT, CONTRACTED_COLD] = [0.4, 0.05];
/**
 * Penalties make the typical field far larger than the differences that decide the answer. So a
 * problem with strong fields is annealed on several scales, and progress shows which one suits it.
 */
const SCALES_WITH_FIELDS = [1, 1 / 3, 1 / 10, 1 / 40];
/** Beyond so many sweeps only a share of the rest are taken, as more coolings to merge are worth more. */
const [SLOW_SWEEPS, SLOW_SHARE] = [2000, 1 / 4];
/** On a lattice each region can come from another cooling, so they stay short, and grow by this much a task. */
const [LATTICE_SWEEPS, LATTICE_GROWTH] = [180, 4];
/** The first task has about this much work, as a shorter one would be all merging. */
const FIRST_WORK = 4e6;
const FIRST_SWEEPS: Span = [32, 512];
/** From this size, the first answer does not wait for merging, which takes seconds. */
const HUGE_FROM = 50_000;
const CONTRACTED_SWEEPS: Span = [10, 1000];
/** The replicas that are merged at a time. */
const PARTNERS: Span = [10, 14];
/** Fewer on a backbone, where a contracted graph only approximates the matrix. */
const BACKBONE_PARTNERS: Span = [6, 9];
/** After a slower cooling, the other replicas are merged in a second round. */
const ONE_ROUND_UP_TO = 600;
/** A reheating starts from one of the best two members at first, and later from one of this many. */
const MOST_REHEATED = 8;
const [LEAST_PARENTS, PARENT_COUNTS] = [4, 8];

const COOLING = record<Cooling>({ sweeps: whole(1), hot: SHARE, cold: SHARE });

/** Simulated annealing of sixteen replicas, on a sparse problem or on a full matrix's backbone. */
export const annealing: MatrixMethod<AnnealingTask> = {
  name: "annealing",
  searches: "matrix",
  appliesTo: ({ asGraph }) => asGraph !== undefined,
  planners(setting) {
    const { scales, weightOf, sweepsAt, polish } = scheduleFor(setting);
    return scales.map((scale) => ({
      weight: weightOf("annealing"),
      needs: 0,
      plan: ({ random, index }) => ({
        cooling: {
          sweeps: sweepsAt(index),
          hot: scale * evenlyIn(random, HOT),
          cold: scale * COLD,
        },
        merging: {
          ...mergePlan(setting, scale, sweepsAt(index), random),
          ...(index === 0 && setting.terms.size >= HUGE_FROM && { rounds: 0 }),
        },
        polish,
        seed: random.seed(),
      }),
    }));
  },
  fields: (prepared) => ({ ...graphFields(prepared), start: optional(BITS), cooling: COOLING }),
  run: runAnnealingTask,
};

/** A shorter and colder annealing of a member. */
export const reheating: MatrixMethod<AnnealingTask> = {
  ...annealing,
  name: "reheating",
  planners(setting) {
    const { scales, weightOf, sweepsAt, polish } = scheduleFor(setting);
    return scales.map((scale) => ({
      weight: weightOf("reheating"),
      needs: 1,
      plan: ({ pool, random, index }) => ({
        start: pool.draw(1, random, Math.min(MOST_REHEATED, 2 + (index >> 2)))[0],
        cooling: {
          sweeps: Math.ceil(sweepsAt(index) / 3),
          hot: scale * evenlyIn(random, WARM),
          cold: scale * COLD,
        },
        merging: mergePlan(setting, scale, sweepsAt(index), random),
        polish,
        seed: random.seed(),
      }),
    }));
  },
};

/** Contracts what several members agree on, and anneals the rest. */
export const contraction: MatrixMethod<ContractionTask> = {
  name: "contraction",
  searches: "matrix",
  appliesTo: annealing.appliesTo,
  planners(setting) {
    const { scales, weightOf, sweepsAt, polish } = scheduleFor(setting);
    return [
      {
        weight: weightOf("contraction"),
        needs: 2,
        plan({ pool, random, index }) {
          const count = LEAST_PARENTS + random.below(PARENT_COUNTS);
          return {
            parents: pool.draw(count, random, 2 + random.below(pool.members.length)),
            merging: mergePlan(setting, scales[index % scales.length], sweepsAt(4 + index), random),
            polish,
            seed: random.seed(),
          };
        },
      },
    ];
  },
  fields: (prepared) => ({ ...graphFields(prepared), parents: bitVectors(1, REPLICAS) }),
  run: runContractionTask,
};

/** What the three methods have in common on one graph. */
interface Schedule {
  readonly scales: readonly number[];
  /** On a backbone, each task ends with a search of the matrix itself. */
  readonly polish: TabuPlan | undefined;
  weightOf(method: keyof typeof WEIGHTS): number;
  sweepsAt(index: number): number;
}

function scheduleFor(setting: MatrixSetting): Schedule {
  const { backbone, effort } = setting;
  const graph = (setting.graph ?? backbone) as SpinGraph;
  const { size } = graph;
  const sweepWork = nominalSweepWork(graph);
  const scales = hasStrongFields(graph) ? SCALES_WITH_FIELDS : [1];
  const staysShort = !backbone && size < HUGE_FROM && isLattice(graph);
  const firstSweeps = Math.max(FIRST_SWEEPS[0], Math.min(FIRST_SWEEPS[1], FIRST_WORK / sweepWork));
  const doublings = size < HUGE_FROM ? Math.log2(firstSweeps / effort(0, 1)) : 0;
  const total = scales.length * (WEIGHTS.annealing + WEIGHTS.reheating) + WEIGHTS.contraction;
  return {
    scales,
    polish: backbone && tabuPlan(setting, 1),
    weightOf: (method) =>
      backbone ? (BACKBONE_WEIGHT * WEIGHTS[method]) / total : WEIGHTS[method],
    sweepsAt(index) {
      const affordable = effort(index + doublings, sweepWork);
      const slowest = staysShort
        ? LATTICE_SWEEPS + LATTICE_GROWTH * index
        : SLOW_SWEEPS + SLOW_SHARE * affordable;
      // A small graph has nothing to gain from a very slow cooling.
      return Math.ceil(Math.min(affordable, slowest, size ** 2 / 8));
    },
  };
}

function mergePlan(
  { backbone }: MatrixSetting,
  scale: number,
  sweeps: number,
  random: Random,
): MergePlan {
  const rounds = backbone || sweeps > ONE_ROUND_UP_TO ? 2 : 1;
  return {
    cooling: {
      sweeps: CONTRACTED_SWEEPS[0] + Math.min(CONTRACTED_SWEEPS[1], Math.ceil(sweeps / 3)),
      hot: scale * CONTRACTED_HOT,
      cold: scale * CONTRACTED_COLD,
    },
    partners: Math.round(evenlyIn(random, backbone ? BACKBONE_PARTNERS : PARTNERS)),
    rounds,
    innerRounds: rounds,
  };
}

function graphFields({ image }: PreparedMatrix): Fields<GraphTask> {
  return {
    merging: record<MergePlan>({
      cooling: COOLING,
      partners: whole(1, REPLICAS),
      rounds: whole(0),
      innerRounds: whole(0),
    }),
    polish: image.lanes === Lanes.sparse ? ABSENT : optional(record(TABU_FIELDS)),
    seed: SEED,
  };
}
