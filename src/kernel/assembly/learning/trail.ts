import { NONE } from "../../constants";
import { Indices, List, Reals, record, vector } from "../constrained/vector";

/** What forced an entry. A reason is `index << 2 | kind`. */
export const BY_ROW: i32 = 0;
export const BY_CLAUSE: i32 = 1;
/** One earlier entry, with no help from others. */
export const BY_ENTRY: i32 = 2;
export const BY_DECISION: i32 = 3;

/**
 * The bounds of a search, and how each came about. Variable j has the views 2j for x and 2j + 1 for
 * −x, so that every bound is a lower one. A literal says that a view is at least some number.
 */
@unmanaged
export class Trail {
  bound: Reals;
  /** For each view: its last entry or `NONE`, and whether its values are whole. */
  last: Indices;
  isWhole: Indices;

  // For each entry.
  views: List<i32>;
  before: List<f64>;
  after: List<f64>;
  /** The entry before it on the same view, or `NONE`. */
  previous: List<i32>;
  reasons: List<i32>;
  levels: List<i32>;
  /** The bound that the conflict being analysed needs of it, or −∞. */
  needed: List<f64>;

  /** The decision of each level from 1 on. */
  decisions: List<i32>;
  /** Explanations are pushed here: entries, and the bound that is needed of each. */
  causes: List<i32>;
  causeBounds: List<f64>;
  work: f64;

  static create(size: i32): Trail {
    const trail = record<Trail>();
    trail.bound = vector<f64>(2 * size);
    trail.last = vector<i32>(2 * size);
    trail.isWhole = vector<i32>(2 * size);
    trail.views = record<List<i32>>();
    trail.before = record<List<f64>>();
    trail.after = record<List<f64>>();
    trail.previous = record<List<i32>>();
    trail.reasons = record<List<i32>>();
    trail.levels = record<List<i32>>();
    trail.needed = record<List<f64>>();
    trail.decisions = record<List<i32>>();
    trail.causes = record<List<i32>>();
    trail.causeBounds = record<List<f64>>();
    return trail;
  }

  @inline get length(): i32 {
    return this.views.length;
  }

  @inline get level(): i32 {
    return this.decisions.length;
  }

  @inline rangeOf(view: i32): f64 {
    return -this.bound[view ^ 1] - this.bound[view];
  }

  @inline holds(view: i32, bound: i32): bool {
    return this.bound[view] >= <f64>bound;
  }

  @inline fails(view: i32, bound: i32): bool {
    return -this.bound[view ^ 1] < <f64>bound;
  }

  /** Before the search begins. */
  setVariable(j: i32, lower: f64, upper: f64, isWhole: bool): void {
    this.bound[2 * j] = lower;
    this.bound[2 * j + 1] = -upper;
    this.last.from(2 * j).fill(NONE, 2);
    this.isWhole.from(2 * j).fill(<i32>isWhole, 2);
  }

  raise(view: i32, bound: f64, reason: i32): void {
    if (reason === BY_DECISION) this.decisions.push(this.length);
    this.previous.push(this.last[view]);
    this.last[view] = this.length;
    this.views.push(view);
    this.before.push(this.bound[view]);
    this.after.push(bound);
    this.reasons.push(reason);
    this.levels.push(this.level);
    this.needed.push(-Infinity);
    this.bound[view] = bound;
    this.work += 30;
  }

  /** Takes back all but the first `length` entries. */
  undoTo(length: i32): void {
    for (let entry = this.length - 1; entry >= length; entry--) {
      this.bound[this.views[entry]] = this.before[entry];
      this.last[this.views[entry]] = this.previous[entry];
    }
    while (this.level > 0 && this.decisions[this.level - 1] >= length) this.decisions.length--;
    this.views.length = length;
    this.before.length = length;
    this.after.length = length;
    this.previous.length = length;
    this.reasons.length = length;
    this.levels.length = length;
    this.needed.length = length;
  }

  /** Gives a literal that holds as a cause, unless it held before the first decision. */
  addCause(view: i32, bound: f64): void {
    let entry = this.last[view];
    while (entry !== NONE && this.before[entry] >= bound) entry = this.previous[entry];
    if (entry === NONE || this.levels[entry] === 0) return;
    this.causes.push(entry);
    this.causeBounds.push(bound);
  }

  dropCauses(length: i32): void {
    this.causes.length = length;
    this.causeBounds.length = length;
  }
}
