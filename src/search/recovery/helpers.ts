import { forEachNeighbour, weightBetween } from "../../problem/couplings";
import type { Terms } from "../../problem/terms";
import { TermsBuilder } from "../../problem/terms-builder";
import { scatteredIndices } from "../../support/random";
import { inSlices, type Steps } from "../../support/steps";
import { isClose } from "./numbers";

const SAMPLED_VARIABLES = 32;
/** With fewer helpers than this share of the variables, the pattern is there by chance. */
const LEAST_SHARE = 0.1;
const MOST_CANDIDATES = 64;
const MOST_PAIRS = 2e6;

/** A variable z that Rosenberg's penalty, `weight·(3z − 2xz − 2yz + xy)`, ties to a product xy. */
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
  const waiting = new Map<number, Helper>();
  const visit = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const helper = asHelper(terms, i);
      if (helper) waiting.set(i, helper);
    }
  };
  yield* inSlices(size, visit, Math.ceil(2 ** 15 / (1 + couplings.values.length / size)));
  const helpers: Helper[] = [];
  for (let known = -1; known < helpers.length; ) {
    known = helpers.length;
    for (const helper of waiting.values()) {
      if (waiting.has(helper.first) || waiting.has(helper.second)) continue;
      waiting.delete(helper.variable);
      helpers.push(helper);
    }
  }
  const byVariable = new Map(helpers.map((helper) => [helper.variable, helper]));
  const firm = helpers.filter((helper) => outweighsObjective(terms, helper, byVariable));
  if (firm.length < Math.max(LEAST_SHARE * size, helpers.length / 2)) return [];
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
 * Any weight gives the same energies, but only the true one leaves the objective's squares whole. A
 * helper in the same square shows what the objective adds to the couplings with the factors.
 */
function withExactWeight({ couplings }: Terms, helper: Helper, helpers: Helpers): Helper {
  const { variable, first, second } = helper;
  const factors = [first, second];
  const others: number[] = [];
  forEachNeighbour(couplings, variable, (j) => {
    if (!factors.includes(j)) others.push(j);
  });
  for (const j of others.filter((other) => helpers.has(other)).slice(0, MOST_CANDIDATES)) {
    const twin = helpers.get(j) as Helper;
    const third = others.find((k) => k !== j && k !== twin.first && k !== twin.second);
    if (third === undefined || factors.includes(twin.first) || factors.includes(twin.second))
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
  const candidates: [factor: number, pull: number][] = [];
  let [strongest, degree] = [0, 0];
  if (cost <= 0) return undefined;
  forEachNeighbour(couplings, variable, (j, weight) => {
    degree++;
    strongest = Math.max(strongest, -weight);
    if (-weight > cost / 2) candidates.push([j, -weight]);
  });
  if (cost < 1.1 * strongest || candidates.length > MOST_CANDIDATES) return undefined;
  let [helper, most]: [Helper | undefined, number] = [undefined, 0];
  candidates.forEach(([first, firstPull], k) => {
    for (const [second, secondPull] of candidates.slice(0, k)) {
      const weight = (firstPull + secondPull) / 4;
      const push = weightBetween(couplings, first, second);
      if (push >= weight / 2 && push > most)
        [helper, most] = [{ variable, first, second, weight }, push];
    }
  });
  // The slack of x + y ≥ 1 looks much the same, but for a stronger push.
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
