import type { Arena } from "../../../kernel/arena";
import { graphOf } from "../../../problem/graph-conversion";
import { magnitudeOf, type SpinGraph } from "../../../problem/spin-graph";
import type { Terms } from "../../../problem/terms";
import type { Steps } from "../../../support/steps";
import { CycleRelaxation } from "../../bounds/cycles";
import type { Relaxation } from "../../bounds/relaxation";
import { MOST_SEMIDEFINITE_SIZE, SemidefiniteRelaxation } from "../../bounds/semidefinite";
import { SphereDecoding } from "../../bounds/sphere-decoding";
import { SUBTREE } from "../../bounds/subtree";
import { runTreeTask, type TreeOutcome } from "../../bounds/tree-search";
import type { PreparedMatrix } from "../../prepared-matrix";
import { ANY_NUMBER, SEED, WORK } from "../fields";
import type { BoundingMethod } from "../method";
import type { MatrixWorkspace } from "../workspace";

/** Up to the first size, sphere decoding is as quick as cuts are. Up to the second, it is the quicker where rows are squared in. */
const [ALWAYS_DECODED, MOST_DECODED] = [64, 160];
/** With more neighbours to a vertex, cycles bound too weakly to be worth a try. */
const MOST_CYCLE_DEGREE = 10;
/** Beyond this, one step of the cycles' relaxation would hold its thread too long. */
const MOST_CYCLE_ENTRIES = 5e5;
/** What code costs when it runs for the first time. */
const COLD_WORK = 4e6;

/** Branch and bound with sphere decoding at each node, for small problems. */
export const sphereDecoding: BoundingMethod = treeMethod(
  "sphere-decoding",
  SphereDecoding,
  (size) => (size <= MOST_DECODED ? 30 * size ** 3 : undefined),
);

/** Branch and bound on the semidefinite relaxation with cuts, for dense problems. */
export const semidefinite: BoundingMethod = treeMethod(
  "semidefinite",
  SemidefiniteRelaxation,
  (size, entries) =>
    size > ALWAYS_DECODED && size <= MOST_SEMIDEFINITE_SIZE
      ? 0.05 * size ** 3 + 150 * entries + 5000 * size
      : undefined,
);

/** Branch and bound on the relaxation with odd cycles, for sparse problems. */
export const oddCycles: BoundingMethod = treeMethod(
  "odd-cycles",
  CycleRelaxation,
  (size, entries) =>
    entries <= Math.min(MOST_CYCLE_ENTRIES, MOST_CYCLE_DEGREE * size) ? 1500 * entries : undefined,
);

/** `firstWork` is what a first bound costs, by the variables and the stored couplings. None if it does not apply. */
function treeMethod(
  name: string,
  Kind: new (arena: Arena, whole: SpinGraph, magnitude: number) => Relaxation,
  firstWork: (size: number, entries: number) => number | undefined,
): BoundingMethod {
  const workFor = ({ exact, image }: PreparedMatrix): number | undefined =>
    exact && firstWork(image.size, entriesOf(exact));
  const newHolder = (): { relaxation?: Relaxation } => ({});
  function* relaxationOf(workspace: MatrixWorkspace): Steps<Relaxation> {
    const holder = workspace.part(newHolder);
    if (holder.relaxation) return holder.relaxation;
    const exact = workspace.prepared.exact as SpinGraph | Terms;
    const graph = "couplings" in exact ? yield* graphOf(exact) : exact;
    holder.relaxation = new Kind(workspace.arena, graph, yield* magnitudeOf(graph));
    return holder.relaxation;
  }
  return {
    name,
    searches: "matrix",
    appliesTo: (prepared) => workFor(prepared) !== undefined,
    leastWork: (prepared) => COLD_WORK + (workFor(prepared) as number),
    planners: () => [],
    fields: () => ({
      subtree: SUBTREE,
      cutoff: ANY_NUMBER,
      leastGain: ANY_NUMBER,
      work: WORK,
      seed: SEED,
    }),
    *run(task, workspace): Steps<TreeOutcome> {
      return yield* runTreeTask(task, yield* relaxationOf(workspace));
    },
  };
}

/** A field is an edge too, but cycles through the anchor are cheap to find. */
function entriesOf(exact: SpinGraph | Terms): number {
  if ("couplings" in exact) return 2 * exact.couplings.pairs;
  const { rowStart, size } = exact;
  return 2 * rowStart[size - 1] - rowStart[size];
}
