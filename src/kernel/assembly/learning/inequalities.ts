import { NONE } from "../../constants";
import { greater, lesser } from "../constrained/numbers";
import { IndexSet, Indices, List, Reals, record, vector } from "../constrained/vector";
import { BY_ENTRY, BY_ROW, Trail } from "./trail";

/** Longer rows wait until nothing else is left to propagate. */
const SHORT_ROW: i32 = 12;
/** In long rows, for reals and where bounds creep, a range is narrowed only by this share or more. */
const LEAST_NARROWING: f64 = 0.05;
const LEAST_REAL_NARROWING: f64 = 1e-4;

/** Rows of the form Σ weight · view ≤ limit, whose weights are positive. */
@unmanaged
export class Inequalities {
  trail: Trail;
  count: i32;
  start: Indices;
  view: Indices;
  weight: Reals;
  limit: Reals;
  /** The same entries by view. */
  viewStart: Indices;
  viewRow: Indices;
  viewWeight: Reals;

  /**
   * At 2·row, its slack at the bounds that have been followed up. At 2·row + 1, the slack below
   * which it may imply something.
   */
  state: Reals;
  firstSlack: Reals;
  // The places of `state` that were written, and what they held. Restoring them adds no rounding.
  written: List<i32>;
  overwritten: List<f64>;
  waiting: IndexSet;
  /** From this length of the trail on, bounds are taken to creep. */
  creepsFrom: i32;
  /** The terms of the row being explained that have risen, and the entry that last raised each. */
  places: Indices;
  latest: Indices;

  static create(trail: Trail, size: i32, count: i32, entries: i32): Inequalities {
    const rows = record<Inequalities>();
    rows.trail = trail;
    rows.start = vector<i32>(count + 2);
    rows.view = vector<i32>(entries);
    rows.weight = vector<f64>(entries);
    rows.limit = vector<f64>(count);
    rows.viewStart = vector<i32>(2 * size + 2);
    rows.viewRow = vector<i32>(entries);
    rows.viewWeight = vector<f64>(entries);
    rows.state = vector<f64>(2 * count);
    rows.firstSlack = vector<f64>(count);
    rows.written = record<List<i32>>();
    rows.overwritten = record<List<f64>>();
    rows.waiting = IndexSet.create(count);
    rows.places = vector<i32>(size);
    rows.latest = vector<i32>(size);
    return rows;
  }

  clear(): void {
    this.count = 0;
    this.start.fill(0, 2);
    this.keepState();
    this.waiting.clear();
  }

  /** Adds `weight` times variable j to the row that is being written. */
  @inline addTerm(j: i32, weight: f64): void {
    const k = this.start[this.count + 1];
    this.view[k] = 2 * j + <i32>(weight < 0);
    this.weight[k] = abs(weight);
    this.start[this.count + 1] = k + 1;
  }

  endRow(limit: f64): void {
    const row = this.count++;
    this.start[row + 2] = this.start[row + 1];
    this.setLimit(row, limit);
  }

  /** Only at level 0, with every entry followed up. */
  setLimit(row: i32, limit: f64): void {
    let slack = limit;
    for (let k = this.start[row]; k < this.start[row + 1]; k++)
      slack -= this.weight[k] * this.trail.bound[this.view[k]];
    this.limit[row] = limit;
    this.state[2 * row] = slack;
    this.state[2 * row + 1] = Infinity;
    this.firstSlack[row] = slack;
    this.waiting.add(row);
  }

  /** Lists the entries by view. */
  index(size: i32): void {
    const start = this.viewStart.fill(0, 2 * size + 2);
    for (let k = 0; k < this.start[this.count]; k++) start[this.view[k] + 2] += 1;
    for (let view = 0; view < 2 * size; view++) start[view + 2] += start[view + 1];
    for (let row = 0; row < this.count; row++) {
      for (let k = this.start[row]; k < this.start[row + 1]; k++) {
        const place = start[this.view[k] + 1];
        start[this.view[k] + 1] = place + 1;
        this.viewRow[place] = row;
        this.viewWeight[place] = this.weight[k];
      }
    }
  }

  /** Follows up an entry of the trail. Returns a row that fails, or `NONE`. */
  propagate(entry: i32): i32 {
    const trail = this.trail;
    const view = trail.views[entry];
    const rise = trail.after[entry] - trail.before[entry];
    const end = this.viewStart[view + 1];
    trail.work += <f64>(8 * (end - this.viewStart[view]));
    for (let k = this.viewStart[view]; k < end; k++) {
      const row = this.viewRow[k];
      const before = this.state[2 * row];
      const slack = before - this.viewWeight[k] * rise;
      this.write(2 * row, slack);
      if (slack >= this.state[2 * row + 1]) continue;
      if (slack < 0) return row;
      // A step of a wide range is better explained by the row, which can weaken it.
      if (before === this.firstSlack[row] && rise === 1) this.scan(row, entry);
      else if (this.start[row + 1] - this.start[row] <= SHORT_ROW) this.scan(row, NONE);
      else this.waiting.add(row);
    }
    return NONE;
  }

  /** Follows up one of the rows that wait. Returns it if it fails, and otherwise `NONE`. */
  propagateWaiting(): i32 {
    const row = this.waiting.members[this.waiting.count - 1];
    this.waiting.remove(row);
    if (this.state[2 * row] < 0) return row;
    this.scan(row, NONE);
    return NONE;
  }

  /** Goes back to when `written` had this length. */
  undoTo(length: i32): void {
    while (this.written.length > length) this.state[this.written.pop()] = this.overwritten.pop();
    this.waiting.clear();
  }

  keepState(): void {
    this.written.length = 0;
    this.overwritten.length = 0;
  }

  /**
   * Gives the causes for which a row raised `entry` to `bound`, or with `NONE` for which it fails.
   * They are as weak as the row allows, so that the clause learnt rules out more.
   */
  explain(row: i32, entry: i32, bound: f64): void {
    const trail = this.trail;
    const from = this.start[row];
    const end = this.start[row + 1];
    const time = entry === NONE ? trail.length : entry;
    const lowered = entry === NONE ? NONE : trail.views[entry] ^ 1;
    let surplus = -this.limit[row];
    let count = 0;
    for (let k = from; k < end; k++) {
      const view = this.view[k];
      if (view === lowered) {
        surplus += this.weight[k] * (<f64>trail.isWhole[view] - bound);
        continue;
      }
      let cause = trail.last[view];
      let value = trail.bound[view];
      for (; cause >= time; cause = trail.previous[cause]) value = trail.before[cause];
      surplus += this.weight[k] * value;
      if (cause === NONE || trail.levels[cause] === 0) continue;
      this.latest[count] = cause;
      this.places[count++] = k;
    }
    // Some surplus must be left for the row to be broken.
    surplus *= 1 - 1e-9;
    for (let place = 0; place < count; place++) {
      const k = this.places[place];
      const cause = this.latest[place];
      let value = trail.after[cause];
      if (surplus > this.weight[k] && trail.needed[cause] < value) {
        const fall = lesser(floor(surplus / this.weight[k]), value - this.rootBound(cause));
        surplus -= fall * this.weight[k];
        value -= fall;
      }
      trail.addCause(this.view[k], value);
    }
    trail.work += <f64>(20 + 4 * (end - from) + 12 * count);
  }

  /** The bound that an entry's view had before the first decision. */
  @inline private rootBound(entry: i32): f64 {
    const trail = this.trail;
    let first = entry;
    while (trail.previous[first] !== NONE && trail.levels[trail.previous[first]] > 0)
      first = trail.previous[first];
    return trail.before[first];
  }

  /** Lowers the upper bounds that the slack does not reach. `only` is the one entry that took slack, or `NONE`. */
  private scan(row: i32, only: i32): void {
    const trail = this.trail;
    const slack = this.state[2 * row];
    const end = this.start[row + 1];
    const reason = only === NONE ? (row << 2) | BY_ROW : (only << 2) | BY_ENTRY;
    const isExact = end - this.start[row] <= SHORT_ROW && trail.length < this.creepsFrom;
    let largest: f64 = 0;
    for (let k = this.start[row]; k < end; k++) {
      const view = this.view[k];
      const weight = this.weight[k];
      let range = trail.rangeOf(view);
      if (weight * range > slack) {
        const isWhole = trail.isWhole[view] !== 0;
        const left = isWhole ? floor(slack / weight) : slack / weight;
        const worthwhile =
          isWhole && isExact ? range : (1 - LEAST_NARROWING) * range - LEAST_REAL_NARROWING;
        if (left < worthwhile) trail.raise(view ^ 1, -trail.bound[view] - left, reason);
        range = left < worthwhile ? left : isWhole ? ceil(worthwhile) : worthwhile;
      }
      largest = greater(largest, weight * range);
    }
    this.write(2 * row + 1, largest);
    trail.work += <f64>(15 + 3 * (end - this.start[row]));
  }

  @inline private write(place: i32, value: f64): void {
    this.written.push(place);
    this.overwritten.push(this.state[place]);
    this.state[place] = value;
  }
}
