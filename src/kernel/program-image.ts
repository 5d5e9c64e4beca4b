import type { Couplings } from "../problem/couplings";
import { roundingSharesOf } from "../problem/precision";
import {
  columnBounds,
  hasTrait,
  isLinear,
  isRealColumn,
  type Program,
  REAL,
} from "../problem/program";
import { inSlices, type Steps } from "../support/steps";
import { Arena } from "./arena";
import { kernelModule } from "./module";

/** The rows that annealing keeps. assembly/constrained/compound-move.ts explains the fields. */
export interface RowRoles {
  readonly group: Int32Array;
  readonly cross: Int32Array;
  readonly cellOffset: Int32Array;
  readonly cells: Int32Array;
  readonly definedEntry: Int32Array;
  readonly isDefined: Int32Array;
}

/** A program as the kernel reads it: the addresses of its two records. */
export interface ProgramImage {
  readonly address: number;
  readonly roles: number;
}

/** The rows of each column. */
export interface ColumnIndex {
  readonly start: Int32Array;
  readonly row: Int32Array;
}

/** The record begins with two doubles, and these words follow. The kernel fills its last seven. */
const FIRST_WORD = 4;
const COLUMN_START_WORD = FIRST_WORD + 25;
const RECORD_WORDS = COLUMN_START_WORD + 7;

export function borrowArenaForProgram({ objective, rows }: Program): Arena {
  const bytes =
    8 * objective.couplings.values.length + 50 * rows.column.length + 300 * objective.size;
  return Arena.borrow(kernelModule(), bytes);
}

/** Writes a program into `arena`, once for all threads. */
export function* buildProgramImage(
  arena: Arena,
  program: Program,
  roles: RowRoles,
): Steps<ProgramImage> {
  const { objective, rows } = program;
  const { lower, upper } = columnBounds(program, program);
  const { words: couplingWords, least } = yield* writeCouplings(arena, objective.couplings);
  const words = [objective.size, program.first.length, rows.count, Number(!isLinear(program))];
  words.push(
    ...[lower, upper, objective.linear, program.squares].map((array) => place(arena, array)),
    ...couplingWords,
  );
  const { start, column, weight, low, high, unit, penalty, tolerance } = rows;
  for (const array of [
    start,
    column,
    weight,
    low,
    high,
    unit,
    penalty,
    tolerance,
    yield* roundingSharesOf(program),
    program.first,
    program.second,
  ]) {
    words.push(place(arena, array));
    yield;
  }
  const isReal = new Int32Array(lower.length);
  const hasReals = hasTrait(program, REAL);
  for (let j = 0; hasReals && j < isReal.length; j++) isReal[j] = Number(isRealColumn(program, j));
  words.push(place(arena, isReal), Number(hasReals));
  const record = arena.allocate<Uint32Array>(Uint32Array, RECORD_WORDS);
  record.set(words, FIRST_WORD);
  arena.view<Float64Array>(Float64Array, record.byteOffset, 2).set([objective.offset, least]);
  arena.kernel.indexProgram(record.byteOffset);
  yield;
  const { group, cross, cellOffset, cells, definedEntry, isDefined } = roles;
  const roleWords = [group, cross, cellOffset, cells, definedEntry, isDefined].map((array) =>
    place(arena, array),
  );
  return {
    address: record.byteOffset,
    roles: place(arena, Int32Array.of(...roleWords, Number(isDefined.includes(1)))),
  };
}

export function columnIndexOf(
  arena: Arena,
  { address }: ProgramImage,
  { lower, first, rows }: Program,
): ColumnIndex {
  const [start, row] = arena.view<Uint32Array>(Uint32Array, address + 4 * COLUMN_START_WORD, 2);
  return {
    start: arena.view<Int32Array>(Int32Array, start, lower.length + first.length + 1),
    row: arena.view<Int32Array>(Int32Array, row, rows.column.length),
  };
}

/** Copies an array into the arena, and returns its address. */
function place(arena: Arena, array: Float64Array | Int32Array | Uint32Array): number {
  const copy = arena.allocate<Float64Array | Int32Array>(
    array.BYTES_PER_ELEMENT === 8 ? Float64Array : Int32Array,
    array.length,
  );
  copy.set(array);
  return copy.byteOffset;
}

function* writeCouplings(
  arena: Arena,
  couplings: Couplings,
): Steps<{ words: number[]; least: number }> {
  const { size, values, scale, largest, rowMagnitudes } = couplings;
  const isDense = couplings.kind === "dense";
  const isNarrow =
    isDense &&
    !(values instanceof Float64Array) &&
    Number.isInteger(scale) &&
    Math.abs(scale) * largest <= 2 ** 24;
  const weights = arena.allocate<Float32Array | Float64Array>(
    isNarrow ? Float32Array : Float64Array,
    values.length,
  );
  let least = 0;
  const copy = (from: number, to: number): void => {
    let lowest = least;
    for (let k = from; k < to; k++) {
      const weight = scale * values[k];
      weights[k] = weight;
      if (weight < lowest) lowest = weight;
    }
    least = lowest;
  };
  yield* inSlices(values.length, copy, 1 << 18);
  // A full matrix needs the starts only to tell which variables have couplings.
  const start = isDense ? new Int32Array(size + 1) : couplings.rowStart;
  if (isDense)
    for (let i = 0; i < size; i++) start[i + 1] = start[i] + Number(rowMagnitudes[i] > 0);
  const columns = isDense ? 0 : place(arena, couplings.columns);
  return { words: [place(arena, start), columns, weights.byteOffset, Number(isNarrow)], least };
}
