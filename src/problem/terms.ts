import { complete, inSlices, type Steps } from "../support/steps";
import {
  type Couplings,
  type DenseCouplings,
  rowProduct,
  rowSum,
  type SparseCouplings,
  scaled,
  type WeightArray,
} from "./couplings";

/**
 * `offset + Σ linear[i]·vᵢ + Σ_{i<j} weight(i, j)·vᵢ·vⱼ`, as plain data.
 * The variables v are bits in a QUBO and spins in an Ising model.
 */
export interface Terms {
  readonly size: number;
  readonly offset: number;
  readonly linear: Float64Array;
  readonly couplings: Couplings;
}

/** Neumaier's compensated sum: large terms that cancel do not swallow the small ones. */
class CarefulSum {
  #sum: number = 0;
  #lost: number = 0;

  add(term: number): void {
    const sum = this.#sum + term;
    this.#lost +=
      Math.abs(this.#sum) >= Math.abs(term) ? this.#sum - sum + term : term - sum + this.#sum;
    this.#sum = sum;
  }

  get total(): number {
    return this.#sum + this.#lost;
  }
}

/** The value of the terms at `state`, be it bits or spins. */
export function evaluate(terms: Terms, state: Uint8Array | Int8Array): number {
  const { linear, couplings } = terms;
  const energy = new CarefulSum();
  energy.add(terms.offset);
  addLinear(energy, linear, state);
  if (couplings.kind === "dense") addDensePairs(energy, couplings, state);
  else if (couplings.values.BYTES_PER_ELEMENT <= 2) addNarrowPairs(energy, couplings, state);
  else addSparsePairs(energy, couplings, state);
  return energy.total;
}

function addLinear(energy: CarefulSum, linear: Float64Array, state: Uint8Array | Int8Array): void {
  for (let i = 0; i < linear.length; i++) if (linear[i] !== 0) energy.add(linear[i] * state[i]);
}

function addSparsePairs(
  energy: CarefulSum,
  { size, scale, values, rowStart, columns }: SparseCouplings,
  state: Uint8Array | Int8Array,
): void {
  for (let i = 0; i < size; i++) {
    if (state[i] === 0) continue;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end && columns[k] < i; k++) {
      energy.add(scale * values[k] * state[i] * state[columns[k]]);
    }
  }
}

/** Whole weights sum exactly without care, which is far quicker, until the sum grows large. */
function addNarrowPairs(
  energy: CarefulSum,
  { size, scale, values, rowStart, columns }: SparseCouplings,
  state: Uint8Array | Int8Array,
): void {
  const most = 2 ** 50 / Math.abs(scale);
  let total = 0;
  for (let i = 0; i < size; i++) {
    if (state[i] === 0) continue;
    let sum = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end && columns[k] < i; k++) {
      sum += Math.imul(values[k], state[columns[k]]);
    }
    total += state[i] * sum;
    if (Math.abs(total) < most) continue;
    energy.add(scale * total);
    total = 0;
  }
  energy.add(scale * total);
}

function addDensePairs(
  energy: CarefulSum,
  { size, scale, values }: DenseCouplings,
  state: Uint8Array | Int8Array,
): void {
  // The variables so far that are 1 stand at the front, and those that are −1 at the back.
  const active = new Int32Array(size);
  for (let i = 0, ups = 0, downs = 0; i < size; i++) {
    if (state[i] === 0) continue;
    const row = values.subarray(i * size, i * size + i);
    if (row instanceof Float64Array) {
      const factor = scale * state[i];
      for (let k = 0; k < ups; k++) energy.add(factor * row[active[k]]);
      for (let k = size - downs; k < size; k++) energy.add(-factor * row[active[k]]);
    } else {
      const sum = sumAt(row, active, 0, ups) - sumAt(row, active, size - downs, size);
      energy.add(scale * sum * state[i]);
    }
    active[state[i] > 0 ? ups++ : size - ++downs] = i;
  }
}

/** A row of 32-bit integers sums exactly in a double. */
function sumAt(row: WeightArray, places: Int32Array, from: number, to: number): number {
  let sum = 0;
  let k = from;
  for (; k + 3 < to; k += 4)
    sum += row[places[k]] + row[places[k + 1]] + row[places[k + 2]] + row[places[k + 3]];
  for (; k < to; k++) sum += row[places[k]];
  return sum;
}

/** How much a QUBO's energy changes when bit `i` flips. */
export function flipGain({ linear, couplings }: Terms, bits: Uint8Array, i: number): number {
  return (1 - 2 * bits[i]) * (linear[i] + rowProduct(couplings, i, bits));
}

/** The sum of all coefficients' magnitudes, which bounds every energy. */
export function totalMagnitude({ size, offset, linear, couplings }: Terms): number {
  const half = Math.abs(couplings.scale) / 2;
  let total = Math.abs(offset);
  for (let i = 0; i < size; i++) total += Math.abs(linear[i]) + half * couplings.rowMagnitudes[i];
  return total;
}

export function negated({ size, offset, linear, couplings }: Terms): Terms {
  return {
    size,
    offset: 0 - offset,
    linear: linear.map((value) => 0 - value),
    couplings: scaled(couplings, -1),
  };
}

/** The same function of new variables u, where v = `slope`·u + `shift`. */
function* substitute(terms: Terms, slope: number, shift: number): Steps<Terms> {
  const { size, couplings } = terms;
  const linear = new Float64Array(size);
  const offset = new CarefulSum();
  offset.add(terms.offset);
  const visit = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const pull = shift * rowSum(couplings, i);
      linear[i] = slope * (terms.linear[i] + pull) + 0;
      if (terms.linear[i] !== 0) offset.add(shift * terms.linear[i]);
      offset.add((shift * pull) / 2);
    }
  };
  yield* inSlices(size, visit, Math.ceil(2 ** 18 / (4 + couplings.values.length / size)));
  return { size, offset: offset.total, linear, couplings: scaled(couplings, slope * slope) };
}

export function bitsToSpinTerms(terms: Terms): Terms {
  return complete(bitsToSpinTermsInSlices(terms));
}

export function bitsToSpinTermsInSlices(terms: Terms): Steps<Terms> {
  return substitute(terms, 0.5, 0.5);
}

export function spinsToBitTerms(terms: Terms): Terms {
  return complete(spinsToBitTermsInSlices(terms));
}

export function spinsToBitTermsInSlices(terms: Terms): Steps<Terms> {
  return substitute(terms, 2, -1);
}
