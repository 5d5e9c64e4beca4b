import {
  type Couplings,
  forEachNeighbour,
  type SparseCouplings,
  weightBetween,
} from "../problem/couplings";
import { type Terms, totalMagnitude } from "../problem/terms";
import { badValue, type QuboError } from "../support/errors";
import { inSlices, type Steps } from "../support/steps";

const ENTRIES_PER_SLICE = 1 << 16;
/** A row's magnitudes may have been summed in another order. */
const SUM_TOLERANCE = 1e-6;

/** Refuses terms that break a promise of their type. The kernel relies on all of them. */
export function* checkTerms(terms: Terms): Steps<void> {
  const { size, couplings } = terms;
  const stored: Couplings = { ...couplings, scale: 1 };
  const rowsPerSlice = Math.ceil(ENTRIES_PER_SLICE / (1 + stored.values.length / size));
  const eachRow = (visit: (i: number) => void): Steps<void> =>
    inSlices(
      size,
      (from, to) => {
        for (let i = from; i < to; i++) visit(i);
      },
      rowsPerSlice,
    );
  if (stored.kind === "sparse") yield* eachRow((i) => checkColumns(stored, i));
  let entries = 0;
  yield* eachRow((i) => {
    entries += checkWeights(stored, i);
  });
  if (entries !== 2 * stored.pairs) throw fault("pairs", stored.pairs, `${entries / 2}`);
  const magnitude = totalMagnitude(terms);
  if (!Number.isFinite(magnitude)) throw fault("magnitude", magnitude, "finite coefficients");
}

function checkColumns({ size, rowStart, columns }: SparseCouplings, i: number): void {
  const [from, to] = [rowStart[i], rowStart[i + 1]];
  if (from > to || to > columns.length) {
    throw fault(`rowStart[${i + 1}]`, to, `from ${from} to ${columns.length}`);
  }
  for (let k = from; k < to; k++) {
    if (columns[k] < size && (k === from || columns[k] > columns[k - 1])) continue;
    throw fault(`columns[${k}]`, columns[k], `ascending columns below ${size}`);
  }
}

/** Returns the number of entries in the row. */
function checkWeights(stored: Couplings, i: number): number {
  const { largest, rowMagnitudes } = stored;
  let [entries, sum] = [0, 0];
  forEachNeighbour(stored, i, (j, weight) => {
    entries++;
    sum += Math.abs(weight);
    if (j !== i && Math.abs(weight) <= largest && weight === weightBetween(stored, j, i)) return;
    throw fault(`weight(${i}, ${j})`, weight, `a symmetric pair's weight, within ±${largest}`);
  });
  if (Math.abs(sum - rowMagnitudes[i]) <= SUM_TOLERANCE * sum) return entries;
  throw fault(`rowMagnitudes[${i}]`, rowMagnitudes[i], `${sum}`);
}

function fault(part: string, found: number, expected: string): QuboError {
  return badValue("INVALID_INPUT", `problem.${part}`, found, expected);
}
