import { addressOf } from "../../kernel/address";
import type { Arena } from "../../kernel/arena";
import {
  CONTRACTED_GRAPH_LAYOUT,
  type ContractedGraphFields,
  type ContractedGraphHandle,
  type RelaxationHandle,
} from "../../kernel/bindings.generated";
import { powerOfTwoNear } from "../../kernel/lanes";
import { KernelRecord } from "../../kernel/record";
import type { SpinGraph } from "../../problem/spin-graph";
import { inSlices, type Steps } from "../../support/steps";
import type { Contraction } from "../sparse/contraction";

export const SLICE_WORK: number = 1e6;

/** How a round of cuts has left a relaxation. Neither number is a bound. */
export interface Outlook {
  /** About what a certificate would give now. */
  readonly estimate: number;
  /** What more rounds may reach even if the last one gained little. */
  readonly ceiling: number;
}

/** A way to bound the energy of a spin graph's contractions, on one thread. */
export abstract class Relaxation<Handle extends RelaxationHandle = RelaxationHandle> {
  /** A node is branched on once this many rounds at the last one's pace would not close it. */
  abstract readonly patience: number;
  abstract readonly mostRounds: number;
  readonly whole: SpinGraph;
  /** The sum of the magnitudes of its weights. */
  readonly magnitude: number;
  protected readonly arena: Arena;
  protected readonly handle: Handle;
  /** The contraction that is loaded. */
  protected graph: SpinGraph;
  /** The energy of one unit of the kernel's. */
  protected readonly unit: number;
  readonly #record: KernelRecord<ContractedGraphFields, ContractedGraphHandle>;
  readonly #rowStart: Int32Array;
  readonly #columns: Int32Array;
  readonly #weights: Float64Array;
  readonly #literalOf: Int32Array;
  readonly #roots: Int32Array;

  constructor(
    arena: Arena,
    whole: SpinGraph,
    magnitude: number,
    create: (graph: ContractedGraphHandle) => Handle,
  ) {
    const { size, columns } = whole;
    const indices = (length: number): Int32Array => arena.allocate<Int32Array>(Int32Array, length);
    this.arena = arena;
    this.whole = whole;
    this.magnitude = magnitude;
    this.graph = whole;
    this.unit = powerOfTwoNear(magnitude / (columns.length + 1));
    this.#rowStart = indices(size + 1);
    this.#columns = indices(columns.length);
    this.#weights = arena.allocate<Float64Array>(Float64Array, columns.length);
    this.#literalOf = indices(size);
    this.#roots = indices(size);
    this.#record = KernelRecord.allocate(arena, CONTRACTED_GRAPH_LAYOUT);
    this.#record.write({
      size,
      wholeSize: size,
      scale: 1 / this.unit,
      magnitude: magnitude / this.unit,
      rowStart: addressOf(this.#rowStart),
      columns: addressOf(this.#columns),
      weights: addressOf(this.#weights),
      literalOf: addressOf(this.#literalOf),
      roots: addressOf(this.#roots),
    });
    this.handle = create(this.#record.handle);
  }

  /** Since `restart`. */
  get work(): number {
    return this.arena.kernel.workOf(this.handle);
  }

  restart(seed: number): void {
    this.arena.kernel.restartRelaxation(this.handle, seed);
  }

  /** Turns to a contraction, which must have an edge. `warmStart` is what `save` gave for any other. */
  *load({ graph, labels, opposed, roots }: Contraction, warmStart?: Float64Array): Steps<void> {
    const { arena, handle } = this;
    this.graph = graph;
    this.#record.set("size", graph.size);
    this.#rowStart.set(graph.rowStart);
    this.#roots.set(roots);
    for (let i = 0; i < labels.length; i++) this.#literalOf[i] = 2 * labels[i] + opposed[i];
    const copy = (from: number, to: number): void => {
      this.#columns.set(graph.columns.subarray(from, to), from);
      this.#weights.set(graph.weights.subarray(from, to), from);
    };
    yield* inSlices(graph.columns.length, copy, SLICE_WORK / 4);
    const length = warmStart?.length ?? 0;
    arena.doubles(arena.kernel.roomForState(handle, length), length).set(warmStart ?? []);
    yield* this.begin(warmStart !== undefined);
  }

  save(): Float64Array {
    const length = this.writeState();
    return this.arena.doubles(this.arena.kernel.savedStateOf(this.handle), length).slice();
  }

  /** A state of the contraction that is near the relaxation's point. */
  rounded(): Uint8Array {
    const { arena, graph, handle } = this;
    this.round();
    return arena.view<Uint8Array>(Uint8Array, arena.kernel.roundedOf(handle), graph.size).slice();
  }

  /** Adds broken inequalities, and moves towards the optimum with them. */
  abstract tighten(cutoff: number): Steps<Outlook>;

  /** Whether it can show that each state has this energy or more, or at least that of the next `rounded`. */
  abstract proves(energy: number): Steps<boolean>;

  /** The highest bound that a certificate gives at little cost, with the same exception. */
  abstract bound(): Steps<number>;

  /** Follows `bound`. The tie to branch on, the likelier way round, and then those that each state below `cutoff` keeps. */
  abstract ties(cutoff: number): Steps<Int32Array>;

  protected abstract begin(isWarm: boolean): Steps<void>;
  /** Returns its length. */
  protected abstract writeState(): number;
  protected abstract round(): void;

  protected energyOf(value: number): number {
    return this.graph.offset + this.unit * value;
  }

  protected proposedTies(length: number): Int32Array {
    const { arena, handle } = this;
    return arena.view<Int32Array>(Int32Array, arena.kernel.tiesOf(handle), length).slice();
  }
}
