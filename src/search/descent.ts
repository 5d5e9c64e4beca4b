import { addressOf } from "../kernel/address";
import { Arena } from "../kernel/arena";
import { Lanes, padded, weightArrayType } from "../kernel/lanes";
import { kernelModule } from "../kernel/module";
import { type Couplings, storedRow } from "../problem/couplings";
import type { Terms } from "../problem/terms";
import { inSlices, type Steps } from "../support/steps";

/** Rounding could otherwise make two flips undo each other for ever. */
const MOST_PASSES = 100;
/** Longer rows of narrow weights are added up by the kernel. */
const LONG_FROM = 1000;

/** For each variable, the sum of its stored weights to the variables that are set. */
interface RowSums {
  readonly sums: Float32Array | Float64Array;
  addRow(i: number, sign: number): void;
  release?(): void;
}

/** Flips the bits of `solution` until no flip lowers the energy. It needs no set-up. */
export function* descend({ size, linear, couplings }: Terms, solution: Uint8Array): Steps<void> {
  const isNarrow = couplings.kind === "dense" && couplings.values.BYTES_PER_ELEMENT <= 2;
  const inKernel = isNarrow && size >= LONG_FROM;
  const { sums, addRow, release } = inKernel ? kernelSums(couplings) : plainSums(couplings);
  const slice = Math.ceil((inKernel ? 2 ** 21 : 2 ** 17) / (2 + couplings.values.length / size));
  const addSetRows = (from: number, to: number): void => {
    for (let i = from; i < to; i++) if (solution[i]) addRow(i, 1);
  };
  let hasFlipped = true;
  const flip = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const sign = 1 - 2 * solution[i];
      if (sign * (linear[i] + couplings.scale * sums[i]) >= 0) continue;
      solution[i] ^= 1;
      addRow(i, sign);
      hasFlipped = true;
    }
  };
  yield* inSlices(size, addSetRows, slice);
  for (let pass = 0; pass < MOST_PASSES && hasFlipped; pass++) {
    hasFlipped = false;
    yield* inSlices(size, flip, slice << Math.min(pass, 2));
  }
  release?.();
}

function plainSums(couplings: Couplings): RowSums {
  const { size, values } = couplings;
  const sums = new Float64Array(size);
  const addRow = (i: number, sign: number): void => {
    if (couplings.kind === "dense") {
      for (let j = 0, k = i * size; j < size; j++, k++) sums[j] += sign * values[k];
      return;
    }
    const { rowStart, columns } = couplings;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sums[columns[k]] += sign * values[k];
  };
  return { sums, addRow };
}

/** Each row is copied into the kernel's memory when it is needed. */
function kernelSums(couplings: Couplings): RowSums {
  const length = padded(couplings.size);
  const lanes = couplings.values.BYTES_PER_ELEMENT === 1 ? Lanes.bytes : Lanes.shorts;
  const arena = Arena.borrow(kernelModule(), 6 * length);
  const sums = arena.allocate<Float32Array>(Float32Array, length).fill(0);
  const row = arena.allocate(weightArrayType(lanes), length);
  return {
    sums,
    addRow(i, sign): void {
      row.set(storedRow(couplings, i));
      arena.kernel.addRow(lanes, addressOf(sums), addressOf(row), length, sign);
    },
    release: () => arena.release(),
  };
}
