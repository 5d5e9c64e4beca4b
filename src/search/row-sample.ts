import { storedRow } from "../problem/couplings";
import type { Terms } from "../problem/terms";
import { scatteredIndices } from "../support/random";

const [FEWEST_ROWS, MOST_ROWS] = [8, 32];
/** Long rows differ little, so no more weights than these are read if that leaves enough rows. */
const SAMPLED_WEIGHTS = 2 ** 16;

/** The mean row of a sample, with its weights in units of the largest. */
export interface RowSample {
  readonly unit: number;
  readonly neighbours: number;
  readonly sum: number;
  readonly magnitudes: number;
  readonly squares: number;
  /** The share of the rows that favour one value of their variable. */
  readonly withField: number;
}

/** What a few rows show, for choosing and tuning the methods. */
export function sampleRows({ size, linear, couplings }: Terms): RowSample {
  const { scale, largest } = couplings;
  const unit = Math.abs(scale) * largest;
  let [neighbours, sum, magnitudes, squares, withField] = [0, 0, 0, 0, 0];
  const affordable = Math.floor((SAMPLED_WEIGHTS * size) / (1 + couplings.values.length));
  const count = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, affordable));
  for (const i of scatteredIndices(count, size)) {
    const row = storedRow(couplings, i);
    let rowSum = 0;
    for (let k = 0; k < row.length; k++) {
      const weight = (scale * row[k]) / unit;
      neighbours += Number(weight !== 0);
      rowSum += weight;
      sum += weight;
      magnitudes += Math.abs(weight);
      squares += weight * weight;
    }
    if (Math.abs(linear[i] / unit + rowSum / 2) > 1e-9) withField++;
  }
  return {
    unit,
    neighbours: neighbours / count,
    sum: sum / count,
    magnitudes: magnitudes / count,
    squares: squares / count,
    withField: withField / count,
  };
}
