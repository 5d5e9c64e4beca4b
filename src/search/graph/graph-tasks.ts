import type { ReplicaProgram } from "../../kernel/replica-program";
import type { Cooling, Replicas } from "../../kernel/replicas";
import { anchored, unanchored } from "../../model/graph-conversion";
import { Random } from "../../model/random";
import type { SpinGraph } from "../../model/spin-graph";
import type { Steps } from "../../model/steps";
import type { Outcome } from "../candidate";
import { type MergePlan, type Rated, Recombiner } from "./recombination";

/** The problem as a graph, with its program for the annealer. */
export interface GraphGround {
  readonly graph: SpinGraph;
  readonly program: ReplicaProgram;
}

/** Anneals sixteen replicas, and merges the best of them. */
export interface AnnealingTask {
  readonly kind: "annealing";
  /** Random states if absent. The outcome may be worse than the start. */
  readonly start?: Uint8Array;
  readonly cooling: Cooling;
  readonly merging: MergePlan;
  readonly seed: number;
}

/** Contracts what the parents agree on, and searches the rest. No worse than the first parent. */
export interface ContractionTask {
  readonly kind: "contraction";
  readonly parents: readonly Uint8Array[];
  readonly merging: MergePlan;
  readonly seed: number;
}

export function* runGraphTask(
  { graph, program }: GraphGround,
  replicas: Replicas,
  task: AnnealingTask | ContractionTask,
): Steps<Outcome> {
  const random = new Random(task.seed);
  const recombiner = new Recombiner(replicas, task.merging, random);
  replicas.moves = 0;
  replicas.work = 4 * (graph.size + graph.columns.length);
  let best: Rated;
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
