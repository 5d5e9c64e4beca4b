import { isBinary, isLinear, type Program } from "../../problem/program";
import { Random } from "../../support/random";
import type { Steps } from "../../support/steps";
import { compare, type Outcome } from "../candidate";
import type { Points } from "./prepared-program";

/**
 * Meets a few dense rows exactly, by meeting in the middle: the sums of all subsets of some variables
 * go into a table, in which those of the other variables look for what they lack.
 */
export interface MeetingTask {
  readonly kind: "meeting";
  readonly start?: Uint8Array;
  readonly work: number;
  readonly seed: number;
}

const MOST_VARIABLES = 200;
const MOST_ROWS = 12;
const MOST_DRAWN = 100;
const MOST_TABLE_BITS = 20;
const PROBES_PER_SLICE = 1 << 16;
const WORK_PER_PROBE = 8;

/** Whether the rows are few, dense, whole and uneven, as in a market split. */
export function hasFewDenseRows(program: Program): boolean {
  const { rows, lower } = program;
  // One row calls for this only if it is hard to meet, as in number partitioning.
  const isSmall =
    rows.count === 1
      ? rows.high[0] - rows.low[0] <= 1
      : lower.length <= MOST_VARIABLES && rows.count <= MOST_ROWS;
  if (
    !isSmall ||
    lower.length < 4 ||
    rows.count === 0 ||
    2 * rows.column.length < lower.length * rows.count
  )
    return false;
  return (
    isLinear(program) &&
    isBinary(program) &&
    rows.weight.every(Number.isInteger) &&
    new Set(rows.weight).size > 8
  );
}

export function* runMeetingTask(
  points: Points,
  { start, work, seed }: MeetingTask,
): Steps<Outcome> {
  const { rows } = points.program;
  const random = new Random(seed);
  const values = points.valuesOf(start);
  let best = points.candidateAt(values);
  // The rows become one, modulo 2³². If they have room, one is left out, for the sake of near misses.
  const skipped = rows.count > 3 && rows.low[0] < rows.high[0] ? random.below(rows.count) : -1;
  const hashes = new Int32Array(values.length);
  let lacking = 0;
  for (let row = 0; row < rows.count; row++) {
    const factor = row === skipped ? 0 : random.uint32() | 1;
    lacking =
      (lacking + Math.imul(factor, rows.high[row] < Infinity ? rows.high[row] : rows.low[row])) | 0;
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
    // Were many left to chance, the few that are searched could not make up the difference.
    if (values.length <= MOST_DRAWN || probed.includes(j)) values[j] = random.below(2);
    lacking = (lacking - values[j] * hashes[j]) | 0;
  }
  const table = new SubsetTable(listed.map((j) => hashes[j]));
  let [probes, done] = [0, 2 * WORK_PER_PROBE * 2 ** bits];
  const probe = (end: number): void => {
    for (; probes < end && done < work; probes++, done += WORK_PER_PROBE) {
      for (let subset = table.first(lacking); subset >= 0; subset = table.next(subset, lacking)) {
        for (const [place, j] of listed.entries()) values[j] = (subset >> place) & 1;
        const candidate = points.candidateAt(values);
        if (compare(candidate, best) < 0) best = candidate;
        done += 10 * rows.column.length;
      }
      // The subsets come in a Gray code.
      const j = probed[Math.min(probed.length - 1, 31 - Math.clz32((probes + 1) & ~probes))];
      lacking = (values[j] === 1 ? lacking + hashes[j] : lacking - hashes[j]) | 0;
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
