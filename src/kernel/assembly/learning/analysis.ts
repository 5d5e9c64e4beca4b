import { NONE } from "../../constants";
import { greater } from "../constrained/numbers";
import { Indices, List, record, vector } from "../constrained/vector";
import { Propagator } from "./propagator";
import { BY_CLAUSE, BY_DECISION, BY_ROW, Trail } from "./trail";
import { VariableOrder } from "./variable-order";

/** How far back causes are followed to show that a literal adds nothing to a clause. */
const DEEPEST: i32 = 8;
/** That is not tried through longer rows. */
const LONGEST_ROW: i32 = 40;
/** In `needed`: the entry does not follow from the clause. It is below every bound. */
const NOT_IMPLIED: f64 = -f64.MAX_VALUE;

/**
 * Turns a conflict into a clause, by replacing bounds with their causes until one of the last
 * level is left (Marques-Silva and Sakallah, 1999). A bound on a real has no negation that a clause
 * could hold, so it is always replaced.
 */
@unmanaged
export class Analysis {
  propagator: Propagator;
  trail: Trail;
  order: VariableOrder;
  /** The entries whose `needed` is set. */
  marked: List<i32>;
  /** The entries that cannot all hold. The first is of the conflict's level, and the second of the next highest. */
  nogood: List<i32>;
  /** For each view, its place in the nogood, or `NONE`. */
  placeOf: Indices;
  isLevelMet: List<i32>;
  glue: i32;
  /** The level at which the clause first implies something. */
  level: i32;

  static create(propagator: Propagator, order: VariableOrder, size: i32): Analysis {
    const analysis = record<Analysis>();
    analysis.propagator = propagator;
    analysis.trail = propagator.trail;
    analysis.order = order;
    analysis.marked = record<List<i32>>();
    analysis.nogood = record<List<i32>>();
    analysis.placeOf = vector<i32>(2 * size).fill(NONE, 2 * size);
    analysis.isLevelMet = record<List<i32>>();
    return analysis;
  }

  /** Analyses the causes in the trail. Returns false if they need no decision. */
  analyse(): bool {
    const trail = this.trail;
    const marked = this.marked;
    this.markCauses();
    let top = NONE;
    for (let k = 0; k < marked.length; k++) if (this.isWhole(marked[k])) top = max(top, marked[k]);
    if (top === NONE) {
      this.unmark();
      return false;
    }
    const levelStart = trail.decisions[trail.levels[top] - 1];
    this.nogood.length = 0;
    this.nogood.push(top);
    for (let open = 0, sorted = 0; ; top--) {
      for (; sorted < marked.length; sorted++) {
        if (!this.isWhole(marked[sorted])) continue;
        if (marked[sorted] >= levelStart) open++;
        else this.nogood.push(marked[sorted]);
      }
      while (trail.needed[top] === -Infinity || !this.isWhole(top)) top--;
      if (--open === 0) break;
      this.propagator.explain(top, trail.needed[top]);
      this.markCauses();
    }
    this.nogood[0] = top;
    trail.work += <f64>(100 + 2 * (trail.length - top));
    this.shorten();
    this.measure();
    return true;
  }

  /** Goes back to `level`, and adds the clause and what it implies there. */
  learn(): void {
    const trail = this.trail;
    const nogood = this.nogood;
    const clauses = this.propagator.clauses;
    let reason = BY_CLAUSE;
    if (nogood.length > 1) {
      const clause = clauses.open(this.glue);
      for (let k = 0; k < nogood.length; k++)
        clauses.addLiteral(clause, trail.views[nogood[k]] ^ 1, 1 - <i32>trail.needed[nogood[k]]);
      clauses.watch(clause);
      reason |= clause << 2;
    }
    const view = trail.views[nogood[0]] ^ 1;
    const bound = 1 - trail.needed[nogood[0]];
    this.unmark();
    this.propagator.backtrackTo(this.level);
    trail.raise(view, bound, reason);
  }

  @inline private isWhole(entry: i32): bool {
    return this.trail.isWhole[this.trail.views[entry]] !== 0;
  }

  private markCauses(): void {
    const trail = this.trail;
    while (trail.causes.length > 0) {
      const entry = trail.causes.pop();
      const bound = trail.causeBounds.pop();
      const isNew = trail.needed[entry] === -Infinity;
      const isWhole = this.isWhole(entry);
      trail.needed[entry] = isWhole ? greater(trail.needed[entry], bound) : trail.after[entry];
      if (!isNew) continue;
      this.marked.push(entry);
      trail.work += 30;
      if (isWhole) this.order.bump(trail.views[entry] >> 1);
      else this.propagator.explain(entry, trail.after[entry]);
    }
  }

  private unmark(): void {
    while (this.marked.length > 0) this.trail.needed[this.marked.pop()] = -Infinity;
  }

  /** Drops the entries that follow from the others. */
  private shorten(): void {
    const trail = this.trail;
    const nogood = this.nogood;
    let kept = 0;
    for (let k = 0; k < nogood.length; k++) {
      const entry = nogood[k];
      if (k > 0 && this.follows(entry, trail.needed[entry], DEEPEST)) continue;
      const view = trail.views[entry];
      const place = this.placeOf[view];
      if (place === NONE) {
        this.placeOf[view] = kept;
        nogood[kept++] = entry;
      } else nogood[place] = max(nogood[place], entry);
    }
    nogood.length = kept;
    for (let k = 0; k < kept; k++) this.placeOf[trail.views[nogood[k]]] = NONE;
  }

  /** Whether the marked entries before this one imply its `bound`. */
  private follows(entry: i32, bound: f64, depth: i32): bool {
    const trail = this.trail;
    const reason = trail.reasons[entry];
    if (reason === BY_DECISION || depth === 0) return false;
    const start = this.propagator.rows.start;
    if ((reason & 3) === BY_ROW && start[(reason >> 2) + 1] - start[reason >> 2] > LONGEST_ROW)
      return false;
    const first = trail.causes.length;
    this.propagator.explain(entry, bound);
    let isImplied = true;
    for (let k = first; isImplied && k < trail.causes.length; k++) {
      const cause = trail.causes[k];
      if (trail.needed[cause] === -Infinity) {
        const value = trail.after[cause];
        trail.needed[cause] = this.follows(cause, value, depth - 1) ? value : NOT_IMPLIED;
        this.marked.push(cause);
      }
      isImplied = trail.needed[cause] >= trail.causeBounds[k];
    }
    trail.dropCauses(first);
    return isImplied;
  }

  /** Counts the nogood's levels, and puts an entry of the second highest in second place. */
  private measure(): void {
    const trail = this.trail;
    const nogood = this.nogood;
    const isMet = this.isLevelMet;
    while (isMet.length <= trail.level) isMet.push(0);
    this.glue = 0;
    for (let k = 0; k < nogood.length; k++) {
      const entry = nogood[k];
      this.glue += 1 - isMet[trail.levels[entry]];
      isMet[trail.levels[entry]] = 1;
      if (k < 2 || entry < nogood[1]) continue;
      nogood[k] = nogood[1];
      nogood[1] = entry;
    }
    for (let k = 0; k < nogood.length; k++) isMet[trail.levels[nogood[k]]] = 0;
    this.level = nogood.length > 1 ? trail.levels[nogood[1]] : 0;
  }
}
