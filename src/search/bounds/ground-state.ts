import { Arena } from "../../kernel/arena";
import { kernelModule } from "../../kernel/module";
import { graphOf } from "../../problem/graph-conversion";
import { magnitudeOf } from "../../problem/spin-graph";
import { evaluate, type Terms } from "../../problem/terms";
import type { Steps } from "../../support/steps";
import { Resolution } from "./resolution";
import { SphereDecoding } from "./sphere-decoding";
import { wholeTree } from "./subtree";
import { runTreeTask } from "./tree-search";

/** A ground state of a small QUBO, by one whole tree on this thread. It is `start` if that is one. */
export function* groundStateOf(terms: Terms, start: Uint8Array): Steps<Uint8Array> {
  const graph = yield* graphOf(terms);
  const { leastGain } = yield* Resolution.of(terms, 0);
  const energy = evaluate(terms, start);
  const arena = Arena.borrow(kernelModule(), 20 * graph.size ** 2);
  const relaxation = new SphereDecoding(arena, graph, yield* magnitudeOf(graph));
  const subtree = wholeTree(-Infinity);
  const task = { subtree, cutoff: energy - leastGain, leastGain, work: Infinity, seed: 1 };
  const { solution } = yield* runTreeTask(task, relaxation);
  arena.release();
  return evaluate(terms, solution) < energy ? solution : start;
}
