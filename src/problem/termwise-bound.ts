import { type Terms, totalMagnitude } from "./terms";

/** The most by which rounding can move an energy, or a sum of as many terms as there are variables. */
function energyErrorOf(terms: Terms): number {
  return (terms.size + 8) * Number.EPSILON * totalMagnitude(terms);
}

/**
 * No energy is below this, as no term is below its own least value. It reads no coupling, so it costs
 * next to nothing. `sign` is −1 for a bound on the negated terms.
 */
export function termwiseBound(terms: Terms, variables: "bits" | "spins", sign: number): number {
  const { size, offset, linear, couplings } = terms;
  const half = Math.abs(couplings.scale) / 2;
  let bound = sign * offset;
  for (let i = 0; i < size; i++) {
    const field = variables === "spins" ? -Math.abs(linear[i]) : sign * linear[i];
    bound += Math.min(0, field - half * couplings.rowMagnitudes[i]);
  }
  return bound - energyErrorOf(terms);
}
