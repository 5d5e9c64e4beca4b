import type { Random } from "../support/random";
import type { Steps } from "../support/steps";
import type { Draft, Position } from "./position";

/** Work is counted in visits to a bit or to one of its rows. */
const WORK_PER_EPOCH = 1_000_000;
const WORK_PER_SLICE = 50_000;
/** More moves than this for each bit only go round the same few solutions. */
const MOVES_PER_BIT = 50;
const [SHORTEST_TENURE, TENURE_SPREAD] = [3, 7];
const [PRICE_RISE, PRICE_FALL] = [1.03, 0.95];
/** How far a price may drift from its first value, either way. */
const PRICE_RANGE = 1e6;

/**
 * A tabu search along the border of the feasible region. Breaking a row has a price that rises
 * while the row is broken and falls while all hold, so the walk keeps crossing the border. Unlike
 * a QUBO, it has no slack bits to drag along.
 */
export class BorderWalk {
  readonly #position: Position;
  readonly #random: Random;
  readonly #firstPrices: readonly number[];
  readonly #prices: Float64Array;
  readonly #workPerMove: number;

  /** A price is in the objective's units, for one step of a row. */
  constructor(position: Position, prices: readonly number[], random: Random) {
    this.#position = position;
    this.#random = random;
    this.#firstPrices = prices;
    this.#prices = Float64Array.from(prices);
    this.#workPerMove = position.memberships.reduce((sum, rows) => sum + 1 + rows.length, 1);
  }

  /** The best that it meets on its way from `start`. */
  *from(start: Draft, epochs: number): Steps<Draft> {
    const position = this.#position;
    const { size } = position.terms;
    const moves = epochs * Math.min(MOVES_PER_BIT * size, WORK_PER_EPOCH / this.#workPerMove);
    const movesPerSlice = Math.ceil(WORK_PER_SLICE / this.#workPerMove);
    const freeFrom = new Float64Array(size);
    let [best, { cost }] = [start, start];
    position.moveTo(start);
    for (let move = 1; move <= moves; move++) {
      const i = this.#choose(freeFrom, move);
      if (i === undefined) continue;
      cost += position.costOf(i);
      position.flip(i);
      freeFrom[i] = move + SHORTEST_TENURE + this.#random.below(TENURE_SPREAD);
      const breach = this.#reprice();
      const isCheaper = breach === best.breach && cost < best.cost - position.leastGain;
      if (breach < best.breach || isCheaper) best = { bits: position.bits.slice(), breach, cost };
      if (move % movesPerSlice === 0 && (yield)) break;
    }
    return position.assess(best.bits);
  }

  /** The cheapest flip that is not tabu. The scan starts at random, to break ties. */
  #choose(freeFrom: Float64Array, move: number): number | undefined {
    const position = this.#position;
    const size = freeFrom.length;
    let chosen: number | undefined;
    let lowest = Infinity;
    for (let k = 0, i = this.#random.below(size); k < size; k++, i = i + 1 < size ? i + 1 : 0) {
      if (freeFrom[i] > move) continue;
      const change = position.costOf(i) - position.reliefOf(i, this.#prices);
      if (change >= lowest) continue;
      lowest = change;
      chosen = i;
    }
    return chosen;
  }

  /** Gives the total breach. */
  #reprice(): number {
    const [prices, first] = [this.#prices, this.#firstPrices];
    let breach = 0;
    for (let row = 0; row < prices.length; row++) {
      const own = this.#position.breachOf(row);
      if (own > 0) prices[row] = Math.min(first[row] * PRICE_RANGE, prices[row] * PRICE_RISE);
      breach += own;
    }
    if (breach > 0) return breach;
    for (let row = 0; row < prices.length; row++) {
      prices[row] = Math.max(first[row] / PRICE_RANGE, prices[row] * PRICE_FALL);
    }
    return 0;
  }
}
