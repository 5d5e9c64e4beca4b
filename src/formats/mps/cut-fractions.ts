import { placesOf } from "../../support/decimal";
import type { FileConstraint, ModelFile } from "../model/model-file";

/** A field of fixed MPS has 12 characters, which leaves a fraction about this many places. */
const [LEAST_PLACES, MOST_PLACES] = [7, 11];
const MOST_DENOMINATOR = 100;

/**
 * The first constraint without reals that has a number such as 0.333333333. It is judged exactly, but
 * its author most likely meant the fraction, which allows other points.
 */
export function constraintWithCutFraction({ constraints }: ModelFile): FileConstraint | undefined {
  return constraints.find(
    ({ terms, low, high }) =>
      (isCutFraction(low) ||
        isCutFraction(high) ||
        terms.some(({ weight }) => isCutFraction(weight))) &&
      terms.every(({ first }) => first?.kind !== "continuous"),
  );
}

function isCutFraction(value: number): boolean {
  const places = placesOf(value);
  if (places < LEAST_PLACES || places > MOST_PLACES) return false;
  for (let denominator = 1; denominator <= MOST_DENOMINATOR; denominator++) {
    const distance = Math.abs(value - Math.round(value * denominator) / denominator);
    // A number that is merely near a whole one, or near a shorter decimal, was written as meant.
    if (distance < 0.99 * 10 ** -places) return 1e6 % denominator !== 0;
  }
  return false;
}
