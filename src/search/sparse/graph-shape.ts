import type { SpinGraph } from "../../problem/spin-graph";

/** The fields are strong if their squares add up to this share of the couplings'. */
const STRONG_FIELD_SHARE = 0.05;
/** In a random graph, no vertex is this many times log₂ n steps from another. */
const LATTICE_DEPTH = 1.5;

/** Penalties come with strong fields. A spin glass has weak ones, or none. */
export function hasStrongFields({ size, rowStart, weights }: SpinGraph): boolean {
  const squaresOf = (from: number, to: number): number =>
    weights.subarray(rowStart[from], rowStart[to]).reduce((sum, own) => sum + own * own, 0);
  if (rowStart[size] - rowStart[size - 1] <= size / 10) return false;
  return squaresOf(size - 1, size) > STRONG_FIELD_SHARE * squaresOf(0, size - 1);
}

/** Whether distances are long, as in a grid. Far-apart regions are then nearly independent. */
export function isLattice({ size, rowStart, columns }: SpinGraph): boolean {
  const depthOf = new Uint8Array(size).fill(1, size - 1);
  const queue = [0];
  depthOf[0] = 1;
  for (const i of queue) {
    if (depthOf[i] > 1 + LATTICE_DEPTH * Math.log2(size)) return true;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (depthOf[columns[k]] > 0) continue;
      depthOf[columns[k]] = depthOf[i] + 1;
      queue.push(columns[k]);
    }
  }
  return false;
}
