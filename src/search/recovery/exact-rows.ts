// A variable that is in one row and in no quadratic term of the objective has couplings exactly
// proportional to that row's factors. Slack variables are such, as are all under a linear
// objective.
import { scatteredIndices } from "../../support/random";
import { exactUnit, isClose, placesOfLeast } from "./numbers";
import type { Neighbours, Residual, Square } from "./residual";

const PARTNERS_TRIED = 3;
const SAMPLED_MEMBERS = 6;
/** The share of a row's pairs that other terms may cancel. */
const MOST_MISSING = 0.1;

type Row = Omit<Square, "target">;

/** The row of two variables that are in no other row, and so have proportional couplings. */
export function rowOfProportionalPair(residual: Residual, seed: number): Row | undefined {
  const neighbours = residual.neighboursOf(seed);
  const { variables, weights } = neighbours;
  for (const place of leastCoupledElsewhere(residual, neighbours)) {
    const theirs = residual.weightsBetween(variables[place], variables);
    const other = place === 0 ? 1 : 0;
    const ratio = variables.length > 1 ? theirs[other] / weights[other] : Math.sign(weights[0]);
    const isProportional = weights.every(
      (weight, k) => k === place || isClose(theirs[k], ratio * weight),
    );
    if (!isProportional || !(weights[place] / ratio > 0)) continue;
    if (hasOtherNeighbours(residual, variables[place], theirs, weights[place])) continue;
    const own = weights[place] / ratio;
    const row = wholeRow([seed, ...variables], [own, ...weights], 1 / own);
    // Two equal columns are proportional too, though they may be in many rows.
    if (!row || !isClose(Math.abs(ratio), 1)) return row;
    const { exact, missing } = sampledPairs(residual, row);
    return missing <= MOST_MISSING && (exact > 0.5 || hasZeroCost(residual, row)) ? row : undefined;
  }
  return undefined;
}

/** The row of a single slack bit, if its neighbours are coupled to each other as in a square. */
export function rowOfSlackBit(residual: Residual, seed: number): Row | undefined {
  const { variables, weights } = residual.neighboursOf(seed);
  if (variables.length < 2 || residual.squaresOf(seed).length > 0) return undefined;
  // With a factor of 1, the bit's couplings are whole multiples of twice the penalty's weight.
  const own = exactUnit(weights);
  const row = own && wholeRow([seed, ...variables], [own, ...weights], 1 / own);
  if (!row || !hasZeroCost(residual, row)) return undefined;
  return sampledPairs(residual, row).missing <= MOST_MISSING ? row : undefined;
}

/**
 * The row in which three variables have different factors, if their factors are equal in all other
 * rows. That holds for one-hot slack.
 */
export function rowOfDifferences(residual: Residual, seed: number): Row | undefined {
  const neighbours = residual.neighboursOf(seed);
  const [t, u] = leastCoupledElsewhere(residual, neighbours).map((k) => neighbours.variables[k]);
  if (u === undefined) return undefined;
  const rest = residual.neighboursOf(t).variables.filter((j) => j !== seed && j !== u);
  const variables = [seed, t, u, ...rest];
  const [own, first, second] = [seed, t, u].map((i) => residual.weightsBetween(i, variables));
  const factors = variables.map((_, k) => first[k] - own[k]);
  const reference = factors.findIndex((factor, k) => k > 2 && factor !== 0);
  const ratio = (second[reference] - own[reference]) / factors[reference];
  if (!ratio || isClose(ratio, 1) || rest.length < 3) return undefined;
  if (!factors.every((factor, k) => k <= 2 || isClose(second[k] - own[k], ratio * factor)))
    return undefined;
  factors[0] = (own[2] - own[1]) / (ratio - 1);
  factors[1] = (second[1] - own[1]) / ratio;
  const coupling = 1 / (factors[1] - factors[0]);
  return coupling > 0 && coupling < Infinity ? wholeRow(variables, factors, coupling) : undefined;
}

/** Whether `i` has couplings besides `weights` and `more`. */
function hasOtherNeighbours(
  residual: Residual,
  i: number,
  weights: Float64Array,
  more: number,
): boolean {
  const magnitude = weights.reduce((sum, weight) => sum + Math.abs(weight), Math.abs(more));
  if (isClose(magnitude, residual.unexplained[i])) return false;
  return (
    residual.squaresOf(i).length === 0 ||
    residual.neighboursOf(i).variables.length !== weights.length
  );
}

/** The places of the neighbours with the least total coupling, relative to that with the seed. */
function leastCoupledElsewhere(
  { unexplained }: Residual,
  { variables, weights }: Neighbours,
): number[] {
  return placesOfLeast(
    variables.map((j, k) => Math.abs(unexplained[j] / weights[k])),
    PARTNERS_TRIED,
  );
}

/** The square that couples each two variables by `coupling` times their `values`. */
function wholeRow(variables: number[], values: number[], coupling: number): Row | undefined {
  const unit = exactUnit(values);
  if (!unit) return undefined;
  const factors = values.map((value) => Math.round(value / unit));
  return {
    variables: variables.filter((_, k) => factors[k] !== 0),
    factors: factors.filter((factor) => factor !== 0),
    // Rounding to 15 digits restores a weight that was a short decimal.
    weight: Number(((coupling * unit * unit) / 2).toPrecision(15)),
  };
}

/** Whether the row alone, with some whole target, explains its first variable's diagonal. */
function hasZeroCost({ linear }: Residual, { variables, factors, weight }: Row): boolean {
  const target = (factors[0] - linear[variables[0]] / (weight * factors[0])) / 2;
  return Math.abs(target - Math.round(target)) < 1e-6;
}

/** The shares of a row's pairs whose weight is exactly that of its square, and well below it. */
function sampledPairs(
  residual: Residual,
  { variables, factors, weight }: Row,
): Record<"exact" | "missing", number> {
  const share = 1 / (SAMPLED_MEMBERS * (variables.length - 1));
  let [exact, missing] = [0, 0];
  for (const k of scatteredIndices(SAMPLED_MEMBERS, variables.length)) {
    residual.weightsBetween(variables[k], variables).forEach((found, l) => {
      const ratio = found / (2 * weight * factors[k] * factors[l]);
      if (isClose(ratio, 1)) exact += share;
      else if (l !== k && ratio < 0.75) missing += share;
    });
  }
  return { exact, missing };
}
