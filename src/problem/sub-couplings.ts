import { type ArrayType, sharedArray } from "../support/shared-array";
import { inSlices, type Steps } from "../support/steps";
import type { SparseCouplings, WeightArray } from "./couplings";

/** The couplings among `size` of the variables, in their old order. `placeOf` is negative for the others. */
export function* couplingsAmong(
  couplings: SparseCouplings,
  placeOf: Int32Array,
  size: number,
): Steps<SparseCouplings> {
  const { length } = couplings.values;
  const values = sharedArray(couplings.values.constructor as ArrayType<WeightArray>, length);
  const columns = sharedArray<Uint32Array>(Uint32Array, length);
  const rowStart = sharedArray<Uint32Array>(Uint32Array, size + 1);
  const rowMagnitudes = sharedArray<Float64Array>(Float64Array, size);
  let largest = 0;
  const copyRow = (i: number, place: number): void => {
    let end = rowStart[place];
    for (let k = couplings.rowStart[i]; k < couplings.rowStart[i + 1]; k++) {
      const column = placeOf[couplings.columns[k]];
      if (column < 0) continue;
      const value = couplings.values[k];
      columns[end] = column;
      values[end++] = value;
      rowMagnitudes[place] += Math.abs(value);
      if (Math.abs(value) > largest) largest = Math.abs(value);
    }
    rowStart[place + 1] = end;
  };
  const copy = (from: number, to: number): void => {
    for (let i = from; i < to; i++) if (placeOf[i] >= 0) copyRow(i, placeOf[i]);
  };
  yield* inSlices(couplings.size, copy, Math.ceil(2 ** 17 / (1 + length / couplings.size)));
  const count = rowStart[size];
  return {
    ...couplings,
    size,
    values: values.subarray(0, count),
    columns: columns.subarray(0, count),
    pairs: count / 2,
    largest,
    rowStart,
    rowMagnitudes,
  };
}
