import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Model, QuboMatrix, solveQubo, sum } from "../../../src";
import { IntegerCode } from "../../../src/problem/integer-code";
import { costAt } from "../../../src/problem/program";
import { Points } from "../../../src/search/constrained/prepared-program";
import { recover } from "../../../src/search/recovery/recovery";
import { analyse } from "../../../src/search/structure";
import { Random } from "../../../src/support/random";
import { complete } from "../../../src/support/steps";
import { repeatablePart } from "../../support/workers";
import { KINDS } from "./kinds";
import { leastSquares, textbookQubo } from "./textbook";

const NONE = {
  oneHot: 0,
  cardinalities: 0,
  equalities: 0,
  inequalities: 0,
  slackVariables: 0,
  conflicts: 0,
  products: 0,
};
const range = (count) => [...Array(count).keys()];
const recoveryOf = (matrix) => complete(analyse(matrix.terms)).recovery;

describe.each(Object.entries(KINDS))("%s", (_, make) => {
  const matrixOf = (seed, factor) => {
    const { size, objective, rows, found } = make(new Random(seed));
    const weighted = rows.map((row) => ({ ...row, weight: factor * row.weight }));
    return { ...textbookQubo(size, objective, weighted, seed), size, rows, found };
  };

  it.each([1, 100, 1.37])("is found in any order, at %d times the weight", (factor) => {
    for (const seed of [1, 2, 3]) {
      const { matrix, found, rows } = matrixOf(seed, factor);
      const { oneHot, cardinalities, equalities, inequalities } = recoveryOf(matrix).found;
      expect(recoveryOf(matrix).found).toMatchObject(found);
      expect(oneHot + cardinalities + equalities + inequalities).toBe(rows.length);
    }
  });

  it("is solved with every row kept, and the matrix's own energy", async () => {
    const { matrix, placeOf, rows } = matrixOf(4, 1);
    const { solution, energy, stats } = await solveQubo(matrix, {
      seed: 1,
      maxEpochs: 6,
      threads: 1,
    });
    expect(energy).toBe(matrix.energy(solution));
    expect(stats.recovered).toEqual(recoveryOf(matrix).found);
    for (const { variables, factors, low = -Infinity, high = Infinity } of rows) {
      const total = variables.reduce(
        (sum, i, k) => sum + (factors?.[k] ?? 1) * solution[placeOf[i]],
        0,
      );
      expect(total).toBeGreaterThanOrEqual(low);
      expect(total).toBeLessThanOrEqual(high);
    }
    const { program, project, lift } = recoveryOf(matrix);
    const points = new Points(program);
    expect(points.candidateAt(points.valuesOf(project(solution))).violation).toBe(0);
    expect(matrix.energy(lift(project(solution)))).toBeLessThanOrEqual(energy + 1e-6);
  });
});

/** A polynomial of `size` bits, with Rosenberg's penalty on a helper for each pair that it needs. */
function reduced(size, terms, weight) {
  const helpers = new Map();
  const entries = [];
  const helperFor = (i, j) => {
    const key = `${[i, j].sort()}`;
    if (!helpers.has(key)) {
      const z = size + helpers.size;
      helpers.set(key, z);
      entries.push([z, z, 3 * weight], [i, z, -2 * weight], [j, z, -2 * weight], [i, j, weight]);
    }
    return helpers.get(key);
  };
  for (const [cost, ...factors] of terms) {
    while (factors.length > 2) factors.push(helperFor(factors.shift(), factors.shift()));
    entries.push([factors[0], factors.at(-1), cost]);
  }
  return { ...textbookQubo(size + helpers.size, entries, []), products: helpers.size };
}

it.each([3, 4, 6])(
  "finds the helpers of a polynomial of degree %i, and its minimum",
  async (degree) => {
    const random = new Random(degree);
    const terms = range(40).map(() => [
      random.below(19) - 9 || 1,
      ...random.shuffle(range(12)).slice(0, degree),
    ]);
    const { matrix, products } = reduced(12, terms, 200);
    const valueAt = (bits) =>
      terms.reduce(
        (sum, [cost, ...factors]) => sum + cost * factors.every((i) => (bits >> i) & 1),
        0,
      );
    const { energy, stats } = await solveQubo(matrix, { seed: 1, maxEpochs: 4, threads: 1 });
    expect(stats.recovered).toEqual({ ...NONE, products });
    expect(energy).toBe(Math.min(...range(2 ** 12).map(valueAt)));
  },
);

it("finds vertex covers and implications as conflicts", () => {
  const random = new Random(1);
  const edges = range(60).flatMap((i) =>
    range(i)
      .filter(() => random.below(4) === 0)
      .map((j) => [i, j]),
  );
  const cover = edges.flatMap(([i, j]) => [
    [i, i, -2],
    [j, j, -2],
    [i, j, 2],
  ]);
  const needs = edges
    .filter(([i, j]) => i >= 30 && j < 30)
    .flatMap(([i, j]) => [
      [i, i, 50],
      [i, j, -50],
    ]);
  for (const [penalties, cost, count] of [
    [cover, () => 1, edges.length],
    [needs, (i) => (i < 30 ? 9 + (i % 5) : -9 - (i % 7)), needs.length / 2],
  ]) {
    const { matrix } = textbookQubo(
      60,
      [...penalties, ...range(60).map((i) => [i, i, cost(i)])],
      [],
    );
    // Implications all attract, so presolve would leave nothing of that matrix.
    expect(complete(recover(matrix.terms)).recovery.found).toEqual({ ...NONE, conflicts: count });
  }
});

it("reads back the rows of toQubo, whose slack has no bit of weight 1", async () => {
  const random = new Random(2);
  const model = new Model();
  const items = range(40).map((i) => model.binary(`x${i}`));
  const total = () => sum(items.map((item) => item.times(1 + random.below(40))));
  model.maximize(total());
  for (const row of range(3)) model.constrain(`room${row}`, total(), { atMost: 300 });
  const { matrix, sense, slackBits } = model.toQubo();
  const options = { seed: 1, maxEpochs: 20, threads: 1 };
  const { energy, stats } = await solveQubo(matrix, { ...options, sense });
  expect(stats.recovered).toEqual({ ...NONE, inequalities: 3, slackVariables: slackBits });
  expect(energy).toBe((await model.solve(options)).objective);
});

it.each([40, 300])("splits %i numbers of six digits evenly", async (size) => {
  const random = new Random(size);
  const factors = range(size).map(() => 1 + random.below(1e6));
  const total = factors.reduce((a, b) => a + b);
  const entries = factors.flatMap((a, i) => [
    [i, i, 4 * a * (a - total)],
    ...range(i).map((j) => [i, j, 8 * a * factors[j]]),
  ]);
  const { matrix, placeOf } = textbookQubo(size, entries, []);
  const { solution } = await solveQubo(matrix, { seed: 1, maxEpochs: 4, threads: 1 });
  const half = factors.reduce((sum, a, i) => sum + a * solution[placeOf[i]], 0);
  expect(Math.abs(total - 2 * half)).toBeLessThanOrEqual(size > 100 ? 7 : 1);
});

it.each([
  ["noise", (random) => random.below(201) - 100],
  ["sparse noise", (random) => (random.below(40) === 0 ? random.below(201) - 100 : 0)],
  ["positive noise", (random, i, j) => (i === j ? -2000 : random.below(100))],
])("finds nothing in %s", async (_, weightOf) => {
  const random = new Random(1);
  const matrix = QuboMatrix.fromDense(
    range(200).map((i) => range(200).map((j) => (j < i ? 0 : weightOf(random, i, j)))),
  );
  expect((await solveQubo(matrix, { maxEpochs: 1 })).stats).not.toHaveProperty("recovered");
});

it("finds the hidden solution of 300 unknowns in 150 equations by relaxation, and no rule", async () => {
  const { matrix } = leastSquares(300, 150, 1);
  const { energy, stats } = await solveQubo(matrix, {
    seed: 1,
    threads: 1,
    maxEpochs: 30,
    targetEnergy: 0,
  });
  expect([energy, stats.methods.relaxation.improvements > 0, stats.recovered]).toEqual([
    0,
    true,
    undefined,
  ]);
});

it("gives the same answer on two threads, and after a checkpoint", async () => {
  const { size, objective, rows } = KINDS["agents with capacities"](new Random(1));
  const { matrix } = textbookQubo(size, objective, rows);
  const options = { seed: 1, maxEpochs: 12, keep: 3 };
  const saved = [];
  const onCheckpoint = (checkpoint) => saved.push(JSON.parse(JSON.stringify(checkpoint)));
  await solveQubo(matrix, { ...options, maxEpochs: 5, threads: 1, onCheckpoint });
  const [whole, ...others] = await Promise.all(
    [{ threads: 1 }, { threads: 2 }, { threads: 1, resume: saved.at(-1) }].map(async (more) =>
      repeatablePart(await solveQubo(matrix, { ...options, ...more })),
    ),
  );
  expect(others).toEqual([whole, whole]);
});

describe("whatever the weights", () => {
  const SIZE = 13;
  const listOf = (item) => fc.array(item, { minLength: SIZE, maxLength: SIZE });
  const row = fc.record({
    variables: fc.uniqueArray(fc.nat(SIZE - 1), { minLength: 6, maxLength: SIZE }),
    factors: listOf(fc.integer({ min: 1, max: 4 })),
    high: fc.integer({ min: 4, max: 12 }),
    weight: fc.constantFrom(1, 2, 5, 20, 500),
  });
  const problems = fc.record({
    costs: listOf(fc.integer({ min: -40, max: 10 })),
    rows: fc.array(row, { minLength: 4, maxLength: 5 }),
  });
  const matrixOf = ({ costs, rows }) =>
    textbookQubo(
      SIZE,
      costs.map((cost, i) => [i, i, cost]),
      rows.map((row) => ({ ...row, factors: row.factors.slice(0, row.variables.length) })),
    ).matrix;
  /** With the best slack, a row costs only what it is over. */
  const bruteForce = ({ costs, rows }) => {
    const totalOf = (bits, variables, factors) =>
      variables.reduce((sum, i, k) => sum + factors[k] * ((bits >> i) & 1), 0);
    const energyOf = (bits) =>
      rows.reduce(
        (sum, { variables, factors, high, weight }) =>
          sum + weight * Math.max(0, totalOf(bits, variables, factors) - high) ** 2,
        totalOf(bits, range(SIZE), costs),
      );
    return Math.min(...range(2 ** SIZE).map(energyOf));
  };

  it("the answer is the matrix's true minimum, even where that breaks a rule", async () => {
    let [recovered, broken] = [0, 0];
    await fc.assert(
      fc.asyncProperty(problems, async (problem) => {
        const matrix = matrixOf(problem);
        const { energy, solution, stats } = await solveQubo(matrix, { seed: 1, threads: 1 });
        expect(energy).toBe(bruteForce(problem));
        expect(energy).toBe(matrix.energy(solution));
        if (!stats.recovered) return;
        const { program, project } = recoveryOf(matrix);
        const points = new Points(program);
        recovered++;
        if (points.candidateAt(points.valuesOf(project(solution))).violation > 0) broken++;
      }),
      { numRuns: 60, seed: 1 },
    );
    expect(recovered).toBeGreaterThan(30);
    expect(broken).toBeGreaterThan(10);
  }, 120_000);

  it("the program's costs differ as the energies do, wherever its rows hold", () => {
    let compared = 0;
    fc.assert(
      fc.property(problems, (problem) => {
        const matrix = matrixOf(problem);
        const recovery = recoveryOf(matrix);
        if (!recovery || recovery.program.lower.length > SIZE) return;
        const points = new Points(recovery.program);
        const code = new IntegerCode(recovery.program);
        const gaps = range(2 ** code.bitCount)
          .map((bits) => code.decode(Uint8Array.from(range(code.bitCount), (i) => (bits >> i) & 1)))
          .filter((point) => points.candidateAt(point).violation === 0)
          .map((point) => matrix.energy(recovery.lift(point)) - costAt(recovery.program, point));
        for (const gap of gaps) expect(gap).toBeCloseTo(gaps[0], 6);
        compared += gaps.length;
      }),
      { numRuns: 20, seed: 1 },
    );
    expect(compared).toBeGreaterThan(500);
  });
});
