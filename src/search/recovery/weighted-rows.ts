import { largestMagnitude } from "../../problem/narrowing";
import { scatteredIndices } from "../../support/random";
import { isClose, median, noisyUnit } from "./numbers";
import type { Residual, Square } from "./residual";

/** Each factor is the median of estimates from this many heavily coupled variables. */
const PIVOTS = 11;
const MOST_NOISE = 0.25;
/** The share of a row's pairs that the objective must leave nearly as they are. */
const LEAST_AGREEMENT = 0.6;

/** A row with any whole factors and no slack, whose pairs also carry a quadratic objective. */
export function rowUnderObjective(
  residual: Residual,
  seed: number,
): Omit<Square, "target"> | undefined {
  const neighbours = residual.neighboursOf(seed);
  const { size } = residual.terms;
  if (neighbours.variables.length < PIVOTS) return undefined;
  const least = largestMagnitude(neighbours.weights) / 4;
  const heavy = neighbours.variables.filter((_, k) => Math.abs(neighbours.weights[k]) >= least);
  const pivots = [...new Set(scatteredIndices(PIVOTS, heavy.length))].map((k) => heavy[k]);
  const own = selfCoupling(residual, seed, pivots);
  if (!own) return undefined;
  // The objective may cancel a pair of a row that has most variables.
  const isWide = 2 * neighbours.variables.length > size;
  const variables = isWide ? [...residual.linear.keys()] : [seed, ...neighbours.variables];
  const places = pivots.map((pivot) => variables.indexOf(pivot));
  const rows = pivots.map((pivot) => residual.weightsBetween(pivot, variables));
  const revised = (values: ArrayLike<number>): number[] =>
    variables.map((_, k) => median(rows.map((row, p) => row[k] / values[places[p]])));
  residual.work += 20 * PIVOTS * variables.length;
  const rough = residual.weightsBetween(seed, variables).map((weight) => weight / Math.sqrt(own));
  const values = revised(revised(rough));
  const unit = noisyUnit(values);
  if (!unit) return undefined;
  const factors = values.map((value) => Math.round(value / unit));
  const pairs = rows.flatMap((row, p) =>
    factors.flatMap((factor, k) =>
      factor === 0 || k === places[p] ? [] : [[row[k], factor * factors[places[p]]]],
    ),
  );
  const coupling = median(pairs.map(([found, product]) => found / product));
  const agreeing = pairs.filter(
    ([found, product]) => Math.abs(found - coupling * product) < MOST_NOISE * coupling,
  );
  if (agreeing.length <= LEAST_AGREEMENT * pairs.length) return undefined;
  return {
    variables: variables.filter((_, k) => factors[k] !== 0),
    factors: factors.filter((factor) => factor !== 0),
    weight: coupling / 2,
  };
}

/** The square's `2·weight·factor²` for the seed, if most of the seed's triangles agree on it. */
function selfCoupling(residual: Residual, seed: number, pivots: number[]): number | undefined {
  const own = residual.weightsBetween(seed, pivots);
  const guesses = pivots.flatMap((pivot, p) =>
    Array.from(
      residual.weightsBetween(pivot, pivots.slice(0, p)),
      (weight, q) => (own[p] * own[q]) / weight,
    ),
  );
  const guess = median(guesses);
  const agreeing = guesses.filter((other) => other < Infinity && isClose(other, guess, MOST_NOISE));
  return guess > 0 && guess < Infinity && 2 * agreeing.length > guesses.length ? guess : undefined;
}
