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
import { type Address, addressOf, NO_ADDRESS } from "./address";
import { Arena } from "./arena";
import {
  PROGRAM_LAYOUT,
  type ProgramFields,
  type ProgramHandle,
  ROW_ROLES_LAYOUT,
  type RowRolesHandle,
} from "./bindings.generated";
import { learningKernelModule } from "./learning-module";
import { kernelModule } from "./module";
import { KernelRecord, placeRecord } from "./record";

/** The rows that annealing keeps. assembly/constrained/compound-move.ts explains the fields. */
export interface RowRoles {
  readonly group: Int32Array;
  readonly cross: Int32Array;
  readonly areCrossesExclusive: boolean;
  readonly cellOffset: Int32Array;
  readonly cells: Int32Array;
  readonly definedEntry: Int32Array;
  readonly isDefined: Int32Array;
  readonly bottleneck: number;
}

/** A program as the kernel reads it: its two records. */
export interface ProgramImage {
  readonly program: ProgramHandle;
  readonly roles: RowRolesHandle;
}

/** The rows of each column. */
export interface ColumnIndex {
  readonly start: Int32Array;
  readonly row: Int32Array;
}

export function borrowArenaForProgram({ objective, rows }: Program): Arena {
  const bytes =
    8 * objective.couplings.values.length + 50 * rows.column.length + 300 * objective.size;
  return Arena.borrow(kernelModule(), bytes, learningKernelModule());
}

/** Writes a program into `arena`, once for all threads. */
export function* buildProgramImage(
  arena: Arena,
  program: Program,
  roles: RowRoles,
): Steps<ProgramImage> {
  return {
    program: yield* writeProgram(arena, program),
    roles: yield* placeRecord(arena, ROW_ROLES_LAYOUT, {
      ...roles,
      areCrossesExclusive: Number(roles.areCrossesExclusive),
      defines: Number(roles.isDefined.includes(1)),
    }),
  };
}

export function columnIndexOf(
  arena: Arena,
  image: ProgramImage,
  { lower, first, rows }: Program,
): ColumnIndex {
  const record = new KernelRecord(arena, PROGRAM_LAYOUT, image.program);
  const columns = lower.length + first.length;
  return {
    start: arena.view<Int32Array>(Int32Array, record.get("columnStart"), columns + 1),
    row: arena.view<Int32Array>(Int32Array, record.get("columnRow"), rows.column.length),
  };
}

export function* writeProgram(arena: Arena, program: Program): Steps<ProgramHandle> {
  const { objective, rows } = program;
  const { lower, upper } = columnBounds(program, program);
  const isReal = new Int32Array(lower.length);
  const hasReals = hasTrait(program, REAL);
  for (let j = 0; hasReals && j < isReal.length; j++) isReal[j] = Number(isRealColumn(program, j));
  const handle = yield* placeRecord(arena, PROGRAM_LAYOUT, {
    offset: objective.offset,
    size: objective.size,
    productCount: program.first.length,
    rowCount: rows.count,
    isQuadratic: Number(!isLinear(program)),
    lower,
    upper,
    cost: objective.linear,
    square: program.squares,
    ...(yield* writeCouplings(arena, objective.couplings)),
    rowStart: rows.start,
    rowColumn: rows.column,
    rowWeight: rows.weight,
    low: rows.low,
    high: rows.high,
    unit: rows.unit,
    penalty: rows.penalty,
    tolerance: rows.tolerance,
    rounding: yield* roundingSharesOf(program),
    first: program.first,
    second: program.second,
    isReal,
    hasReals: Number(hasReals),
    // `indexProgram` sets the rest.
    columnStart: NO_ADDRESS,
    columnRow: NO_ADDRESS,
    columnWeight: NO_ADDRESS,
    largestChange: NO_ADDRESS,
    dualError: NO_ADDRESS,
    productStart: NO_ADDRESS,
    productColumn: NO_ADDRESS,
  });
  arena.kernel.indexProgram(handle);
  yield;
  return handle;
}

type CouplingFields = Pick<ProgramFields, "couplingWeight" | "isNarrow" | "leastCoupling"> & {
  readonly couplingStart: Int32Array;
  readonly couplingColumn: Int32Array | Address<never>;
};

function signed({ buffer, byteOffset, length }: Uint32Array | Int32Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length);
}

function* writeCouplings(arena: Arena, couplings: Couplings): Steps<CouplingFields> {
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
  return {
    couplingStart: signed(start),
    couplingColumn: isDense ? NO_ADDRESS : signed(couplings.columns),
    couplingWeight: addressOf(weights),
    isNarrow: Number(isNarrow),
    leastCoupling: least,
  };
}
