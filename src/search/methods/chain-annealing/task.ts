import type { Arena } from "../../../kernel/arena";
import type { AnnealingHandle } from "../../../kernel/bindings.generated";
import { NONE } from "../../../kernel/constants";
import { assess } from "../../../problem/assessment";
import { withComputed } from "../../../problem/program";
import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import { compare, type PointOutcome, type Rank } from "../../candidate";
import { type Points, type PreparedProgram, SLICE_WORK } from "../../constrained/prepared-program";

/** Annealing by compound moves, in rounds. Each starts afresh, or from a cross of two parents. */
export interface ChainTask {
  /** A child that is better takes the place of a parent. */
  readonly parents: readonly Float64Array[];
  readonly work: number;
  readonly workPerRound: number;
  /** The shares of moves that go uphill: at first, and when the final quench begins. */
  readonly hot: number;
  readonly cold: number;
  /** A factor on the rows' penalties. With many rows, only a high one makes them all hold at once. */
  readonly penaltyFactor: number;
  /** The most repairs in a move, and the most candidates for one. */
  readonly depth: number;
  readonly breadth: number;
  /** Whether a maximum of sums is held below its best value, and is not searched. */
  readonly holdsBottleneck: boolean;
  readonly seed: number;
}

interface Point extends Rank {
  readonly values: Float64Array;
}

/** The temperature is set at least this often in a round. */
const LEAST_STAGES = 30;
/** The temperature can change by a factor of e this often in a round. */
const TEMPERATURE_CHANGES = 100;
/** The last part of a round cools to this many uphill moves in a sweep. */
const QUENCH_FROM = 0.8;
const UPHILL_AT_LAST = 0.1;
/** Meanwhile the rows' penalties rise by this factor. */
const QUENCH_PENALTY_FACTOR = 10;

/** One thread's annealing. */
export class ChainAnnealing {
  readonly #arena: Arena;
  readonly #prepared: PreparedProgram;
  readonly #points: Points;
  readonly #search: AnnealingHandle;
  readonly #values: Float64Array;
  /** The one-hot rows. */
  readonly #groups: number[] = [];

  constructor(arena: Arena, prepared: PreparedProgram, points: Points) {
    const { image, program, roles } = prepared;
    const { count, start, column } = program.rows;
    this.#arena = arena;
    this.#prepared = prepared;
    this.#points = points;
    this.#search = arena.kernel.newAnnealing(image.program, image.roles);
    this.#values = arena.doubles(arena.kernel.valuesOf(this.#search), points.size);
    for (let row = 0; row < count; row++)
      if (roles.group[column[start[row]]] === row) this.#groups.push(row);
  }

  *run(task: ChainTask): Steps<PointOutcome> {
    const { kernel } = this.#arena;
    const { program } = this.#prepared;
    const random = new Random(task.seed);
    const pointAt = (values: Float64Array): Point => ({ values, ...assess(program, values) });
    const parents = task.parents.map((parent) => pointAt(this.#points.valuesOf(parent)));
    let best: Point | undefined;
    let [moves, work, isCutOff] = [0, 0, false];
    while (!best || (work < task.work && !isCutOff)) {
      const [a, b] = random.shuffle([...parents.keys()]);
      this.#cross(parents[a]?.values, parents[b]?.values, random);
      isCutOff = yield* this.#anneal(task, random.seed(), best !== undefined);
      const child = pointAt(
        this.#arena.doubles(kernel.bestOf(this.#search), this.#points.size).slice(),
      );
      moves += kernel.movesOf(this.#search);
      work += 2e4 + kernel.workOf(this.#search);
      if (!best || compare(child, best) < 0) best = child;
      if (parents.some((parent) => compare(parent, child) === 0)) continue;
      const worse = b !== undefined && compare(parents[b], parents[a]) > 0 ? b : a;
      if (worse !== undefined && compare(child, parents[worse]) < 0) parents[worse] = child;
    }
    return { ...this.#points.candidateAt(best.values), moves, work };
  }

  /** Returns whether it was told to wind up. */
  *#anneal(
    {
      parents,
      workPerRound: work,
      hot,
      cold,
      penaltyFactor,
      depth,
      breadth,
      holdsBottleneck,
    }: ChainTask,
    seed: number,
    keepsWeights: boolean,
  ): Steps<boolean> {
    const { kernel } = this.#arena;
    const search = this.#search;
    kernel.beginAnnealing(
      search,
      seed,
      this.#prepared.precision.leastGain,
      depth,
      breadth,
      parents.length > 0 ? 0.02 : 0.5,
      keepsWeights,
      holdsBottleneck,
    );
    const first = kernel.workOf(search);
    const stage = Math.min(SLICE_WORK, work / LEAST_STAGES);
    const last = Math.min(cold, UPHILL_AT_LAST / Math.min(2000, 50 + this.#points.size));
    for (let done = 0, pauseAt = 0; done < work; done = kernel.workOf(search) - first) {
      const cooling = Math.min(1, done / work / QUENCH_FROM);
      const quench = Math.max(0, (done / work - QUENCH_FROM) / (1 - QUENCH_FROM));
      const share = hot * (cold / hot) ** cooling * (last / cold) ** quench;
      const moves = (work * (1 + kernel.movesOf(search))) / (50 + done);
      const adaptationRate = Math.min(0.1, TEMPERATURE_CHANGES / (share * moves));
      kernel.advanceAnnealing(
        search,
        first + done + stage,
        share,
        adaptationRate,
        penaltyFactor * QUENCH_PENALTY_FACTOR ** (quench ** 2),
      );
      if (done < pauseAt) continue;
      pauseAt = done + SLICE_WORK / 2;
      if (yield) return true;
    }
    return false;
  }

  /**
   * Writes a start that takes each value from either parent, with one variable set in each one-hot row.
   * That is a parent's variable if its second one-hot row is still empty, and else any whose is.
   */
  #cross(mother: Float64Array | undefined, father: Float64Array | undefined, random: Random): void {
    const { program, roles } = this.#prepared;
    const { count, start, column } = program.rows;
    const values = this.#values;
    const a = mother ?? this.#points.valuesOf(undefined);
    const b = father ?? a;
    const share = 0.5 * random.fraction();
    for (let j = 0; j < values.length; j++)
      values[j] = a[j] === b[j] || random.fraction() > share ? a[j] : b[j];
    const isTaken = new Uint8Array(count);
    const assign = (row: number, mayBeNew: boolean): boolean => {
      const preferred = random.fraction() > share ? a : b;
      let [holder, highest] = [NONE, 0];
      for (let k = start[row]; k < start[row + 1]; k++) {
        const j = column[k];
        const isFree = roles.cross[j] === NONE || !isTaken[roles.cross[j]];
        const merit = mayBeNew
          ? 1 + Number(isFree) + random.fraction()
          : Number(isFree) * (a[j] + b[j] + preferred[j]);
        if (merit > highest) [holder, highest] = [j, merit];
        values[j] = 0;
      }
      if (holder === NONE) return false;
      values[holder] = 1;
      if (roles.areCrossesExclusive && roles.cross[holder] !== NONE)
        isTaken[roles.cross[holder]] = 1;
      return true;
    };
    const open = random.shuffle(this.#groups.slice()).filter((row) => !assign(row, false));
    for (const row of open) assign(row, true);
    withComputed(program, values);
  }
}
