import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import { compare, type PointOutcome } from "../../candidate";
import type { Points } from "../../constrained/prepared-program";
import { denseRowsOf } from "./dense-rows";

/**
 * Meet in the middle: the sums of all subsets of some variables go into a hash table. For each subset
 * of other variables, the table is asked for the sum that the rows still need.
 */
export interface SubsetSumTask {
  readonly start?: Float64Array;
  readonly work: number;
  readonly seed: number;
}

/** With more variables, those that are not searched keep their values. With fewer, they are drawn. */
const MOST_DRAWN = 100;
const MOST_TABLE_BITS = 20;
const PROBES_PER_SLICE = 1 << 16;
const WORK_PER_PROBE = 8;

export function* runSubsetSumTask(
  points: Points,
  { start, work, seed }: SubsetSumTask,
): Steps<PointOutcome> {
  const { rows } = points.program;
  const random = new Random(seed);
  const values = points.valuesOf(start);
  let best = points.candidateAt(values);
  // The rows are hashed into one, modulo 2³². Of inequalities one is left out, which gives more hits.
  const dense = denseRowsOf(points.program);
  const areInequalities = rows.low[dense[0]] < rows.high[dense[0]];
  const skipped = dense.length > 3 && areInequalities ? dense[random.below(dense.length)] : -1;
  const hashes = new Int32Array(values.length);
  let remainder = 0;
  for (const row of dense) {
    const factor = row === skipped ? 0 : random.uint32() | 1;
    remainder =
      (remainder + Math.imul(factor, rows.high[row] < Infinity ? rows.high[row] : rows.low[row])) |
      0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
      hashes[rows.column[k]] += Math.imul(factor, rows.weight[k]);
  }
  const order = random.shuffle([...values.keys()]);
  const bits = Math.max(
    2,
    Math.min(MOST_TABLE_BITS, values.length >> 1, Math.floor(Math.log2(work / WORK_PER_PROBE / 8))),
  );
  const [listed, probed] = [order.slice(0, bits), order.slice(bits, bits + 30)];
  for (const j of order.slice(bits)) {
    // If many were drawn, the few that are searched could not make up the difference.
    if (values.length <= MOST_DRAWN || probed.includes(j)) values[j] = random.below(2);
    remainder = (remainder - values[j] * hashes[j]) | 0;
  }
  const table = new SubsetTable(listed.map((j) => hashes[j]));
  let [probes, done] = [0, 2 * WORK_PER_PROBE * 2 ** bits];
  const probe = (end: number): void => {
    for (; probes < end && done < work; probes++, done += WORK_PER_PROBE) {
      for (
        let subset = table.first(remainder);
        subset >= 0;
        subset = table.next(subset, remainder)
      ) {
        for (const [place, j] of listed.entries()) values[j] = (subset >> place) & 1;
        const candidate = points.candidateAt(values);
        if (compare(candidate, best) < 0) best = candidate;
        done += 10 * rows.column.length;
      }
      // The subsets come in a Gray code.
      const j = probed[Math.min(probed.length - 1, 31 - Math.clz32((probes + 1) & ~probes))];
      remainder = (values[j] === 1 ? remainder + hashes[j] : remainder - hashes[j]) | 0;
      values[j] = 1 - values[j];
    }
  };
  const count = 2 ** probed.length;
  while (probes < count && done < work && !(yield))
    probe(Math.min(count, probes + PROBES_PER_SLICE));
  return { ...best, moves: probes, work: done };
}

/** The subsets of some numbers, by their sums modulo 2³². */
class SubsetTable {
  readonly #sums: Int32Array;
  readonly #heads: Int32Array;
  readonly #links: Int32Array;
  /** A bit for each of many more buckets, which spares most probes a miss of the cache. */
  readonly #filter: Int32Array;
  readonly #shift: number;

  constructor(numbers: readonly number[]) {
    const count = 2 ** numbers.length;
    this.#shift = 32 - numbers.length;
    this.#sums = new Int32Array(count);
    this.#heads = new Int32Array(count).fill(-1);
    this.#links = new Int32Array(count);
    this.#filter = new Int32Array(count / 4);
    for (let subset = 0; subset < count; subset++) {
      const sum =
        subset &&
        (this.#sums[subset & (subset - 1)] + numbers[31 - Math.clz32(subset & -subset)]) | 0;
      this.#sums[subset] = sum;
      this.#links[subset] = this.#heads[sum >>> this.#shift];
      this.#heads[sum >>> this.#shift] = subset;
      this.#filter[(sum >>> this.#shift) >>> 2] |= 1 << sum;
    }
  }

  /** A subset with this sum, or −1. */
  first(sum: number): number {
    const bucket = sum >>> this.#shift;
    return this.#filter[bucket >>> 2] & (1 << sum) ? this.#from(this.#heads[bucket], sum) : -1;
  }

  next(subset: number, sum: number): number {
    return this.#from(this.#links[subset], sum);
  }

  #from(first: number, sum: number): number {
    let subset = first;
    while (subset >= 0 && this.#sums[subset] !== sum) subset = this.#links[subset];
    return subset;
  }
}
