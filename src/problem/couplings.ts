export type WeightArray = Int8Array | Int16Array | Int32Array | Float64Array;

interface StoredWeights {
  readonly size: number;
  /** A pair's weight is `scale` times its stored value, so rescaling never copies. */
  readonly scale: number;
  readonly values: WeightArray;
  /** How many pairs have a weight other than 0. */
  readonly pairs: number;
  /** The largest stored magnitude. */
  readonly largest: number;
  /** For each variable, the sum of the stored magnitudes in its row. */
  readonly rowMagnitudes: Float64Array;
}

/** `values` is the whole symmetric matrix, row by row, with a zero diagonal. */
export interface DenseCouplings extends StoredWeights {
  readonly kind: "dense";
}

/** Compressed rows with ascending columns. Each pair stands in both its rows. */
export interface SparseCouplings extends StoredWeights {
  readonly kind: "sparse";
  readonly rowStart: Uint32Array;
  readonly columns: Uint32Array;
}

/** The pair weights of a problem, as plain data that can be posted to a worker. */
export type Couplings = DenseCouplings | SparseCouplings;

export function scaled(couplings: Couplings, factor: number): Couplings {
  return { ...couplings, scale: couplings.scale * factor };
}

/** Visits the variables coupled to `i`, in ascending order. */
export function forEachNeighbour(
  couplings: Couplings,
  i: number,
  visit: (j: number, weight: number) => void,
): void {
  const { size, scale, values } = couplings;
  if (couplings.kind === "sparse") {
    const { rowStart, columns } = couplings;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) visit(columns[k], scale * values[k]);
    return;
  }
  for (let j = 0, k = i * size; j < size; j++, k++) {
    if (values[k] !== 0) visit(j, scale * values[k]);
  }
}

export function weightBetween(couplings: Couplings, i: number, j: number): number {
  const { size, scale, values } = couplings;
  if (couplings.kind === "dense") return scale * values[i * size + j];
  const { rowStart, columns } = couplings;
  let low = rowStart[i];
  let high = rowStart[i + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] === j) return scale * values[middle];
    if (columns[middle] < j) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** Σⱼ weight(i, j) · state[j]. */
export function rowProduct(couplings: Couplings, i: number, state: ArrayLike<number>): number {
  const { size, scale, values } = couplings;
  let sum = 0;
  if (couplings.kind === "sparse") {
    const { rowStart, columns } = couplings;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += values[k] * state[columns[k]];
  } else if (isNarrow(values) && (state instanceof Uint8Array || state instanceof Int8Array)) {
    sum = narrowProduct(values.subarray(i * size, (i + 1) * size), state);
  } else {
    for (let j = 0, k = i * size; j < size; j++, k++) sum += values[k] * state[j];
  }
  return scale * sum;
}

/** Whether a dense row of these, times bits or spins, sums within 32 bits, which is far quicker. */
function isNarrow(values: WeightArray): values is Int8Array | Int16Array {
  return values.BYTES_PER_ELEMENT <= 2;
}

function narrowProduct(row: Int8Array | Int16Array, state: Uint8Array | Int8Array): number {
  let sum = 0;
  let j = 0;
  for (const end = row.length - 3; j < end; j += 4) {
    const first = Math.imul(row[j], state[j]) + Math.imul(row[j + 1], state[j + 1]);
    const second = Math.imul(row[j + 2], state[j + 2]) + Math.imul(row[j + 3], state[j + 3]);
    sum = (sum + first + second) | 0;
  }
  for (; j < row.length; j++) sum = (sum + Math.imul(row[j], state[j])) | 0;
  return sum;
}

/** A variable's stored values. Those of a dense row include zeros. */
export function storedRow(couplings: Couplings, i: number): WeightArray {
  const { size, values } = couplings;
  return couplings.kind === "sparse"
    ? values.subarray(couplings.rowStart[i], couplings.rowStart[i + 1])
    : values.subarray(i * size, (i + 1) * size);
}

/** The sum of a variable's weights. */
export function rowSum(couplings: Couplings, i: number): number {
  const { size, scale, values } = couplings;
  const rowStart = couplings.kind === "sparse" ? couplings.rowStart : undefined;
  const end = rowStart ? rowStart[i + 1] : (i + 1) * size;
  let sum = 0;
  for (let k = rowStart ? rowStart[i] : i * size; k < end; k++) sum += values[k];
  return scale * sum;
}

/** The pairs `[i, j, weight]` of row `i` with i < j. */
export function pairsAbove(couplings: Couplings, i: number): [number, number, number][] {
  const pairs: [number, number, number][] = [];
  forEachNeighbour(couplings, i, (j, weight) => {
    if (j > i) pairs.push([i, j, weight]);
  });
  return pairs;
}
