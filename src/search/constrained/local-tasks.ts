import type { Arena } from "../../kernel/arena";
import { Random } from "../../support/random";
import type { Steps } from "../../support/steps";
import type { Outcome } from "../candidate";
import { type Points, type PreparedProgram, SLICE_WORK } from "./prepared-program";
import { NONE } from "./row-roles";

/** Local search with row weights, for programs without products in their rows. */
export interface WeightingTask {
  readonly kind: "weighting";
  readonly start?: Uint8Array;
  readonly work: number;
  /** The least number of steps for which a variable that has moved stays. */
  readonly tenure: number;
  /** The most variables that are looked at for a move that lowers the objective. */
  readonly sample: number;
  readonly seed: number;
}

/** Annealing by compound moves. */
export interface ChainTask {
  readonly kind: "chains";
  readonly start?: Uint8Array;
  readonly work: number;
  /** The shares of moves that go uphill, at first and at last. */
  readonly hot: number;
  readonly cold: number;
  /** The most repairs in a move, and the most candidates for one. */
  readonly depth: number;
  readonly breadth: number;
  readonly seed: number;
}

/** The temperature is set at least this often in a task. */
const LEAST_STAGES = 40;
/** The temperature can change by a factor of e this often in a task. */
const TEMPERATURE_CHANGES = 100;

/** One thread's local searches. */
export class LocalSearches {
  readonly #arena: Arena;
  readonly #prepared: PreparedProgram;
  readonly #points: Points;
  #weighting: number | undefined;
  #annealing: number | undefined;

  constructor(arena: Arena, prepared: PreparedProgram, points: Points) {
    this.#arena = arena;
    this.#prepared = prepared;
    this.#points = points;
  }

  *weigh({ start, work, tenure, sample, seed }: WeightingTask): Steps<Outcome> {
    const { kernel } = this.#arena;
    const { image, precision } = this.#prepared;
    this.#weighting ??= kernel.newWeighting(image.address);
    const search = this.#weighting;
    this.#view(kernel.valuesOf(search)).set(this.#points.valuesOf(start));
    kernel.beginWeighting(search, seed, precision.leastGain, tenure, sample);
    const end = kernel.workOf(search) + work;
    while (kernel.workOf(search) < end) {
      const hasMore = kernel.advanceWeighting(
        search,
        Math.min(end, kernel.workOf(search) + SLICE_WORK),
      );
      if (!hasMore || (yield)) break;
    }
    return this.#outcomeOf(search);
  }

  *anneal({ start, work, hot, cold, depth, breadth, seed }: ChainTask): Steps<Outcome> {
    const { kernel } = this.#arena;
    const { image, precision } = this.#prepared;
    this.#annealing ??= kernel.newAnnealing(image.address, image.roles);
    const search = this.#annealing;
    const values = this.#view(kernel.valuesOf(search));
    values.set(this.#points.valuesOf(start));
    this.#fillGroups(values, new Random(seed));
    kernel.beginAnnealing(search, seed, precision.leastGain, depth, breadth, start ? 0.02 : 0.3);
    const first = kernel.workOf(search);
    const stage = Math.min(SLICE_WORK, work / LEAST_STAGES);
    for (let done = 0; done < work; done = kernel.workOf(search) - first) {
      const share = hot * (cold / hot) ** (done / work);
      const moves = (work * (1 + kernel.movesOf(search))) / (50 + done);
      const agility = Math.min(0.1, TEMPERATURE_CHANGES / (share * moves));
      kernel.advanceAnnealing(search, first + done + stage, share, agility);
      if (yield) break;
    }
    return this.#outcomeOf(search);
  }

  /** Leaves one variable set in each group: one that was, or else one whose cross is still empty. */
  #fillGroups(values: Float64Array, random: Random): void {
    const { program, roles } = this.#prepared;
    const { count, start, column } = program.rows;
    const isTaken = new Uint8Array(count);
    for (let row = 0; row < count; row++) {
      if (start[row] === start[row + 1] || roles.group[column[start[row]]] !== row) continue;
      let [holder, highest] = [NONE, -1];
      for (let k = start[row]; k < start[row + 1]; k++) {
        const j = column[k];
        const merit = 2 * values[j] + Number(!isTaken[roles.cross[j]]) + random.fraction();
        if (merit > highest) [holder, highest] = [j, merit];
        values[j] = 0;
      }
      values[holder] = 1;
      if (roles.cross[holder] !== NONE) isTaken[roles.cross[holder]] = 1;
    }
  }

  #outcomeOf(search: number): Outcome {
    const { kernel } = this.#arena;
    const best = this.#points.candidateAt(this.#view(kernel.bestOf(search)));
    return { ...best, moves: kernel.movesOf(search), work: kernel.workOf(search) };
  }

  #view(address: number): Float64Array {
    return this.#arena.doubles(address, this.#prepared.program.lower.length);
  }
}
