import type { Image } from "../kernel/image";
import type { ReplicaRows } from "../kernel/replica-rows";
import type { SpinGraph } from "../problem/spin-graph";
import type { Terms } from "../problem/terms";
import type { PreparedProgram } from "./constrained/prepared-program";

/** A matrix in the forms that tasks read. All threads share one copy. */
export interface PreparedMatrix {
  readonly image: Image;
  /** For annealing and contraction. */
  readonly asGraph?: PreparedGraph;
  /** For bounds, as the image may be rounded. Absent where it is too large for them. */
  readonly exact?: SpinGraph | Terms;
  /** For the methods of programs, whose outcomes are then this program's points. */
  readonly recovered?: PreparedProgram;
}

/** The problem as a graph, with its rows for the annealer. */
export interface PreparedGraph {
  readonly graph: SpinGraph;
  readonly rows: ReplicaRows;
}
