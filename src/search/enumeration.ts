import { forEachNeighbour } from "../problem/couplings";
import type { Terms } from "../problem/terms";
import type { Steps } from "../support/steps";
import type { Candidate } from "./candidate";

/** The variables whose states are tabulated; the rest are counted through. */
const TABULATED = 10;
const STATES_PER_SLICE = 1 << 19;

interface Found {
  readonly code: number;
  readonly energy: number;
}

/**
 * The `keep` lowest states of a QUBO of up to 31 variables, lowest first. Every energy is a fresh
 * sum, as running ones would let large coefficients swallow small ones for good.
 */
export function* enumerate(
  terms: Terms,
  keep: number,
  onBest?: (best: Candidate) => void,
): Steps<Candidate[]> {
  const { size, offset, linear } = terms;
  const weights = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    forEachNeighbour(terms.couplings, i, (j, weight) => {
      weights[i * size + j] = weight;
    });
  }
  const pull = (i: number, code: number): number => {
    let sum = 0;
    for (let rest = code; rest !== 0; rest &= rest - 1) sum += weights[i * size + lowestBit(rest)];
    return sum;
  };
  const energyOf = (code: number): number => {
    let sum = 0;
    for (let rest = code; rest !== 0; rest &= rest - 1) {
      sum += linear[lowestBit(rest)] + pull(lowestBit(rest), rest);
    }
    return sum;
  };
  const decode = ({ code, energy }: Found): Candidate => ({
    solution: Uint8Array.from({ length: size }, (_, i) => (code >> i) & 1),
    energy: offset + energy,
  });

  const lowSize = Math.min(TABULATED, Math.ceil(size / 2) + 1, size);
  const lowEnergies = Float64Array.from({ length: 2 ** lowSize }, (_, code) => energyOf(code));
  const between = new Float64Array(lowEnergies.length);
  const shortlist = new Shortlist(keep);
  for (let high = 0; high < 2 ** size; high += lowEnergies.length) {
    if (high > 0 && high % STATES_PER_SLICE === 0) {
      onBest?.(decode(shortlist.lowest()[0]));
      yield;
    }
    between[0] = energyOf(high);
    for (let i = 0; i < lowSize; i++) extendTable(between, 1 << i, pull(i, high));
    shortlist.offerAll(high, lowEnergies, between);
  }
  return shortlist.lowest().map(decode);
}

function lowestBit(code: number): number {
  return 31 - Math.clz32(code & -code);
}

function extendTable(table: Float64Array, length: number, step: number): void {
  for (let k = 0; k < length; k++) table[length + k] = table[k] + step;
}

class Shortlist {
  readonly #keep: number;
  #found: Found[] = [];
  #bar: number = Number.POSITIVE_INFINITY;

  constructor(keep: number) {
    this.#keep = keep;
  }

  offerAll(firstCode: number, parts: Float64Array, rests: Float64Array): void {
    let bar = this.#bar;
    for (let k = 0; k < parts.length; k++) {
      const energy = parts[k] + rests[k];
      if (energy >= bar) continue;
      if (this.#found.push({ code: firstCode + k, energy }) >= 2 * this.#keep) this.lowest();
      bar = this.#bar;
    }
  }

  lowest(): Found[] {
    this.#found = this.#found.sort((a, b) => a.energy - b.energy).slice(0, this.#keep);
    this.#bar = this.#found[this.#keep - 1]?.energy ?? this.#bar;
    return this.#found;
  }
}
