import {
  type Box,
  columnBounds,
  hasTrait,
  isRealColumn,
  type Program,
  REAL,
} from "../../../problem/program";
import { EXACT_BELOW, roundingShare, rowsPerSlice } from "../../../problem/sparse-rows";
import { inSlices, type Steps } from "../../../support/steps";

/** The ways in which rows hold a variable back. */
const DOWN = 1;
const UP = 2;
const MOST_ROUNDS = 30;
/** Rounds after the first stop at this many entries in all. */
const MOST_ENTRIES = 5e6;
const REAL_BOUND_GAP = 1e-3;

/** The bounds of a program's columns and rows, as far as they can be tightened. */
export class Bounds implements Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A side of a row that always holds is infinite. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** Whether no point satisfies the rows. */
  isEmpty: boolean = false;
  /** If so, the row that showed it. */
  failedRow: number = -1;
  readonly #program: Program;
  readonly #hasReals: boolean;
  #hasChanged: boolean = false;

  constructor(program: Program) {
    ({ lower: this.lower, upper: this.upper } = columnBounds(program, program));
    this.low = program.rows.low.slice();
    this.high = program.rows.high.slice();
    this.#program = program;
    this.#hasReals = hasTrait(program, REAL);
  }

  isLive(row: number): boolean {
    return this.low[row] > -Infinity || this.high[row] < Infinity;
  }

  /** With `keepsAll` no feasible point is lost, and otherwise a best one is kept. */
  *tighten(keepsAll: boolean): Steps<void> {
    const { rows } = this.#program;
    const rounds = Math.min(
      MOST_ROUNDS,
      Math.max(1, Math.floor(MOST_ENTRIES / rows.column.length)),
    );
    const propagate = (from: number, to: number): void => {
      for (let row = from; row < to && !this.isEmpty; row++) {
        if (this.isLive(row)) this.#propagate(row);
        if (this.isEmpty) this.failedRow = row;
      }
    };
    for (let round = 0; round < rounds && !this.isEmpty; round++) {
      this.#hasChanged = false;
      yield* inSlices(rows.count, propagate, rowsPerSlice(rows));
      if (!keepsAll) yield* this.#fixUnopposed();
      if (!this.#hasChanged) return;
    }
  }

  #propagate(row: number): void {
    const { start, column, weight, tolerance } = this.#program.rows;
    const { lower, upper, low, high } = this;
    // The finite parts of the activity's range, and how many infinite terms each has.
    let least = 0;
    let most = 0;
    let belowAll = 0;
    let aboveAll = 0;
    let magnitude = 0;
    let swing = 0;
    let isWhole = tolerance[row] === 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const small = weight[k] * (weight[k] > 0 ? lower : upper)[column[k]];
      const large = weight[k] * (weight[k] > 0 ? upper : lower)[column[k]];
      if (small === -Infinity) belowAll++;
      else least += small;
      if (large === Infinity) aboveAll++;
      else most += large;
      if (large - small > swing) swing = large - small;
      isWhole &&= Number.isInteger(weight[k]) && !this.#isReal(column[k]);
      magnitude += Math.max(
        small === -Infinity ? 0 : Math.abs(small),
        large === Infinity ? 0 : Math.abs(large),
      );
    }
    const share = isWhole && magnitude < EXACT_BELOW ? 0 : roundingShare(this.#program.rows, row);
    const rounding = share * magnitude;
    const room = tolerance[row] + rounding;
    if (
      low[row] > high[row] ||
      (belowAll === 0 && least > high[row] + room) ||
      (aboveAll === 0 && most < low[row] - room)
    ) {
      this.isEmpty = true;
      return;
    }
    const isTight = swing === Infinity || swing > high[row] - least || swing > most - low[row];
    for (let k = start[row]; isTight && k < start[row + 1]; k++) {
      const j = column[k];
      const small = weight[k] * (weight[k] > 0 ? lower : upper)[j];
      const large = weight[k] * (weight[k] > 0 ? upper : lower)[j];
      const top = high[row] + room - without(least, belowAll, small, -Infinity);
      const bottom = low[row] - room - without(most, aboveAll, large, Infinity);
      if (top >= large && bottom <= small) continue;
      const from = widened(weight[k] > 0 ? bottom : top, share, -weight[k]) / weight[k];
      const to = widened(weight[k] > 0 ? top : bottom, share, weight[k]) / weight[k];
      if (this.#program.traits[j] & REAL) this.#narrowReal(j, from, to);
      else this.#narrow(j, Math.ceil(from), Math.floor(to));
    }
    // An equality stays one, as moves and slacks are found by that.
    const holdsBelow = belowAll === 0 && least - rounding >= low[row];
    const holdsAbove = aboveAll === 0 && most + rounding <= high[row];
    if (low[row] === high[row] && holdsBelow !== holdsAbove) return;
    if (holdsBelow) low[row] = -Infinity;
    if (holdsAbove) high[row] = Infinity;
  }

  #isReal(column: number): boolean {
    return this.#hasReals && isRealColumn(this.#program, column);
  }

  /** The row stays tighter than the bound, so that an answer lies on the row itself. */
  #narrowReal(j: number, from: number, to: number): void {
    this.#narrow(j, from - REAL_BOUND_GAP, to + REAL_BOUND_GAP);
  }

  /** Products keep the bounds that their factors give, as nothing else would enforce others. */
  #narrow(j: number, from: number, to: number): void {
    const { lower, upper } = this;
    if (j >= this.#program.lower.length) return;
    if (from > lower[j] && Math.abs(from) < EXACT_BELOW) {
      lower[j] = from + 0;
      this.#hasChanged = true;
    }
    if (to < upper[j] && Math.abs(to) < EXACT_BELOW) {
      upper[j] = to + 0;
      this.#hasChanged = true;
    }
    if (lower[j] > upper[j]) this.isEmpty = true;
  }

  /** A variable that no row holds back goes to its cheaper bound. */
  *#fixUnopposed(): Steps<void> {
    const { rows, objective, squares, first, second } = this.#program;
    const { lower, upper, low, high } = this;
    const locks = new Uint8Array(lower.length);
    for (const factors of [first, second]) for (const j of factors) locks[j] = DOWN | UP;
    const lock = (from: number, to: number): void => {
      for (let row = from; row < to; row++) {
        const hasLow = low[row] > -Infinity ? 1 : 0;
        const hasHigh = high[row] < Infinity ? 1 : 0;
        for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
          locks[rows.column[k]] |=
            rows.weight[k] > 0 ? DOWN * hasLow + UP * hasHigh : UP * hasLow + DOWN * hasHigh;
        }
      }
    };
    yield* inSlices(rows.count, lock, rowsPerSlice(rows));
    for (let j = 0; j < objective.size; j++) {
      if (squares[j] !== 0 || objective.couplings.rowMagnitudes[j] !== 0) continue;
      const cost = objective.linear[j];
      if (cost >= 0 && !(locks[j] & DOWN) && lower[j] > -Infinity)
        this.#narrow(j, lower[j], lower[j]);
      else if (cost <= 0 && !(locks[j] & UP)) this.#narrow(j, upper[j], upper[j]);
    }
  }
}

/** A limit on one term, moved by its own rounding towards the sign of `direction`. */
function widened(limit: number, share: number, direction: number): number {
  if (!Number.isFinite(limit)) return limit;
  const own = Math.abs(limit) < EXACT_BELOW ? share : Math.max(share, 2 * Number.EPSILON);
  return limit + Math.sign(direction) * own * Math.abs(limit);
}

/** A sum less one of its terms, where `infinities` of them are `infinity` and not in `finitePart`. */
function without(finitePart: number, infinities: number, term: number, infinity: number): number {
  if (term === infinity) return infinities > 1 ? infinity : finitePart;
  return infinities > 0 ? infinity : finitePart - term;
}
