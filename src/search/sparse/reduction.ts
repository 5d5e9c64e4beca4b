import type { SpinGraph } from "../../problem/spin-graph";

/** A smaller graph that stands for a larger one. */
export interface Reduction {
  readonly graph: SpinGraph;
  /** A state of the larger graph with the same energy. */
  lift(state: Uint8Array): Uint8Array;
  /** The bits of the vertices that remain. */
  project(state: Uint8Array): Uint8Array;
}

export function unreduced(graph: SpinGraph): Reduction {
  return { graph, lift: (state) => state, project: (state) => state };
}

/** `first`, and then `second`. It keeps no reference to the graph between them. */
export function chained({ lift, project }: Reduction, second: Reduction): Reduction {
  const { lift: liftSecond, project: projectSecond } = second;
  return {
    graph: second.graph,
    lift: (state) => lift(liftSecond(state)),
    project: (state) => projectSecond(project(state)),
  };
}

/** Picks out the bits of the vertices in `kept`. */
export function projection(kept: Uint32Array): Reduction["project"] {
  return (state) => {
    const bits = new Uint8Array(kept.length);
    for (let k = 0; k < kept.length; k++) bits[k] = state[kept[k]];
    return bits;
  };
}
