import type { TabuPlan } from "../../kernel/landscape";
import { nominalSweepWork } from "../../kernel/replica-program";
import type { SpinGraph } from "../../problem/spin-graph";
import type { MergePlan } from "../../search/sparse/recombination";
import type { Random } from "../../support/random";
import type { Effort } from "./effort";
import { between, type Method, sharing } from "./method";

// Temperatures are shares of the graph's typical field.

/** Where a spin glass begins to freeze, and where it has frozen. */
const HOT = [0.3, 0.45] as const;
const COLD = 0.08;
/** Warm enough to loosen a good solution, but not to melt it. */
const WARM = [0.15, 0.28] as const;
/**
 * Penalties make the typical field far larger than the differences that decide the answer. So a
 * problem with fields is annealed on several scales, and progress shows which one suits it.
 */
const SCALES_WITH_FIELDS = [1, 1 / 3, 1 / 10, 1 / 40];
/** Beyond this, more coolings to merge are worth more than slower ones. */
const SLOW_SWEEPS = 2000;
const MOST_SWEEPS_AFTER_CONTRACTION = 1000;
/** A little more than the methods on the full matrix have together. */
const BACKBONE_WEIGHT = 5;

/** The methods for a problem that is seen as a graph. */
export function graphMethods(graph: SpinGraph, effort: Effort): Method[] {
  const { size, rowStart } = graph;
  const sweepWork = nominalSweepWork(graph);
  const sweepsAt = (index: number): number => {
    const affordable = effort(index, sweepWork);
    // A small graph has nothing to gain from a very slow cooling.
    return Math.ceil(Math.min(affordable, SLOW_SWEEPS + affordable / 4, size ** 2 / 8));
  };
  const hasFields = rowStart[size] - rowStart[size - 1] > size / 10;
  const scales = hasFields ? SCALES_WITH_FIELDS : [1];
  return [
    ...scales.map((scale) => annealing(scale, sweepsAt)),
    ...scales.map((scale) => reheating(scale, sweepsAt)),
    contraction(scales, sweepsAt),
  ];
}

/** The same for a full matrix's backbone. Each task ends with a search of the matrix itself. */
export function backboneMethods(backbone: SpinGraph, effort: Effort, polish: TabuPlan): Method[] {
  return sharing(graphMethods(backbone, effort), BACKBONE_WEIGHT).map((method) => ({
    ...method,
    task: (context) => ({ ...method.task(context), polish }),
  }));
}

function annealing(scale: number, sweepsAt: (index: number) => number): Method {
  return {
    name: "annealing",
    weight: 1,
    needs: 0,
    task: ({ random, index }) => ({
      kind: "annealing",
      cooling: {
        sweeps: sweepsAt(index),
        hot: scale * between(random, ...HOT),
        cold: scale * COLD,
      },
      // On a huge graph merging takes seconds, and a first answer should not wait for it.
      merging: { ...mergePlan(scale, sweepsAt(index), random), ...(index === 0 && { rounds: 0 }) },
      seed: random.seed(),
    }),
  };
}

function reheating(scale: number, sweepsAt: (index: number) => number): Method {
  return {
    name: "reheating",
    weight: 0.5,
    needs: 1,
    task: ({ pool, random, index }) => ({
      kind: "annealing",
      start: pool.draw(1, random, Math.min(8, 2 + (index >> 2)))[0],
      cooling: {
        sweeps: Math.ceil(sweepsAt(index) / 3),
        hot: scale * between(random, ...WARM),
        cold: scale * COLD,
      },
      merging: mergePlan(scale, sweepsAt(index), random),
      seed: random.seed(),
    }),
  };
}

function contraction(scales: readonly number[], sweepsAt: (index: number) => number): Method {
  return {
    name: "contraction",
    weight: 1.2,
    needs: 2,
    task: ({ pool, random, index }) => ({
      kind: "contraction",
      parents: pool.draw(3 + random.below(6), random, 2 + random.below(pool.members.length)),
      merging: mergePlan(scales[index % scales.length], sweepsAt(4 + index), random),
      seed: random.seed(),
    }),
  };
}

function mergePlan(scale: number, sweeps: number, random: Random): MergePlan {
  return {
    cooling: {
      sweeps: 10 + Math.min(MOST_SWEEPS_AFTER_CONTRACTION, Math.ceil(sweeps / 4)),
      hot: scale * 0.4,
      cold: scale * 0.05,
    },
    partners: 4 + random.below(sweeps > SLOW_SWEEPS ? 5 : 3),
    rounds: 3,
    innerRounds: 3,
  };
}
