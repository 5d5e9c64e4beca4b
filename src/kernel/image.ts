import type { DenseCouplings, SparseCouplings, WeightArray } from "../problem/couplings";
import type { Terms } from "../problem/terms";
import { inSlices, type Steps } from "../support/steps";
import { type Address, addressOf, NO_ADDRESS } from "./address";
import { Arena } from "./arena";
import {
  chooseLanes,
  type LaneChoice,
  Lanes,
  largestGain,
  padded,
  powerOfTwoNear,
  weightArrayType,
} from "./lanes";
import { kernelModule } from "./module";

/** A QUBO as the kernel reads it: addresses in an arena, with coefficients in `unit`s. */
export interface Image extends LaneChoice {
  readonly size: number;
  readonly offset: number;
  readonly largestWeight: number;
  /** The mean number of weights that a flip touches, for sizing slices of work. */
  readonly flipWidth: number;
  readonly linear: Address<Float64Array>;
  readonly weights: Address<WeightArray>;
  /** Sparse images only. */
  readonly rowStart: Address<Uint32Array>;
  readonly columns: Address<Uint32Array>;
}

const WEIGHTS_PER_SLICE = 1 << 18;

/** An arena that suits the image of `terms`. */
export function borrowArenaFor({ size, couplings }: Terms): Arena {
  return Arena.borrow(kernelModule(), couplings.values.byteLength + 100 * size);
}

/** Writes a QUBO into `arena`, once for all threads. */
export function* buildImage(arena: Arena, terms: Terms): Steps<Image> {
  const { image, writeWeights } = reserveImage(arena, terms);
  yield* writeWeights;
  return image;
}

/** As `buildImage`, but nothing may read the weights until `writeWeights` has run. */
export function reserveImage(
  arena: Arena,
  terms: Terms,
): { image: Image; writeWeights: Steps<void> } {
  const { size, offset, couplings } = terms;
  const choice: LaneChoice =
    couplings.kind === "dense"
      ? chooseLanes(terms.linear, couplings)
      : {
          lanes: Lanes.sparse,
          unit: powerOfTwoNear(largestGain(terms.linear, couplings)),
          rounded: false,
        };
  const linear = arena.allocate<Float64Array>(Float64Array, size);
  for (let i = 0; i < size; i++) linear[i] = terms.linear[i] / choice.unit;
  const { writeWeights, ...rows } =
    couplings.kind === "dense"
      ? reserveDenseRows(arena, couplings, choice)
      : reserveSparseRows(arena, couplings, choice.unit);
  const largestWeight = (Math.abs(couplings.scale) * couplings.largest) / choice.unit;
  const image = { ...choice, ...rows, size, offset, largestWeight, linear: addressOf(linear) };
  return { image, writeWeights };
}

type Rows = Pick<Image, "weights" | "rowStart" | "columns" | "flipWidth"> & {
  writeWeights: Steps<void>;
};

function reserveDenseRows(
  arena: Arena,
  { size, scale, values }: DenseCouplings,
  { lanes, unit }: LaneChoice,
): Rows {
  const stride = padded(size);
  const weights = arena.allocate(weightArrayType(lanes), size * stride);
  const write = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const source = values.subarray(i * size, (i + 1) * size);
      const row = weights.subarray(i * stride, (i + 1) * stride);
      if (Math.abs(scale) === unit && lanes !== Lanes.doubles) {
        row.set(source);
        if (scale < 0) arena.kernel.negate(lanes, addressOf(row), row.byteLength);
      } else if (lanes === Lanes.doubles) {
        for (let j = 0; j < size; j++) row[j] = (scale * source[j]) / unit;
      } else {
        writeRounded(row, source, scale, unit);
      }
      row.fill(0, size);
    }
  };
  const writeWeights = inSlices(size, write, Math.ceil(WEIGHTS_PER_SLICE / stride));
  return {
    weights: addressOf(weights),
    rowStart: NO_ADDRESS,
    columns: NO_ADDRESS,
    flipWidth: stride,
    writeWeights,
  };
}

function writeRounded(row: WeightArray, source: WeightArray, scale: number, unit: number): void {
  for (let j = 0; j < source.length; j++) row[j] = Math.floor((scale * source[j]) / unit + 0.5);
}

function reserveSparseRows(arena: Arena, couplings: SparseCouplings, unit: number): Rows {
  const { size, scale, values } = couplings;
  const rowStart = arena.allocate<Uint32Array>(Uint32Array, size + 1);
  const columns = arena.allocate<Uint32Array>(Uint32Array, values.length);
  const weights = arena.allocate<Float64Array>(Float64Array, values.length);
  rowStart.set(couplings.rowStart);
  let squaredDegrees = 0;
  for (let i = 0; i < size; i++) squaredDegrees += (rowStart[i + 1] - rowStart[i]) ** 2;
  const write = (from: number, to: number): void => {
    columns.set(couplings.columns.subarray(from, to), from);
    for (let k = from; k < to; k++) weights[k] = (scale * values[k]) / unit;
  };
  return {
    weights: addressOf(weights),
    rowStart: addressOf(rowStart),
    columns: addressOf(columns),
    writeWeights: inSlices(values.length, write, WEIGHTS_PER_SLICE / 2),
    // Weighted by degree, so that a few variables of high degree are not overlooked.
    flipWidth: squaredDegrees / Math.max(1, values.length),
  };
}

/** A high estimate of the error that rounding causes in the kernel's energies. */
export function roundingSlack({ rounded, unit, size }: Image): number {
  return rounded ? (unit * size) / 2 : 0;
}
