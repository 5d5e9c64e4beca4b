import { type Cooling, REPLICAS, type Replicas } from "../../kernel/replicas";
import { energyOf, inRowSlices, type SpinGraph } from "../../problem/spin-graph";
import type { Random } from "../../support/random";
import type { Scratch } from "../../support/scratch";
import type { Steps } from "../../support/steps";
import { Agreement, type Partition } from "./agreement";
import { simplify } from "./presolve";
import { chained } from "./reduction";

/** A state of a graph, with its energy. */
export interface ScoredState {
  readonly state: Uint8Array;
  readonly energy: number;
}

/** How hard to search the graphs that contraction leaves. */
export interface MergePlan {
  readonly cooling: Cooling;
  /** The replicas that are merged into the best state at a time. */
  readonly partners: number;
  /** How many times that is done, at the top and on each contracted graph. */
  readonly rounds: number;
  readonly innerRounds: number;
}

/**
 * A graph that holds only a full matrix's heavy couplings. Contraction must sum the whole matrix.
 */
export interface Backbone {
  readonly graph: SpinGraph;
  contracted(clusters: Partition): Steps<SpinGraph>;
}

/** A contraction that leaves more than this share of the vertices is not worth a search. */
const MOST_LEFT = 0.8;
/** The cost, in about nanoseconds, of contracting and simplifying. */
const WORK_PER_ENTRY = 14;
const WORK_PER_GRAPH = 40_000;
const WORK_PER_WEIGHT = 1.5;

/** Recombines good states: what they agree on is contracted, and the rest is searched again. */
export class Recombiner {
  readonly #replicas: Replicas;
  readonly #scratch: Scratch;
  readonly #plan: MergePlan;
  readonly #random: Random;
  readonly #backbone: Backbone | undefined;

  constructor(
    replicas: Replicas,
    scratch: Scratch,
    plan: MergePlan,
    random: Random,
    backbone?: Backbone,
  ) {
    this.#backbone = backbone;
    this.#replicas = replicas;
    this.#scratch = scratch;
    this.#plan = plan;
    this.#random = random;
  }

  /** The best of the replicas in `words` and of `incumbent`, improved by merging in the next best. */
  *mergeReplicas(
    graph: SpinGraph,
    words: Uint32Array,
    rounds: number,
    incumbent?: ScoredState,
  ): Steps<ScoredState> {
    const energies = yield* replicaEnergies(graph, words, this.#scratch);
    const order = energies.map((_, r) => r).sort((a, b) => energies[a] - energies[b] || a - b);
    let best: ScoredState = { state: readState(words, order[0]), energy: energies[order[0]] };
    if (incumbent && incumbent.energy < best.energy) best = incumbent;
    else if (incumbent) writeState(words, order[0], incumbent.state);
    else order.shift();
    const { used } = this.#scratch;
    for (let round = 0; round < rounds && order.length > 0; round++) {
      // A contracted graph is soon done, and most of the gain comes from merging there.
      if ((yield) && !incumbent) break;
      const chosen = order.splice(0, this.#plan.partners);
      best = yield* this.#improve(graph, best, words, chosen);
      this.#scratch.used = used;
    }
    return best;
  }

  /** A state at least as good as the first of `states`, of which there may be up to sixteen. */
  *mergeStates(graph: SpinGraph, [first, ...others]: readonly Uint8Array[]): Steps<ScoredState> {
    const words = this.#scratch.uint32(graph.size);
    for (const [r, state] of others.entries()) writeState(words, r, state);
    const best = { state: first, energy: yield* energyOf(graph, first) };
    return yield* this.#improve(graph, best, words, [...others.keys()]);
  }

  *#improve(
    graph: SpinGraph,
    best: ScoredState,
    words: Uint32Array,
    chosen: number[],
  ): Steps<ScoredState> {
    writeState(words, REPLICAS, best.state);
    const mask = chosen.reduce((sum, r) => sum | (1 << r), 1 << REPLICAS);
    const agreement = yield* Agreement.of(graph, words, mask, this.#scratch);
    this.#replicas.work += WORK_PER_GRAPH + WORK_PER_ENTRY * (graph.size + graph.columns.length);
    if (agreement.count > MOST_LEFT * graph.size) return best;
    const backbone = this.#backbone?.graph === graph ? this.#backbone : undefined;
    const contraction = yield* agreement.contract(backbone?.contracted);
    if (backbone)
      this.#replicas.work += WORK_PER_WEIGHT * graph.size * (graph.size + 3 * agreement.count);
    const reduction = chained(contraction, yield* simplify(contraction.graph, this.#scratch));
    const { size, columns } = contraction.graph;
    this.#replicas.work += 4 * WORK_PER_ENTRY * (size + columns.length);
    const found = yield* this.#search(reduction.graph, reduction.project(best.state));
    // The backbones of a matrix and of its clusters leave out different weights.
    const before = backbone
      ? yield* energyOf(contraction.graph, contraction.project(best.state))
      : best.energy;
    if (found.energy > before) return best;
    return { state: reduction.lift(found.state), energy: found.energy + (best.energy - before) };
  }

  *#search(graph: SpinGraph, state: Uint8Array): Steps<ScoredState> {
    const incumbent = { state, energy: yield* energyOf(graph, state) };
    if (graph.size === 1) return incumbent;
    const { cooling, innerRounds } = this.#plan;
    const sweeps = Math.min(cooling.sweeps, 10 + graph.size);
    const rows = yield* this.#replicas.rowsOf(graph);
    const words = yield* this.#replicas.anneal(rows, { ...cooling, sweeps }, this.#random);
    return yield* this.mergeReplicas(graph, words, graph.size < 32 ? 0 : innerRounds, incumbent);
  }
}

function readState(words: Uint32Array, r: number): Uint8Array {
  const state = new Uint8Array(words.length);
  for (let i = 0; i < state.length; i++) state[i] = (words[i] >> r) & 1;
  return state;
}

function writeState(words: Uint32Array, r: number, state: Uint8Array): void {
  for (let i = 0; i < state.length; i++) words[i] = (words[i] & ~(1 << r)) | (state[i] << r);
}

/** Sums the edges by the pattern of replicas that cut them, so that each is read only once. */
export function* replicaEnergies(
  graph: SpinGraph,
  words: Uint32Array,
  scratch: Scratch,
): Steps<number[]> {
  const { rowStart, columns, weights } = graph;
  const byPattern = scratch.float64(512);
  yield* inRowSlices(graph, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1] && columns[k] < i; k++) {
        const cut = words[i] ^ words[columns[k]];
        byPattern[cut & 255] += weights[k];
        byPattern[256 + ((cut >> 8) & 255)] += weights[k];
      }
    }
  });
  return Array.from({ length: REPLICAS }, (_, r) => {
    let energy = graph.offset;
    for (let pattern = 0; pattern < 256; pattern++) {
      energy += byPattern[256 * (r >> 3) + pattern] * (1 - 2 * ((pattern >> (r & 7)) & 1));
    }
    return energy;
  });
}
