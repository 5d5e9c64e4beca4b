// Branch and bound on a spin graph. A branching ties two vertices, equal on one side and opposite on
// the other, so each node is a smaller graph of the same kind.
import { anchored, quboOf, unanchored } from "../../problem/graph-conversion";
import { energyOf } from "../../problem/spin-graph";
import { type Steps, unlessWoundUp } from "../../support/steps";
import type { Outcome } from "../candidate";
import { enumerate } from "../enumeration";
import type { Contraction } from "../sparse/contraction";
import type { Relaxation } from "./relaxation";
import { contracted, type Subtree, symmetryTies } from "./subtree";

/** A graph of this many vertices is quicker to enumerate than to bound. */
const ENUMERATED_UP_TO = 18;
/** If the bound settles this share of the vertices, the node goes on without a branching. */
const WORTH_RELOADING = 0.05;
/** Cuts serve all that lies below. So a root gets the usual rounds for each so many vertices, and each level half as many. */
const VERTICES_PER_EFFORT = 25;
const WORK_PER_ENTRY = 15;

/** Searches a subtree depth first, and hands back what the work did not reach. */
export interface TreeTask {
  readonly subtree: Subtree;
  /** A part is closed once it is proven to hold no less energy than this. */
  readonly cutoff: number;
  /** A state that the task finds lowers the cutoff to its energy less this. */
  readonly leastGain: number;
  readonly work: number;
  readonly seed: number;
}

export interface TreeOutcome extends Outcome {
  readonly open: readonly Subtree[];
}

export function* runTreeTask(task: TreeTask, relaxation: Relaxation): Steps<TreeOutcome> {
  const search = new TreeSearch(task, relaxation);
  const open = (yield* unlessWoundUp(search.run())) ?? [task.subtree];
  return yield* search.outcomeWith(open);
}

class TreeSearch {
  readonly #task: TreeTask;
  readonly #relaxation: Relaxation;
  #best: { state: Uint8Array; energy: number } | undefined;
  #cutoff: number;
  #ownWork: number = 0;

  constructor(task: TreeTask, relaxation: Relaxation) {
    this.#task = task;
    this.#relaxation = relaxation;
    this.#cutoff = task.cutoff;
    relaxation.restart(task.seed);
  }

  /** Returns the subtrees that are still open. */
  *run(): Steps<Subtree[]> {
    const stack = [this.#task.subtree];
    do {
      const subtree = stack.pop() as Subtree;
      if (subtree.bound < this.#cutoff) stack.push(...(yield* this.#partsOf(subtree)));
      yield;
    } while (stack.length > 0 && this.#work < this.#task.work);
    return stack;
  }

  *outcomeWith(open: readonly Subtree[]): Steps<TreeOutcome> {
    const { whole } = this.#relaxation;
    const state = this.#best?.state ?? new Uint8Array(whole.size);
    const energy = this.#best?.energy ?? (yield* energyOf(whole, state));
    return { solution: unanchored(state), energy, moves: 0, work: this.#work, open };
  }

  get #work(): number {
    return this.#relaxation.work + this.#ownWork;
  }

  /** What is left of a subtree after its root is bounded. The last part is to be searched first. */
  *#partsOf(subtree: Subtree): Steps<Subtree[]> {
    const relaxation = this.#relaxation;
    const { whole, magnitude } = relaxation;
    const ties = subtree.ties.length > 0 ? subtree.ties : symmetryTies(whole, magnitude);
    const node = yield* contracted(whole, ties);
    const { size } = node.graph;
    this.#ownWork += WORK_PER_ENTRY * (whole.columns.length + 50 * size);
    if (size <= ENUMERATED_UP_TO) {
      const [{ solution }] = yield* enumerate(yield* quboOf(node.graph), 1);
      this.#ownWork += 2 ** size;
      yield* this.#offer(node, anchored(solution));
      return [];
    }
    yield* relaxation.load(node, subtree.warmStart);
    const { verdict, rounds } = yield* this.#tighten(subtree, node);
    if (verdict === "closed") return [];
    yield* this.#offer(node, relaxation.rounded());
    const bound = Math.max(subtree.bound, yield* relaxation.bound());
    if (bound >= this.#cutoff) return [];
    const warmStart = relaxation.save();
    const partWith = (ties: ArrayLike<number>, depth: number, rounds: number = 0): Subtree => ({
      ties: Float64Array.from([...node.ties, ...Array.from(ties)]),
      depth,
      bound,
      rounds,
      warmStart,
    });
    const { depth } = subtree;
    if (verdict === "unfinished") return [partWith([], depth, rounds)];
    const [vertex, literal, ...forced] = yield* relaxation.ties(this.#cutoff);
    if (forced.length / 2 >= WORTH_RELOADING * size) return [partWith(forced, depth)];
    return [literal ^ 1, literal].map((own) => partWith([vertex, own, ...forced], depth + 1));
  }

  /** Adds rounds of cuts for as long as they pay. */
  *#tighten(
    { depth, rounds: before, warmStart }: Subtree,
    node: Contraction,
  ): Steps<{ verdict: "closed" | "stalled" | "unfinished"; rounds: number }> {
    const relaxation = this.#relaxation;
    const effort = Math.max(1, node.graph.size / VERTICES_PER_EFFORT / 2 ** depth);
    // A task that stopped sooner could not tell whether the rounds still pay.
    const fewest = before + (warmStart ? 2 : 0);
    let [rounds, last] = [before, -Infinity];
    while (rounds < fewest || this.#work < this.#task.work) {
      const { estimate, ceiling } = yield* relaxation.tighten(this.#cutoff);
      rounds++;
      if (estimate >= this.#cutoff) {
        const isClosed = yield* relaxation.proves(this.#cutoff);
        yield* this.#offer(node, relaxation.rounded());
        if (isClosed) return { verdict: "closed", rounds };
      }
      const hope = estimate + effort * relaxation.patience * Math.abs(estimate - last);
      if (Math.max(hope, ceiling) < this.#cutoff || rounds > effort * relaxation.mostRounds)
        return { verdict: "stalled", rounds };
      last = estimate;
      yield;
    }
    return { verdict: "unfinished", rounds };
  }

  *#offer({ graph, lift }: Contraction, state: Uint8Array): Steps<void> {
    const energy = yield* energyOf(graph, state);
    if (energy >= (this.#best?.energy ?? Infinity)) return;
    this.#best = { state: lift(state), energy };
    this.#cutoff = Math.min(this.#cutoff, energy - this.#task.leastGain);
  }
}
