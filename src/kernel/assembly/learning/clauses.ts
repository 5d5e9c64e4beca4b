import { NONE } from "../../constants";
import { Indices, List, record, vector } from "../constrained/vector";
import { BY_CLAUSE, Trail } from "./trail";

// A clause is these words, and then a view and a bound for each literal.
const SIZE: i32 = 0;
/** The number of levels that it spanned when it was learnt. 0 for a row of the program. */
const GLUE: i32 = 1;
const USED_AT: i32 = 2;
const HEADER: i32 = 3;
// A watcher is these words.
/** Twice the clause's place, and 1 more if it has two literals. */
const CLAUSE: i32 = 0;
/** The bound of the watched view from which the literal fails. */
const FAILS_FROM: i32 = 1;
/** Another literal of the clause. While that holds, the clause need not be read. */
const OTHER_VIEW: i32 = 2;
const OTHER_BOUND: i32 = 3;
const WATCHER: i32 = 4;

/** Clauses of this glue or less are always kept, and those up to the next are kept for longer. */
const CORE_GLUE: i32 = 2;
const GOOD_GLUE: i32 = 6;

/** Clauses over bounds, of which the first two literals are watched (Moskewicz and others, 2001). */
@unmanaged
export class Clauses {
  trail: Trail;
  words: List<i32>;
  /** Each view has a stretch of `watchers`, which moves to the end when it is full. */
  watchers: List<i32>;
  start: Indices;
  end: Indices;
  limit: Indices;
  viewCount: i32;
  /** The number of conflicts so far. */
  clock: i32;

  static create(trail: Trail, size: i32): Clauses {
    const clauses = record<Clauses>();
    clauses.trail = trail;
    clauses.words = record<List<i32>>();
    clauses.watchers = record<List<i32>>();
    clauses.start = vector<i32>(2 * size);
    clauses.end = vector<i32>(2 * size);
    clauses.limit = vector<i32>(2 * size);
    return clauses;
  }

  clear(size: i32): void {
    this.viewCount = 2 * size;
    this.words.length = 0;
    this.clock = 0;
    this.clearWatchers();
  }

  /** Starts a clause, and returns its place. It takes two or more literals, and then `watch`. */
  open(glue: i32): i32 {
    this.words.push(0);
    this.words.push(glue);
    this.words.push(this.clock);
    return this.words.length - HEADER;
  }

  addLiteral(clause: i32, view: i32, bound: i32): void {
    this.words[clause + SIZE] += 1;
    this.words.push(view);
    this.words.push(bound);
  }

  watch(clause: i32): void {
    const literals = this.words.items.from(clause + HEADER);
    const tag = 2 * clause + <i32>(this.words[clause + SIZE] === 2);
    this.addWatcher(tag, literals[0], literals[1], literals[2], literals[3]);
    this.addWatcher(tag, literals[2], literals[3], literals[0], literals[1]);
  }

  /** Follows up an entry of the trail. Returns a clause that fails, or `NONE`. */
  propagate(entry: i32): i32 {
    const trail = this.trail;
    const view = trail.views[entry];
    const before = <i32>trail.before[entry];
    const after = <i32>trail.after[entry];
    let end = this.end[view];
    let failed = NONE;
    trail.work += <f64>(end - this.start[view]);
    for (let place = this.start[view]; place < end && failed === NONE; place += WATCHER) {
      const watcher = this.watchers.items.from(place);
      if (watcher[FAILS_FROM] > after || watcher[FAILS_FROM] <= before) continue;
      if (trail.holds(watcher[OTHER_VIEW], watcher[OTHER_BOUND])) continue;
      const clause = watcher[CLAUSE] >> 1;
      if (!(watcher[CLAUSE] & 1) && this.moveWatch(watcher, view ^ 1)) {
        end -= WATCHER;
        this.watchers.items.from(place).copy(this.watchers.items.from(end), WATCHER);
        place -= WATCHER;
      } else if (trail.fails(watcher[OTHER_VIEW], watcher[OTHER_BOUND])) failed = clause;
      else if (!trail.holds(watcher[OTHER_VIEW], watcher[OTHER_BOUND]))
        trail.raise(watcher[OTHER_VIEW], <f64>watcher[OTHER_BOUND], (clause << 2) | BY_CLAUSE);
    }
    this.end[view] = end;
    return failed;
  }

  /** Gives the causes for which a clause raised `view`, or with `NONE` for which it fails. */
  explain(clause: i32, view: i32): void {
    const literals = this.words.items.from(clause + HEADER);
    const size = this.words[clause + SIZE];
    this.words[clause + USED_AT] = this.clock;
    for (let k = 0; k < 2 * size; k += 2) {
      if (literals[k] !== view) this.trail.addCause(literals[k] ^ 1, <f64>(1 - literals[k + 1]));
    }
    this.trail.work += <f64>(20 + 10 * size);
  }

  /** Drops the learnt clauses that the last `age` conflicts have not used. Only at level 0. */
  forget(age: i32): void {
    const words = this.words;
    let kept = 0;
    this.clearWatchers();
    for (let clause = 0; clause < words.length; ) {
      const length = HEADER + 2 * words[clause + SIZE];
      const glue = words[clause + GLUE];
      const idle = this.clock - words[clause + USED_AT];
      if (glue <= CORE_GLUE || idle < (glue <= GOOD_GLUE ? 8 * age : age)) {
        words.items.from(kept).copy(words.items.from(clause), length);
        this.watch(kept);
        kept += length;
      }
      clause += length;
    }
    words.length = kept;
    this.trail.work += <f64>(3 * kept);
  }

  /**
   * Watches another literal in place of the one on `view`, which fails. If that is not needed or
   * not possible, it returns false, and leaves the other watched literal in the watcher.
   */
  @inline private moveWatch(watcher: Indices, view: i32): bool {
    const trail = this.trail;
    const tag = watcher[CLAUSE];
    const literals = this.words.items.from((tag >> 1) + HEADER);
    const own = literals[0] === view ? 0 : 2;
    const otherView = literals[2 - own];
    const otherBound = literals[3 - own];
    watcher[OTHER_VIEW] = otherView;
    watcher[OTHER_BOUND] = otherBound;
    trail.work += 20;
    if (trail.holds(otherView, otherBound)) return false;
    const end = 2 * this.words[(tag >> 1) + SIZE];
    let k = 4;
    while (k < end && trail.fails(literals[k], literals[k + 1])) k += 2;
    trail.work += <f64>k;
    if (k === end) return false;
    const bound = literals[own + 1];
    literals[own] = literals[k];
    literals[own + 1] = literals[k + 1];
    literals[k] = view;
    literals[k + 1] = bound;
    this.addWatcher(tag, literals[own], literals[own + 1], otherView, otherBound);
    return true;
  }

  private addWatcher(tag: i32, view: i32, bound: i32, otherView: i32, otherBound: i32): void {
    const opposite = view ^ 1;
    if (this.end[opposite] === this.limit[opposite]) this.makeRoom(opposite);
    const watcher = this.watchers.items.from(this.end[opposite]);
    watcher[CLAUSE] = tag;
    watcher[FAILS_FROM] = 1 - bound;
    watcher[OTHER_VIEW] = otherView;
    watcher[OTHER_BOUND] = otherBound;
    this.end[opposite] += WATCHER;
    this.trail.work += 15;
  }

  private makeRoom(view: i32): void {
    const watchers = this.watchers;
    const from = this.start[view];
    const length = this.end[view] - from;
    const start = watchers.length;
    for (let k = 0; k < 2 * (length + WATCHER); k++)
      watchers.push(k < length ? watchers[from + k] : 0);
    this.start[view] = start;
    this.end[view] = start + length;
    this.limit[view] = watchers.length;
  }

  private clearWatchers(): void {
    this.watchers.length = 0;
    this.start.fill(0, this.viewCount);
    this.end.fill(0, this.viewCount);
    this.limit.fill(0, this.viewCount);
  }
}
