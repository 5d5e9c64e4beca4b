import { forEachNeighbour, weightBetween } from "../../problem/couplings";
import type { Terms } from "../../problem/terms";
import { TermsBuilder } from "../../problem/terms-builder";
import { scatteredIndices } from "../../support/random";
import { inSlices, type Steps } from "../../support/steps";
import { isClose } from "./numbers";

const SAMPLED_VARIABLES = 32;
/** With fewer helpers than this share of the variables, the matches are taken as coincidence. */
const LEAST_SHARE = 0.1;
const MOST_CANDIDATES = 64;
const MOST_PAIRS = 2e6;

/**
 * An auxiliary variable z, which Rosenberg's penalty `weight·(3z − 2xz − 2yz + xy)` makes equal to
 * a product xy.
 */
export interface Helper {
  readonly variable: number;
  readonly first: number;
  readonly second: number;
  readonly weight: number;
}

/** The variables that stand for products. Each comes after any that are its factors. */
export function* findHelpers(terms: Terms): Steps<Helper[]> {
  const { size, couplings } = terms;
  if (couplings.pairs > MOST_PAIRS) return [];
  const sampled = scatteredIndices(SAMPLED_VARIABLES, size).filter((i) => asHelper(terms, i));
  if (sampled.length < LEAST_SHARE * SAMPLED_VARIABLES) return [];
  const unordered = new Map<number, Helper>();
  const visit = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const helper = asHelper(terms, i);
      if (helper) unordered.set(i, helper);
    }
  };
  yield* inSlices(size, visit, Math.ceil(2 ** 15 / (1 + couplings.values.length / size)));
  const helpers: Helper[] = [];
  for (let known = -1; known < helpers.length; ) {
    known = helpers.length;
    for (const helper of unordered.values()) {
      if (unordered.has(helper.first) || unordered.has(helper.second)) continue;
      unordered.delete(helper.variable);
      helpers.push(helper);
    }
  }
  const byVariable = new Map(helpers.map((helper) => [helper.variable, helper]));
  const enforced = helpers.filter((helper) => outweighsObjective(terms, helper, byVariable));
  if (enforced.length < Math.max(LEAST_SHARE * size, helpers.length / 2)) return [];
  yield;
  return helpers.map((helper) => withExactWeight(terms, helper, byVariable));
}

type Helpers = ReadonlyMap<number, Helper>;

function outweighsObjective({ couplings }: Terms, helper: Helper, helpers: Helpers): boolean {
  const tied = new Set([helper.first, helper.second]);
  const heavy: number[] = [];
  forEachNeighbour(couplings, helper.variable, (j, weight) => {
    const { first = j, second = j } = helpers.get(j) ?? {};
    if (first === helper.variable || second === helper.variable) tied.add(j).add(first).add(second);
    if (Math.abs(weight) >= helper.weight) heavy.push(j);
  });
  return heavy.every((j) => tied.has(j));
}

/**
 * Any weight gives the same energy where z = xy, but only the true one leaves the objective's
 * squares intact. A second helper in the same square gives the objective's part of the couplings to
 * x and y.
 */
function withExactWeight({ couplings }: Terms, helper: Helper, helpers: Helpers): Helper {
  const { variable, first, second } = helper;
  const factors = [first, second];
  const others: number[] = [];
  forEachNeighbour(couplings, variable, (j) => {
    if (!factors.includes(j)) others.push(j);
  });
  for (const j of others.filter((other) => helpers.has(other)).slice(0, MOST_CANDIDATES)) {
    const partner = helpers.get(j) as Helper;
    const third = others.find((k) => k !== j && k !== partner.first && k !== partner.second);
    if (third === undefined || factors.includes(partner.first) || factors.includes(partner.second))
      continue;
    const ratio = weightBetween(couplings, variable, third) / weightBetween(couplings, j, third);
    const [weight, again] = factors.map(
      (i) => (ratio * weightBetween(couplings, j, i) - weightBetween(couplings, variable, i)) / 2,
    );
    if (isClose(weight, again) && isClose(weight, helper.weight, 0.5)) return { ...helper, weight };
  }
  return helper;
}

function asHelper({ linear, couplings }: Terms, variable: number): Helper | undefined {
  const cost = linear[variable];
  const candidates: [factor: number, attraction: number][] = [];
  let [strongest, degree] = [0, 0];
  if (cost <= 0) return undefined;
  forEachNeighbour(couplings, variable, (j, weight) => {
    degree++;
    strongest = Math.max(strongest, -weight);
    if (-weight > cost / 2) candidates.push([j, -weight]);
  });
  if (cost < 1.1 * strongest || candidates.length > MOST_CANDIDATES) return undefined;
  let [helper, most]: [Helper | undefined, number] = [undefined, 0];
  candidates.forEach(([first, firstAttraction], k) => {
    for (const [second, secondAttraction] of candidates.slice(0, k)) {
      const weight = (firstAttraction + secondAttraction) / 4;
      const repulsion = weightBetween(couplings, first, second);
      if (repulsion >= weight / 2 && repulsion > most)
        [helper, most] = [{ variable, first, second, weight }, repulsion];
    }
  });
  // The slack of x + y ≥ 1 has the same pattern, but with a stronger coupling of x and y.
  return degree === 2 && isClose(cost, 1.5 * strongest) && most >= strongest ? undefined : helper;
}

/** The QUBO less the helpers' penalties. It is the same wherever each helper equals its product. */
export function* withoutPenalties(terms: Terms, helpers: readonly Helper[]): Steps<Terms> {
  const builder = new TermsBuilder(terms.size);
  builder.addTerms(terms);
  for (const { variable, first, second, weight } of helpers) {
    builder.addLinear(variable, -3 * weight);
    builder.add(variable, first, 2 * weight);
    builder.add(variable, second, 2 * weight);
    builder.add(first, second, -weight);
  }
  return yield* builder.buildInSlices();
}
