// Random mixtures of all operations, against brute force.
import { describe, expect, it } from "vitest";
import { solveQubo } from "../../src";
import { readProblem, writeProblem } from "../../src/formats";
import { withClaimedBound } from "../support/claimed-bounds";
import { bestObjectives, pointsOf, randomModel } from "../support/random-expressions";

/** `MIXTURES=2000` tries that many models in each test. */
const seeds = (count) =>
  Array.from(
    { length: Number(process.env.MIXTURES ?? count) },
    (_, k) => k + Number(process.env.FIRST_MIXTURE ?? 1),
  );
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 7));
const namesOf = (violations) => violations.map(({ name }) => name).sort();
const ENCODABLE = { unencodable: false };

it("evaluates as plain JavaScript does", () => {
  for (const seed of seeds(150)) {
    const problem = randomModel(seed);
    const { model, handles } = problem.build();
    const stride = Math.ceil(problem.points.length / 12);
    for (const point of problem.points.filter((_, k) => k % stride === seed % stride)) {
      const [found, expected] = [model.evaluate(point), problem.judge(point)];
      const where = `${problem.text}\nat ${JSON.stringify(point)}`;
      expect(found.objectives, where).toEqual(near(expected.objectives));
      expect(namesOf(found.violations), where).toEqual(expected.broken.sort());
      // With other handles the formula is built anew, so the model does not know its calls.
      const [formula] = problem.objectives;
      for (const own of [handles, { ...handles }])
        expect(found.get(formula.build(own)), where).toBeCloseTo(formula.at(point), 7);
    }
  }
});

describe("a solve", () => {
  it.each([
    ["what can be written as rows", { ...ENCODABLE, lists: false }, 0],
    ["anything", {}, 1e6],
  ])("of %s finds the optimum, and claims nothing false", async (_, features, offset) => {
    const reasons = { optimal: 0, infeasible: 0 };
    const all = seeds(80);
    for (const seed of all) {
      const problem = randomModel(seed + offset, features);
      const { text, options, rules } = problem;
      const result = await withClaimedBound(() =>
        problem.build().model.solve({ ...options, seed, threads: 1, maxEpochs: 20 }),
      );
      const best = bestObjectives(problem, options);
      const judged = problem.judge(result.values, options.relax);
      reasons[result.stopReason]++;
      expect(result.values, text).toMatchObject(options.fix ?? {});
      expect(result.objectives, text).toEqual(near(judged.objectives));
      expect(namesOf(result.violations), text).toEqual(judged.broken.sort());
      expect(result.feasible, text).toBe(best !== undefined);
      expect(result.stopReason, text).not.toBe(best ? "infeasible" : "optimal");
      if (best) expect(result.objectives, text).toEqual(near(best));
      const sign = problem.build().model.definition.sense === "max" ? -1 : 1;
      if (best) expect(result.leastCost, text).toBeLessThanOrEqual(sign * best[0] + 1e-9);
      if (!result.conflict) continue;
      const breaksOne = (point) =>
        problem.judge(point).broken.some((name) => result.conflict.includes(name));
      expect(pointsOf(problem, options).every(breaksOne), `${text}\n${result.conflict}`).toBe(true);
      const names = rules.filter(({ weight }) => !weight).map(({ name }) => name);
      for (const name of result.conflict)
        expect(names.includes(name) || /^t\d\.end ≤/.test(name), `${text}\n${name}`).toBe(true);
    }
    expect(reasons.optimal + reasons.infeasible).toBeGreaterThan(0.9 * all.length);
    expect(reasons.infeasible).toBeGreaterThan(0.1 * all.length);
  });
});

it("gives a QUBO with the model's optimum", async () => {
  let checked = 0;
  for (const seed of seeds(250)) {
    const problem = randomModel(seed, { ...ENCODABLE, mostPoints: 40, depth: 1 + (seed % 2) });
    const best = bestObjectives(problem);
    const { matrix, sense, labels, warnings, decode } = problem.build().model.toQubo();
    expect(new Set(labels).size).toBe(matrix.size);
    if (!best || matrix.size > 22) continue;
    const { solution, energy, stopReason } = await solveQubo(matrix, { sense, seed, threads: 1 });
    expect({ stopReason, warnings }, problem.text).toEqual({ stopReason: "optimal", warnings: [] });
    expect(decode(solution), problem.text).toMatchObject({
      feasible: true,
      objectives: near(best),
    });
    if (best.length === 1) expect(energy, problem.text).toBeCloseTo(best[0], 6);
    checked++;
  }
  expect(checked).toBeGreaterThan(60);
});

it.each(["lp", "mps"])("writes %s files with the model's optimum", async (format) => {
  for (const seed of seeds(40)) {
    const features = { ...ENCODABLE, priorities: false, products: false };
    const problem = randomModel(seed + format.length * 1e5, features);
    const best = bestObjectives(problem);
    const text = writeProblem({ model: problem.build().model }, format).text();
    const { model } = await readProblem(text, { format });
    const result = await model.solve({ seed, threads: 1, maxEpochs: 20 });
    expect(result.feasible, problem.text).toBe(best !== undefined);
    if (best) expect(result.objective, problem.text).toBeCloseTo(best[0], 6);
  }
});
