import { noiseTable } from "../../../kernel/noise";
import type { Random } from "../../../support/random";
import { type ChoiceModel, NOBODY } from "./choice-model";

/** With no more links than this, a group is a stop on a tour, whose stretches are worth moving. */
export const MOST_LINKS_ON_A_TOUR: number = 4;

/** What the moves at one temperature did. */
export interface StageRecord {
  /** Accepted moves that raised the energy, and the sum of those rises. */
  climbs: number;
  height: number;
}

/** A Metropolis walk among the states of a choice model. */
export class ChoiceWalk {
  /** For each group, the place of its choice among its own. */
  readonly choices: Uint32Array;
  /** Relative to the start. */
  energy: number = 0;
  /** In about nanoseconds. */
  work: number = 0;

  readonly #model: ChoiceModel;
  /** The groups in the order of a tour, if they form one. */
  readonly #tour: Uint32Array | undefined;
  readonly #undo: Uint32Array;
  #randomState: number;
  #turn: number = 0;

  constructor(model: ChoiceModel, random: Random) {
    const { firstChoice, isPermutation } = model;
    const count = firstChoice.length - 1;
    this.#model = model;
    this.#tour = isPermutation ? tourOrder(model) : undefined;
    this.#undo = new Uint32Array(count);
    this.#randomState = random.uint32() | 1;
    this.choices = isPermutation
      ? random.shuffle(this.#undo.map((_, g) => g))
      : this.#undo.map((_, g) => random.below(firstChoice[g + 1] - firstChoice[g] - 1));
  }

  /** Tries `moves` moves, and adds what happened to `record`. */
  move(moves: number, temperature: number, record: StageRecord): void {
    const noise = noiseTable();
    const { isPermutation } = this.#model;
    for (let made = 0; made < moves; made++) {
      const allowance = temperature * noise[this.#below(noise.length)];
      const g = this.#turn;
      this.#turn = g + 1 === this.choices.length ? 0 : g + 1;
      let change: number;
      if (this.#tour) change = this.#moveStretch(this.#tour, g, allowance);
      else if (isPermutation || this.#below(8) === 0) change = this.#swap(g, allowance);
      else change = this.#rechoose(g, allowance);
      this.energy += change;
      if (change <= 0) continue;
      record.climbs++;
      record.height += change;
    }
  }

  /** The QUBO's bits for some choices. */
  bitsOf(choices: Uint32Array, size: number): Uint8Array {
    const { firstChoice, variables } = this.#model;
    const bits = new Uint8Array(size);
    for (const [g, choice] of choices.entries()) {
      const i = variables[firstChoice[g] + choice];
      if (i !== NOBODY) bits[i] = 1;
    }
    return bits;
  }

  /** Moves the 1 inside a group. Like all moves, returns the change that it made in the energy. */
  #rechoose(g: number, allowance: number): number {
    const old = this.choices[g];
    const other = this.#below(this.#widthOf(g) - 1);
    const change = this.#choose(g, other < old ? other : other + 1);
    if (change <= allowance) return change;
    this.choices[g] = old;
    return 0;
  }

  /** Exchanges two groups' choices, which keeps a permutation or a balance intact. */
  #swap(g: number, allowance: number): number {
    const { choices } = this;
    const h = this.#below(choices.length);
    const [a, b] = [choices[g], choices[h]];
    if (a === b || this.#widthOf(g) !== this.#widthOf(h)) return 0;
    const change = this.#choose(g, b) + this.#choose(h, a);
    if (change <= allowance) return change;
    choices[g] = a;
    choices[h] = b;
    return 0;
  }

  /** Reverses a stretch of a tour, or carries a few stops from one end of it to the other. */
  #moveStretch(tour: Uint32Array, from: number, allowance: number): number {
    const kind = this.#below(8);
    if (kind === 0) return this.#swap(from, allowance);
    const { choices } = this;
    const old = this.#undo;
    const count = tour.length;
    // Short stretches cost less, and are accepted more often.
    const length = 2 + this.#below(1 + this.#below(count - 1));
    const carried = Math.min(length - 1, 1 + this.#below(3));
    const shift = kind === 1 ? carried : length - carried;
    for (let k = 0; k < length; k++) old[k] = choices[tour[wrapped(from + k, count)]];
    let change = 0;
    for (let k = 0; k < length; k++) {
      const source = kind > 2 ? length - 1 - k : wrapped(k + shift, length);
      change += this.#choose(tour[wrapped(from + k, count)], old[source]);
    }
    if (change <= allowance) return change;
    for (let k = 0; k < length; k++) choices[tour[wrapped(from + k, count)]] = old[k];
    return 0;
  }

  #choose(g: number, choice: number): number {
    const { firstChoice, linear, firstLink, linkedGroup, linkedTable, tables } = this.#model;
    const { choices } = this;
    const first = firstChoice[g];
    const width = firstChoice[g + 1] - first;
    const old = choices[g];
    const end = firstLink[g + 1];
    let change = linear[first + choice] - linear[first + old];
    for (let link = firstLink[g]; link < end; link++) {
      const row = linkedTable[link] + choices[linkedGroup[link]] * width;
      change += tables[row + choice] - tables[row + old];
    }
    choices[g] = choice;
    this.work += 10 + 2 * (end - firstLink[g]);
    return change;
  }

  #widthOf(g: number): number {
    return this.#model.firstChoice[g + 1] - this.#model.firstChoice[g];
  }

  /** A 32-bit xorshift, as the general generator would cost more than the move. */
  #below(bound: number): number {
    let randomState = this.#randomState;
    randomState ^= randomState << 13;
    randomState ^= randomState >>> 17;
    randomState ^= randomState << 5;
    this.#randomState = randomState;
    return ((randomState >>> 1) * 2 ** -31 * bound) | 0;
  }
}

function wrapped(place: number, length: number): number {
  return place < length ? place : place - length;
}

/** Follows the links from an end of the chain that they form, if they are few enough to form one. */
function tourOrder({ firstLink, linkedGroup }: ChoiceModel): Uint32Array | undefined {
  const count = firstLink.length - 1;
  if (linkedGroup.length === 0 || linkedGroup.length > MOST_LINKS_ON_A_TOUR * count)
    return undefined;
  const linksOf = (g: number): Uint32Array => linkedGroup.subarray(firstLink[g], firstLink[g + 1]);
  const starts = Array.from({ length: count }, (_, g) => g);
  const tour = new Set<number>();
  for (const start of starts.sort((a, b) => linksOf(a).length - linksOf(b).length)) {
    let g: number | undefined = start;
    while (g !== undefined && !tour.has(g)) {
      tour.add(g);
      g = linksOf(g).find((other) => !tour.has(other));
    }
  }
  return Uint32Array.from(tour);
}
