import fc from "fast-check";
import { expect, it } from "vitest";
import { Model, sum } from "../../src";
import { writeProblem } from "../../src/formats";
import { borrowArenaForProgram } from "../../src/kernel/program-image";
import { Columns } from "../../src/modeling/columns";
import { toProgram } from "../../src/modeling/to-program";
import { prepareProgram } from "../../src/search/constrained/prepared-program";
import { presolve } from "../../src/search/constrained/presolve/presolve";
import { taskStepsFor } from "../../src/search/tasks";
import { complete } from "../../src/support/steps";
import { allEvaluations, range } from "../support/models";
import { uniformStream } from "../support/problems";

const RUNS = Number(process.env.PROOF_RUNS ?? 300);
const small = (limit) => fc.integer({ min: -limit, max: limit });
const sparse = fc.oneof(fc.constant(0), small(1), small(9));
const MOST_ATOMS = 24;
const weights = fc.array(sparse, { minLength: MOST_ATOMS, maxLength: MOST_ATOMS });
const products = (most) =>
  fc.array(fc.tuple(fc.nat(MOST_ATOMS), fc.nat(MOST_ATOMS), small(4)), { maxLength: most });

/** Models of at most a few thousand points, with every kind of variable and of number. */
function models(mostProducts) {
  const variable = fc.oneof(
    { weight: 5, arbitrary: fc.constant((model, name) => [model.binary(name)]) },
    fc.constant((model, name) => [model.spin(name)]),
    fc.tuple(small(3), fc.nat(3)).map(([min, span]) => (model, name) => [
      model.integer(name, min, min + span),
    ]),
    fc.constant((model, name) => {
      const choice = model.oneOf(name, [0, 1, 2]);
      return choice.options.map((option) => choice.is(option));
    }),
  );
  const expression = fc.tuple(
    weights,
    products(mostProducts),
    fc.constantFrom(1, 1, 1, 0.1, 1 / 3, 1000, "uneven"),
  );
  const rule = fc.tuple(
    expression,
    fc.constantFrom("equals", "atMost", "atMost", "atLeast", "atLeast"),
    small(6),
  );
  return fc
    .tuple(
      fc.array(variable, { minLength: 1, maxLength: 8, size: "max" }),
      expression,
      fc.array(rule, { maxLength: 4 }),
      fc.boolean(),
    )
    .map(([variables, objective, rules, isMax]) => {
      const model = new Model();
      const x = variables.flatMap((add, k) => add(model, `x${k}`));
      const build = ([linear, pairs, scale]) =>
        sum([
          ...x.map((atom, j) =>
            atom.times(linear[j] * (scale === "uneven" ? Math.sqrt(j + 2) : 1)),
          ),
          ...pairs.map(([i, j, weight]) => x[i % x.length].times(x[j % x.length]).times(weight)),
        ]).times(scale === "uneven" ? 1 : scale);
      model[isMax ? "maximize" : "minimize"](build(objective));
      for (const [k, [body, kind, bound]] of rules.entries()) {
        model.constrain(`c${k}`, build(body), {
          [kind]: bound * (body[2] === "uneven" ? 1 : body[2]),
        });
      }
      return Object.assign(model, {
        [fc.toStringMethod]: () => [...writeProblem({ model }, "lp")].join(""),
      });
    });
}

/** The feasible points' objectives, best first. */
function objectivesOf(model) {
  const sign = model.sense === "max" ? -1 : 1;
  return allEvaluations(model)
    .flatMap(({ feasible, objective }) => (feasible ? [objective] : []))
    .sort((a, b) => sign * (a - b));
}

const near = (value) => expect.closeTo(value, 6);

it("proves what brute force finds, and lists the runners-up", { timeout: 0 }, async () => {
  const property = fc.asyncProperty(models(3), fc.constantFrom(1, 1, 4), async (model, keep) => {
    const objectives = objectivesOf(model);
    const result = await model.solve({ seed: 1, keep, maxEpochs: 2 });
    expect(result.feasible).toBe(objectives.length > 0);
    expect(model.evaluate(result.values).violations).toEqual(result.violations);
    expect(result.stopReason).toBe(result.feasible ? "optimal" : "infeasible");
    if (!result.feasible) return;
    expect(result.solutions.map(({ objective }) => objective)).toEqual(
      objectives.slice(0, keep).map(near),
    );
  });
  await fc.assert(property, { numRuns: RUNS });
});

/** What a task makes of a model, which `solve` would have enumerated instead. */
function runTask(model, method, plan) {
  const { definition } = model;
  const presolved = complete(
    presolve(complete(toProgram(definition, new Columns(definition))), false),
  );
  if (!presolved) return { bound: Infinity, violation: 1 };
  const { program } = presolved;
  const arena = borrowArenaForProgram(program);
  const outcome = complete(
    taskStepsFor(arena, complete(prepareProgram(arena, program)))({ method, plan }),
  );
  arena.release();
  expect(outcome.solution).toHaveLength(program.lower.length);
  return outcome;
}

const TREE = {
  work: 1e9,
  workPerTree: 1e9,
  relaxationWork: 1e9,
  seed: 1,
};

it.each([
  ["branch and bound", 0, "branch-and-bound", TREE],
  ["growing cores", 0, "core", TREE],
  ["backtracking", 3, "backtracking", { work: 1e9 }],
])("%s proves what brute force finds", { timeout: 0 }, (_, mostProducts, method, plan) => {
  const property = fc.property(models(mostProducts), (model) => {
    const [optimum] = objectivesOf(model);
    const { bound, violation, energy } = runTask(model, method, plan);
    expect([bound, violation > 0]).toEqual([violation ? Infinity : energy, optimum === undefined]);
    if (!violation) expect(model.sense === "max" ? -energy : energy).toEqual(near(optimum));
  });
  fc.assert(property, { numRuns: RUNS });
});

it("branch and bound agrees with backtracking where it needs cuts and a tree", {
  timeout: 0,
}, () => {
  const row = fc.array(fc.integer({ min: -20, max: 60 }), { minLength: 18, maxLength: 18 });
  const property = fc.property(
    row,
    fc.array(row, { minLength: 2, maxLength: 5 }),
    fc.boolean(),
    (gains, rows, hasEquality) => {
      const model = new Model();
      const x = range(18).map((j) => model.integer(`x${j}`, 0, j < 2 ? 3 : 1));
      const total = (factors) => sum(x.map((variable, j) => variable.times(factors[j])));
      model.maximize(total(gains));
      for (const [k, loads] of rows.entries()) {
        const bound = Math.floor(loads.reduce((a, b) => a + b) / 2);
        model.constrain(`c${k}`, total(loads), {
          [k === 0 && hasEquality ? "equals" : "atMost"]: bound,
        });
      }
      const tree = runTask(model, "branch-and-bound", TREE);
      const plain = runTask(model, "backtracking", { work: 1e10 });
      expect(plain.bound).toBe(plain.violation ? Infinity : plain.energy);
      expect(tree.bound).toBe(plain.bound);
    },
  );
  fc.assert(property, { numRuns: RUNS / 2 });
});

it("the search for conflicts finds the heaviest independent set", () => {
  const edges = fc.array(fc.tuple(fc.nat(11), fc.nat(11)), { minLength: 15, maxLength: 40 });
  const gains = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 12, maxLength: 12 });
  const property = fc.property(edges, gains, (pairs, gain) => {
    const model = new Model();
    const x = range(12).map((j) => model.binary(`x${j}`));
    // Every other variable stands for its complement, as in a vertex cover.
    const taken = x.map((bit, j) => (j % 2 ? bit : bit.times(-1).plus(1)));
    model.maximize(sum(taken.map((bit, j) => bit.times(gain[j]))));
    const ring = range(12).map((j) => [j, (j + 1) % 12]);
    for (const [k, [i, j]] of [...ring, ...pairs].entries()) {
      if (i !== j) model.constrain(`e${k}`, taken[i].plus(taken[j]), { atMost: 1 });
    }
    expect(runTask(model, "conflicts", { work: 1e6, seed: 1 })).toMatchObject({
      violation: 0,
      energy: -objectivesOf(model)[0],
    });
  });
  fc.assert(property, { numRuns: 20, seed: 1 });
});

it("meets a market split that was planted, and so proves it optimal", async () => {
  const next = uniformStream(5);
  const model = new Model();
  const x = range(34).map((j) => model.binary(`x${j}`));
  const slacks = range(5).map((row) => {
    const needs = x.map(() => Math.floor(100 * next()));
    const equals = needs.reduce((total, need, j) => total + (j % 2) * need, 0);
    const slack = model.integer(`s${row}`, 0, Infinity);
    model.constrain(`c${row}`, sum(x.map((bit, j) => bit.times(needs[j]))).plus(slack), { equals });
    return slack;
  });
  expect(await model.minimize(sum(slacks)).solve({ seed: 1, maxEpochs: 20 })).toMatchObject({
    objective: 0,
    stopReason: "optimal",
  });
});
