// Models as plain data, so that a test can solve them without the library.
// A term is { factor, of: [variable, ...] }, and a row is { terms, low, high, when, weight }.
import { Model, not, sum } from "../../src";
import { exactValue } from "./exact-optimum";
import { Fraction } from "./fraction";
import { range } from "./models";
import { uniformStream } from "./problems";

const SMALL = { variables: [2, 5], rows: [1, 4], terms: [1, 4], degree: 1, exponents: [0] };
const LARGE = { ...SMALL, variables: [16, 30], rows: [5, 16], terms: [3, 8] };

/** A `free` variable comes last, is never in a product, and has too many values to try. */
export const SMALL_KINDS = {
  whole: { ...SMALL, logic: true },
  products: { ...SMALL, logic: true, degree: 3 },
  prices: { ...SMALL, logic: true, degree: 2, exponents: [-2, -1, 0] },
  magnitudes: { ...SMALL, exponents: [-6, -3, 0, 3, 9, 12] },
  "far from zero": { ...SMALL, logic: true, origins: [-1e6, 1.7e9] },
  "a wide integer": { ...SMALL, logic: true, exponents: [-2, 0], free: "integer" },
  "a real": { ...SMALL, logic: true, exponents: [-3, -1, 0, 3], free: "real" },
  "a real far from zero": { ...SMALL, logic: true, free: "real", origins: [1.7e9] },
  "a big M": { ...SMALL, logic: true, free: "real", bigM: true },
};

export const LARGE_KINDS = {
  "many whole": LARGE,
  "many prices": { ...LARGE, exponents: [-2, -1, 0] },
  "many and a big M": { ...LARGE, free: "real", bigM: true },
};

export function drawing(seed) {
  const next = uniformStream(seed);
  const between = (least, most) => least + Math.floor(next() * (most - least + 1));
  const oneOf = (list) => list[between(0, list.length - 1)];
  return {
    between,
    oneOf,
    chance: (share) => next() < share,
    shuffled: (list) =>
      list
        .map((item) => ({ item, key: next() }))
        .sort((a, b) => a.key - b.key)
        .map(({ item }) => item),
  };
}

/** Most rows hold, many of them tightly, at one point that is drawn first. */
export function randomCase(kind, seed) {
  const { between, oneOf, chance } = drawing(seed);
  const origin = () => (kind.origins && chance(0.6) ? oneOf(kind.origins) : 0);
  const variables = range(between(...kind.variables)).map((j) => {
    if (j === 0 || chance(0.4)) return { kind: "binary", min: 0, max: 1 };
    const min = origin() + between(-4, 2);
    return { kind: "integer", min, max: min + between(0, 4) };
  });
  const discrete = variables.length;
  const planted = variables.map(({ min, max }) => between(min, max));
  if (kind.free) {
    const reach = oneOf(kind.free === "real" && !kind.bigM ? [2, 1000] : [1e3, 1e6, 1e9]);
    const min = origin() + oneOf([0, -reach]);
    variables.push({ kind: kind.free, min, max: min + 2 * reach, isFree: true });
    planted.push(min + oneOf([0, reach]) + between(0, 2));
  }
  const factor = () => Number(`${oneOf([-1, 1]) * between(1, 9)}e${oneOf(kind.exponents)}`);
  const term = () => ({
    factor: factor(),
    of: kind.free
      ? [between(0, discrete)]
      : range(between(1, kind.degree)).map(() => between(0, discrete - 1)),
  });
  const terms = (count) => [
    ...range(count).map(term),
    ...(chance(0.2) ? [{ factor: factor(), of: [] }] : []),
  ];
  const binaries = range(discrete).filter((j) => variables[j].kind === "binary");
  const rows = range(between(...kind.rows)).map(() => {
    const row = { terms: terms(between(...kind.terms)), low: -Infinity, high: Infinity };
    const miss = chance(0.6 / kind.rows[1]) ? Fraction.of(factor()) : Fraction.of(0);
    const value = exactValue(row.terms, planted.map(Fraction.of)).plus(miss);
    const bound = (room) => decimal(value.plus(Fraction.of(room)).toNumber());
    const sides = oneOf(["low", "high", "low high"]);
    if (sides.includes("low")) row.low = bound(-oneOf([0, 0, 1, 3]));
    if (sides.includes("high")) row.high = bound(oneOf([0, 0, 1, 3]));
    if (kind.logic && chance(0.3)) row.when = { variable: oneOf(binaries), value: between(0, 1) };
    if (kind.logic && chance(0.2)) row.weight = oneOf([0.5, 1, 6]);
    return row;
  });
  if (kind.bigM) {
    const link = { factor: -oneOf([1e6, 1e8, 1e9]), of: [oneOf(binaries)] };
    rows.push({ terms: [{ factor: 1, of: [discrete] }, link], low: -Infinity, high: 0 });
  }
  const objective = terms(between(1, variables.length + 1));
  return { variables, rows, objective, sense: oneOf(["min", "max"]) };
}

/** A number with more digits would count as rounded. */
export function decimal(number) {
  return Number(number.toPrecision(15)) + 0;
}

/** With `shifts`, the model's variable j is the case's plus `shifts[j]`. `order` is that of declaring. */
export function modelOf({ variables, rows, objective, sense }, { shifts = [], order } = {}) {
  const model = new Model();
  const x = [];
  for (const j of order ?? variables.keys()) {
    const { kind, min, max } = variables[j];
    const shift = shifts[j] ?? 0;
    x[j] =
      kind === "binary" ? model.binary(`x${j}`) : model[kind](`x${j}`, min + shift, max + shift);
    if (shift) x[j] = x[j].minus(shift);
  }
  const total = (terms) =>
    sum(terms.map(({ factor, of }) => of.reduce((product, j) => x[j].times(product), factor)));
  for (const [i, { terms, low, high, when, weight }] of rows.entries()) {
    model.constrain(`r${i}`, total(terms), {
      atLeast: low > -Infinity ? low : undefined,
      atMost: high < Infinity ? high : undefined,
      when: when && (when.value ? x[when.variable] : not(x[when.variable])),
      weight,
    });
  }
  return sense === "max" ? model.maximize(total(objective)) : model.minimize(total(objective));
}
