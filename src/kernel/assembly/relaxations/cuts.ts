import { Indices, List, record, Vector, vector } from "../constrained/vector";

/** An inequality on some literals, and its multiplier. A literal is twice a vertex, plus 1 if negated. */
@unmanaged
export class Cut {
  start: i32;
  length: i32;
  hash: u32;
  /** The rounds since its multiplier was last above 0. */
  idleRounds: i32;
  multiplier: f64;
  /** The value that a certificate uses, which swings less. It is never negative. */
  settled: f64;
  /** An earlier value, which each relaxation uses in its own way. */
  previous: f64;
  step: f64;
}

const WORDS_PER_CUT = 6;
const SLOTS_PER_VERTEX = 64;

/** The inequalities of a relaxation. */
@unmanaged
export class Cuts {
  count: i32;
  /** Those of all cuts, followed by those of the one that is being written. */
  literals: List<i32>;
  private words: List<u64>;
  /** Hashes of the cuts. A clash only lets a cut in twice, or keeps one out. */
  private seen: Vector<u32>;
  private slots: i32;

  static create(vertices: i32): Cuts {
    const cuts = record<Cuts>();
    cuts.literals = record<List<i32>>();
    cuts.words = record<List<u64>>();
    cuts.slots = SLOTS_PER_VERTEX * vertices;
    cuts.seen = vector<u32>(cuts.slots);
    return cuts;
  }

  @inline at(index: i32): Cut {
    return changetype<Cut>(this.words.items.from(WORDS_PER_CUT * index));
  }

  @inline literalsOf(cut: Cut): Indices {
    return this.literals.items.from(cut.start);
  }

  clear(): void {
    this.count = this.words.length = this.literals.length = 0;
    this.seen.fill(0, this.slots);
  }

  /** Makes a cut of the literals from `start` on, unless it is known. Returns whether it was new. */
  close(start: i32, hash: u32, multiplier: f64): bool {
    const slot = <i32>(hash % <u32>this.slots);
    if (this.seen[slot] === hash) {
      this.literals.length = start;
      return false;
    }
    this.seen[slot] = hash;
    while (this.words.length < WORDS_PER_CUT * (this.count + 1)) this.words.push(0);
    const cut = this.at(this.count++);
    cut.start = start;
    cut.length = this.literals.length - start;
    cut.hash = hash;
    cut.idleRounds = 0;
    cut.multiplier = cut.settled = multiplier;
    return true;
  }

  /** Drops the cuts whose multiplier has been 0 at the end of `rounds` rounds in a row. */
  dropIdle(rounds: i32): void {
    const count = this.count;
    const old = this.literals.items;
    this.clear();
    for (let c = 0; c < count; c++) {
      const cut = this.at(c);
      const idleRounds = cut.multiplier > 0 ? 0 : cut.idleRounds + 1;
      if (idleRounds >= rounds) continue;
      const start = this.literals.length;
      const settled = cut.settled;
      for (let k = 0; k < cut.length; k++) this.literals.push(old[cut.start + k]);
      if (!this.close(start, cut.hash, cut.multiplier)) continue;
      this.at(this.count - 1).idleRounds = idleRounds;
      this.at(this.count - 1).settled = settled;
    }
  }
}

/** Sums of these tell sets of numbers apart. */
export function hashOf(value: i32): u32 {
  const mixed = <u64>(value + 1) * 0x9e3779b97f4a7c15;
  return <u32>(((mixed ^ (mixed >> 29)) * 0xbf58476d1ce4e5b9) >> 32);
}
