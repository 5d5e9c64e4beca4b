import type { TabuPlan } from "../../../kernel/landscape";
import { type Cooling, Replicas } from "../../../kernel/replicas";
import { anchored, unanchored } from "../../../problem/graph-conversion";
import { Random } from "../../../support/random";
import { Scratch } from "../../../support/scratch";
import type { Steps } from "../../../support/steps";
import type { Outcome } from "../../candidate";
import { clusterBackbones } from "../../dense/backbone";
import type { PreparedGraph } from "../../prepared-matrix";
import { type MergePlan, Recombiner, type ScoredState } from "../../sparse/recombination";
import { polished } from "../../tabu-task";
import { type MatrixWorkspace, newLandscape } from "../workspace";

const MOST_SCRATCH_BYTES = 2 ** 26;

export interface GraphTask {
  readonly merging: MergePlan;
  /** A search of the matrix to follow, if the graph is only its backbone. */
  readonly polish?: TabuPlan;
  readonly seed: number;
}

/** Anneals sixteen replicas, and merges the best of them. */
export interface AnnealingTask extends GraphTask {
  /** Random states if absent. The outcome may be worse than the start. */
  readonly start?: Uint8Array;
  readonly cooling: Cooling;
}

/** Contracts what the parents agree on, and searches the rest. Without `polish`, no worse than the first. */
export interface ContractionTask extends GraphTask {
  readonly parents: readonly Uint8Array[];
}

/** One thread's view of the graph. */
interface GraphParts extends PreparedGraph {
  readonly replicas: Replicas;
  readonly scratch: Scratch;
}

export function runAnnealingTask(task: AnnealingTask, workspace: MatrixWorkspace): Steps<Outcome> {
  const { graph, rows, replicas } = workspace.part(newGraphParts);
  return runOnGraph(task, workspace, function* (recombiner, random): Steps<ScoredState> {
    const start = task.start && anchored(task.start);
    const words = yield* replicas.anneal(rows, task.cooling, random, start);
    return yield* recombiner.mergeReplicas(graph, words, task.merging.rounds);
  });
}

export function runContractionTask(
  task: ContractionTask,
  workspace: MatrixWorkspace,
): Steps<Outcome> {
  const { graph } = workspace.part(newGraphParts);
  return runOnGraph(task, workspace, (recombiner) =>
    recombiner.mergeStates(graph, task.parents.map(anchored)),
  );
}

function runOnGraph(
  { merging, polish, seed }: GraphTask,
  workspace: MatrixWorkspace,
  search: (recombiner: Recombiner, random: Random) => Steps<ScoredState>,
): Steps<Outcome> {
  const { graph, replicas, scratch } = workspace.part(newGraphParts);
  const { arena, prepared } = workspace;
  const backbone = polish && { graph, contracted: clusterBackbones(arena, prepared.image) };
  function* onGraph(): Steps<Outcome> {
    const random = new Random(seed);
    const recombiner = new Recombiner(replicas, scratch, merging, random, backbone);
    scratch.used = 0;
    replicas.moves = 0;
    replicas.work = 4 * (graph.size + graph.columns.length);
    const { state, energy } = yield* search(recombiner, random);
    return { solution: unanchored(state), energy, moves: replicas.moves, work: replicas.work };
  }
  return polish ? polished(workspace.part(newLandscape), onGraph(), polish, seed) : onGraph();
}

function newGraphParts({ arena, prepared }: MatrixWorkspace): GraphParts {
  const { graph, rows } = prepared.asGraph as PreparedGraph;
  // Pages that are never used cost nothing.
  const bytes = Math.min(MOST_SCRATCH_BYTES, 2 ** 16 + 64 * (graph.size + graph.columns.length));
  const replicas = new Replicas(arena, prepared.image.size + 1);
  return { graph, rows, replicas, scratch: new Scratch(bytes) };
}
