import type { TabuPlan } from "../../kernel/landscape";
import type { ReplicaRows } from "../../kernel/replica-rows";
import type { Cooling, Replicas } from "../../kernel/replicas";
import { anchored, unanchored } from "../../problem/graph-conversion";
import type { SpinGraph } from "../../problem/spin-graph";
import { Random } from "../../support/random";
import { Scratch } from "../../support/scratch";
import type { Steps } from "../../support/steps";
import type { Outcome } from "../candidate";
import { type Backbone, type MergePlan, Recombiner, type ScoredState } from "./recombination";

const MOST_SCRATCH_BYTES = 2 ** 26;

/** The problem as a graph, with its rows for the annealer. */
export interface PreparedGraph {
  readonly graph: SpinGraph;
  readonly program: ReplicaRows;
}

/** Anneals sixteen replicas, and merges the best of them. */
export interface AnnealingTask {
  readonly kind: "annealing";
  /** Random states if absent. The outcome may be worse than the start. */
  readonly start?: Uint8Array;
  readonly cooling: Cooling;
  readonly merging: MergePlan;
  /** A search of the matrix to follow, if the graph is only its backbone. */
  readonly polish?: TabuPlan;
  readonly seed: number;
}

/** Contracts what the parents agree on, and searches the rest. No worse than the first parent. */
export interface ContractionTask {
  readonly kind: "contraction";
  readonly parents: readonly Uint8Array[];
  readonly merging: MergePlan;
  /** As for annealing. The outcome may then be worse than the parents. */
  readonly polish?: TabuPlan;
  readonly seed: number;
}

/** Scratch memory for a graph's contractions. Pages that are never used cost nothing. */
export function scratchFor({ size, columns }: SpinGraph): Scratch {
  return new Scratch(Math.min(MOST_SCRATCH_BYTES, 2 ** 16 + 64 * (size + columns.length)));
}

export function* runGraphTask(
  { graph, program }: PreparedGraph,
  replicas: Replicas,
  scratch: Scratch,
  task: AnnealingTask | ContractionTask,
  contracted?: Backbone["contracted"],
): Steps<Outcome> {
  const random = new Random(task.seed);
  const recombiner = new Recombiner(
    replicas,
    scratch,
    task.merging,
    random,
    contracted && { graph, contracted },
  );
  scratch.used = 0;
  replicas.moves = 0;
  replicas.work = 4 * (graph.size + graph.columns.length);
  let best: ScoredState;
  if (task.kind === "contraction") {
    best = yield* recombiner.mergeStates(graph, task.parents.map(anchored));
  } else {
    const start = task.start && anchored(task.start);
    const words = yield* replicas.anneal(program, task.cooling, random, start);
    best = yield* recombiner.mergeReplicas(graph, words, task.merging.rounds);
  }
  const { moves, work } = replicas;
  return { solution: unanchored(best.state), energy: best.energy, moves, work };
}
