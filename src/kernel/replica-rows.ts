import { inRowSlices, type SpinGraph } from "../problem/spin-graph";
import type { Steps } from "../support/steps";
import { type Address, addressOf } from "./address";
import { ROW_ENTRY_LAYOUT, ROW_HEADER_LAYOUT } from "./bindings.generated";
import { NOISE_STEPS, REPLICAS } from "./constants";

/** A graph's rows as assembly/replicas.ts reads them. */
export interface ReplicaRows {
  /** The graph's size. */
  readonly size: number;
  /** The addresses at which slices of a sweep begin and end. */
  readonly sliceBounds: readonly Address<Int32Array>[];
  /** How many times each slice is swept before the next. */
  readonly passes: number;
  /** The weight that one step of an 8-bit row stands for. */
  readonly unit: number;
  /** The median Euclidean norm of a row. Temperatures are multiples of it. */
  readonly typicalField: number;
  /** What a sweep costs, in about nanoseconds. */
  readonly sweepWork: number;
}

const [LEAST_SAMPLED, MOST_SAMPLED] = [24, 256];
/** Rows are reordered only this far, which keeps a large graph's neighbours in cache. */
const SORTED_TOGETHER = 2048;
/** Rounding a weight at most doubles it, so a 16-bit row's sum still fits. */
const SHORT_ROW_STEPS = 16_000;

// The records of a row, in words. A row is written through plain arrays, as there may be millions.
const HEADER_WORDS = ROW_HEADER_LAYOUT.bytes / 4;
const OWN_STATE = ROW_HEADER_LAYOUT.fields.state.offset / 4;
const ENTRY_BYTES = ROW_HEADER_LAYOUT.fields.entryBytes.offset / 4;
const BASE_FIELD = ROW_HEADER_LAYOUT.fields.baseField.offset / 4;
const STEPS_PER_UNIT = ROW_HEADER_LAYOUT.fields.stepsPerUnit.offset / 4;
const ENTRY_WORDS = ROW_ENTRY_LAYOUT.bytes / 4;
const NEIGHBOUR_STATE = ROW_ENTRY_LAYOUT.fields.state.offset / 4;
const WEIGHT = ROW_ENTRY_LAYOUT.fields.weight.offset / 4;

/** More words than this are unlikely to stay in the cache, but one slice of them does. */
const CACHED_WORDS = 2 ** 21;
const PASSES_IN_CACHE = 8;

const WORK_PER_SWEEP = 600;

/** What a row with so many neighbours adds to a sweep, in about nanoseconds. */
function rowWork(neighbours: number, inBytes: boolean): number {
  return (2 * neighbours + 10) * (inBytes ? 0.2 : 0.4);
}

/** What a sweep would cost if all rows had 8 bits. The rows need not be written yet. */
export function nominalSweepWork({ size, columns }: SpinGraph): number {
  return WORK_PER_SWEEP + size * rowWork(columns.length / size, true);
}

/** The most words that a graph's rows can take, with one entry of padding each. */
export function replicaRowWords({ size, columns }: SpinGraph): number {
  return (HEADER_WORDS + ENTRY_WORDS) * size + ENTRY_WORDS * columns.length;
}

/** Writes the rows into `words`, which must lie in the arena. */
export function* writeReplicaRows(graph: SpinGraph, words: Int32Array): Steps<ReplicaRows> {
  const sample = sampleRows(graph);
  const writer = new RowWriter(
    graph,
    words,
    bestByteUnit(graph, sample),
    medianField(graph, sample),
  );
  const sliceBounds = [addressOf(words)];
  yield* inRowSlices(graph, (from, to) => {
    for (let first = from; first < to; first += SORTED_TOGETHER) {
      const end = Math.min(first + SORTED_TOGETHER, to, graph.size - 1);
      writer.writeAll(visitingOrder(graph, first, end));
    }
    sliceBounds.push(addressOf(words, writer.length));
  });
  const { unit, typicalField, sweepWork } = writer;
  const isBlocked = writer.length > CACHED_WORDS && isLocal(graph, sample, sliceBounds.length - 1);
  const passes = isBlocked ? PASSES_IN_CACHE : 1;
  return { size: graph.size, sliceBounds, passes, unit, typicalField, sweepWork };
}

/**
 * Rows of equal degree go together, for the processor's branch prediction. Even and odd rows go
 * apart, so that on a lattice a row does not depend on the one just before it.
 */
function visitingOrder({ rowStart }: SpinGraph, from: number, to: number): Uint32Array {
  const keyOf = (i: number): number => 2 * Math.min(63, rowStart[i + 1] - rowStart[i]) + (i & 1);
  const places = new Array<number>(129).fill(0);
  for (let i = from; i < to; i++) places[keyOf(i) + 1]++;
  for (let key = 1; key < places.length; key++) places[key] += places[key - 1];
  const order = new Uint32Array(Math.max(0, to - from));
  for (let i = from; i < to; i++) order[places[keyOf(i)]++] = i;
  return order;
}

class RowWriter {
  readonly unit: number;
  readonly typicalField: number;
  length: number = 0;
  sweepWork: number = WORK_PER_SWEEP;
  readonly #graph: SpinGraph;
  readonly #words: Int32Array;
  readonly #floats: Float32Array;

  constructor(graph: SpinGraph, words: Int32Array, unit: number, typicalField: number) {
    this.unit = unit;
    this.typicalField = typicalField;
    this.#graph = graph;
    this.#words = words;
    this.#floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  }

  writeAll(rows: Uint32Array): void {
    for (let k = 0; k < rows.length; k++) this.#write(rows[k]);
  }

  /** Exact 8-bit weights where they fit, and otherwise 16-bit ones at the row's own scale. */
  #write(i: number): void {
    const { size, rowStart, columns, weights } = this.#graph;
    const words = this.#words;
    const inBytes = fitsBytes(this.#graph, i, this.unit);
    const step = inBytes
      ? this.unit
      : Math.max(rowMagnitude(this.#graph, i) / SHORT_ROW_STEPS, this.typicalField / NOISE_STEPS);
    const laneMask = inBytes ? 0xff : 0xffff;
    const everyLane = inBytes ? 0x01010101 : 0x00010001;
    const header = this.length;
    const entries = header + HEADER_WORDS;
    let at = entries;
    // The field is what it would be with no neighbour set, plus twice the weight of each that is.
    let base = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const weight = Math.floor(weights[k] / step + 0.5);
      base += columns[k] === size - 1 ? weight : -weight;
      if (columns[k] === size - 1) continue;
      words[at + NEIGHBOUR_STATE] = REPLICAS * columns[k];
      words[at + WEIGHT] = Math.imul((2 * weight) & laneMask, everyLane);
      at += ENTRY_WORDS;
    }
    // The kernel reads the entries of an 8-bit row in pairs.
    while (inBytes && (at - entries) % (2 * ENTRY_WORDS) !== 0) words[at++] = 0;
    words[header + OWN_STATE] = REPLICAS * i;
    words[header + ENTRY_BYTES] = 4 * (at - entries);
    words[header + BASE_FIELD] = Math.imul(base & laneMask, everyLane);
    this.#floats[header + STEPS_PER_UNIT] = inBytes ? 0 : this.unit / step;
    this.length = at;
    this.sweepWork += rowWork((at - entries) / ENTRY_WORDS, inBytes);
  }
}

function sampleRows({ size, rowStart }: SpinGraph): number[] {
  const count = Math.min(MOST_SAMPLED, LEAST_SAMPLED + (size >> 4), size - 1);
  const rows = Array.from({ length: count }, (_, k) => Math.floor((k * (size - 1)) / count));
  return rows.filter((i) => rowStart[i + 1] > rowStart[i]);
}

/** Whether most edges lie inside a slice. If not, sweeping one again would change little. */
function isLocal(
  { size, rowStart, columns }: SpinGraph,
  sample: number[],
  slices: number,
): boolean {
  const distances = sample.flatMap((i) =>
    Array.from(columns.subarray(rowStart[i], rowStart[i + 1]), (j) => Math.abs(i - j)),
  );
  return (
    distances.filter((distance) => distance < size / slices / 4).length > 0.75 * distances.length
  );
}

function rowMagnitude({ rowStart, weights }: SpinGraph, i: number): number {
  let sum = 0;
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += Math.abs(weights[k]);
  return sum;
}

function fitsBytes({ rowStart, weights }: SpinGraph, i: number, unit: number): boolean {
  let sum = 0;
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
    const steps = Math.abs(weights[k]) / unit;
    if (steps !== Math.floor(steps)) return false;
    sum += steps;
  }
  return sum <= 127;
}

/** Presolve halves weights, so the best unit may be below the smallest sampled weight. */
function bestByteUnit(graph: SpinGraph, sample: readonly number[]): number {
  const { rowStart, weights } = graph;
  let smallest = sample.length > 0 ? Number.POSITIVE_INFINITY : 1;
  for (const i of sample) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      smallest = Math.min(smallest, Math.abs(weights[k]));
    }
  }
  const units = [1 / 2, 1, 2, 4].map((factor) => factor * smallest);
  const fitting = units.map((unit) => sample.filter((i) => fitsBytes(graph, i, unit)).length);
  const most = Math.max(...fitting);
  // With no 8-bit rows the unit only scales the temperature, which must fit a float.
  return most > 0 ? units[fitting.indexOf(most)] : medianField(graph, sample);
}

function medianField({ rowStart, weights }: SpinGraph, sample: readonly number[]): number {
  const fields = new Float64Array(sample.length);
  for (const [place, i] of sample.entries()) {
    const scale = Math.abs(weights[rowStart[i]]);
    let squares = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) squares += (weights[k] / scale) ** 2;
    fields[place] = scale * Math.sqrt(squares);
  }
  return fields.sort()[sample.length >> 1] ?? 1;
}
