// Models on which a tolerance, a rounding or a limit can lead to a false claim.
import { describe, expect, it } from "vitest";
import { Model, not, solveQubo, sum } from "../../src";
import { range } from "../support/models";
import { refusal } from "../support/refusal";

const solve = (model, options) => model.solve({ seed: 1, threads: 1, ...options });

describe("decimals", () => {
  it("hold under a condition", async () => {
    const model = new Model();
    const [x, b] = [model.integer("x", 0, 100_000), model.binary("b")];
    model.maximize(x.minus(b.times(1e6)));
    model.constrain("cap", x.times(0.1), { atMost: 0.3, when: not(b) });
    expect(await solve(model)).toMatchObject({ objective: 3, stopReason: "optimal" });
  });

  it("cancel exactly", async () => {
    const model = new Model();
    const b = model.binary("b");
    model.maximize(b);
    model.constrain("none", sum([b.times(0.1), b.times(0.2), b.times(-0.3)]), { atMost: 0 });
    expect(await solve(model)).toMatchObject({ objective: 1, stopReason: "optimal" });
    expect(model.evaluate({ b: 1 }).feasible).toBe(true);
  });

  it("cancel against a constant and a condition", async () => {
    const model = new Model();
    const [b, x] = [model.binary("b"), model.integer("x", -1000, 1000)];
    model.maximize(b.times(9).minus(x.times(3)));
    model.constrain("tight", b.times(-0.7).plus(7), { atMost: 6.3, when: b });
    expect(await solve(model)).toMatchObject({ objective: 3009, stopReason: "optimal" });
  });

  it("count beside a large term", async () => {
    const model = new Model();
    const [b, x] = [model.binary("b"), model.integer("x", -4, 0)];
    model.minimize(x);
    model.constrain("row", b.times(4e9).minus(x.times(0.003)), { equals: 4e9 });
    expect(await solve(model)).toMatchObject({ values: { b: 1, x: 0 }, stopReason: "optimal" });
    expect(model.evaluate({ b: 1, x: -1 }).violations).toEqual([{ name: "row", amount: 0.003 }]);
  });

  it("count beside a large term and a variable that is fixed", async () => {
    const model = new Model();
    const [b, x, y] = [model.binary("b"), model.integer("x", -4, -4), model.integer("y", -4, -4)];
    const terms = [b.times(2e12), x.times(1e6), y.times(-1), b.times(-0.000002)];
    model.maximize(b).constrain("row", sum(terms), { equals: -3_999_996 });
    expect(await solve(model)).toMatchObject({ objective: 0, stopReason: "optimal" });
  });

  it("are told from a third, which is allowed its rounding", () => {
    const holds = (third) => {
      const model = new Model();
      model.constrain("one", model.integer("x", 0, 3).times(third), { equals: 1 });
      return model.evaluate({ x: 3 }).feasible;
    };
    expect([1 / 3, 0.333333333333].map(holds)).toEqual([true, false]);
  });
});

it("whole numbers are exact past 2⁵³", async () => {
  const model = new Model();
  const [x, y] = ["x", "y"].map((name) => model.integer(name, 0, 100_000));
  const b = model.binary("b");
  model.maximize(x.plus(b));
  model.constrain("row", x.times(1e12).plus(b).minus(y.times(1e12)), { equals: 0 });
  expect(await solve(model)).toMatchObject({
    objective: 100_000,
    values: { b: 0 },
    stopReason: "optimal",
  });
  expect(model.evaluate({ x: 100_000, y: 100_000, b: 1 }).feasible).toBe(false);
});

describe("reals", () => {
  it.each([0, 1.7e9])("keep two jobs apart from the time %d", async (now) => {
    const model = new Model();
    const [a, b, end] = ["a", "b", "end"].map((name) => model.real(name, now, now + 86_400));
    const isAFirst = model.binary("a first");
    model.constrain("a then b", b.minus(a), { atLeast: 600, when: isAFirst });
    model.constrain("b then a", a.minus(b), { atLeast: 900, when: not(isAFirst) });
    model.constrain("a ends", end.minus(a), { atLeast: 600 });
    model.constrain("b ends", end.minus(b), { atLeast: 900 });
    const result = await solve(model.minimize(end));
    expect(result).toMatchObject({ objective: now + 1500, stopReason: "optimal" });
    const atOnce = { a: now, b: now + 599.999, end: now + 1500, "a first": 1 };
    expect(model.evaluate(atOnce).violations.map(({ name }) => name)).toEqual(["a then b"]);
  });

  it("may be off by the tolerance, in every use of the model", async () => {
    const model = new Model();
    const x = model.real("x", 0, 1);
    model.constrain("too much", x, { atLeast: 1.0005 });
    expect(model.evaluate({ x: 1 }).feasible).toBe(false);
    expect((await solve(model)).stopReason).toBe("infeasible");
    const tolerance = 1e-3;
    expect(model.evaluate({ x: 1 }, { tolerance }).feasible).toBe(true);
    expect(await solve(model, { tolerance })).toMatchObject({ feasible: true });
    const { matrix, decode } = model.toQubo({ tolerance, step: 0.25 });
    expect(decode((await solveQubo(matrix)).solution)).toMatchObject({ feasible: true });
  });

  it("are not called infeasible where only the tolerance lets the rows hold", async () => {
    const model = new Model();
    const [x, y] = ["x", "y"].map((name) => model.real(name, 0, 10));
    model.constrain("above", x.plus(y), { atLeast: 1.0000005 });
    model.constrain("below", x.plus(y), { atMost: 1 });
    expect(await solve(model.minimize(x))).toMatchObject({ feasible: true });
  });

  it.each([-1, NaN, "1e-6"])("refuse the tolerance %s", async (tolerance) => {
    const error = refusal("INVALID_OPTION", "options.tolerance");
    await expect(solve(new Model(), { tolerance })).rejects.toEqual(error);
  });
});

describe("unbounded", () => {
  it.each(["integer", "real"])("is not said of a big M on an %s", async (kind) => {
    const model = new Model();
    const [x, b] = [model[kind]("x", 0, Infinity), model.binary("b")];
    model.maximize(x).constrain("link", x.minus(b.times(1e8)), { atMost: 0 });
    expect(await solve(model)).toMatchObject({ objective: 1e8, stopReason: "optimal" });
  });

  it("is not said of a free variable with no cost", async () => {
    const model = new Model();
    const [a, b] = ["a", "b"].map((name) => model.real(name, -Infinity, Infinity));
    model.constrain("r0", a.times(-3), { atMost: 5 });
    model.constrain("r1", b.times(3).minus(a), { atMost: 8 });
    expect((await solve(model.minimize(a.times(0.5)))).objective).toBeCloseTo(-5 / 6, 6);
  });

  it("names a variable of the ray", async () => {
    const model = new Model();
    const [idle, x, y] = ["idle", "x", "y"].map((name) => model.integer(name, 0, Infinity));
    model.constrain("far", idle, { atLeast: 1e9 });
    model.constrain("ratio", x.times(2).minus(y.times(3)), { equals: 1 });
    await expect(solve(model.maximize(x))).rejects.toEqual(
      refusal("INVALID_INPUT", /unbounded.*"x" rises/),
    );
  });

  it("takes the largest safe integer as no bound", async () => {
    const model = new Model();
    const x = model.integer("x", 0, Number.MAX_SAFE_INTEGER);
    model.minimize(x).constrain("least", x, { atLeast: 7 });
    expect(await solve(model)).toMatchObject({ objective: 7, stopReason: "optimal" });
  });
});

describe("infeasible", () => {
  it("names a row with no variables", async () => {
    const model = new Model().constrain("empty", sum([]), { atLeast: 1 });
    expect(await solve(model)).toMatchObject({ stopReason: "infeasible", conflict: ["empty"] });
  });

  it("breaks only rows of the contradictions, and then lowers the cost", async () => {
    const build = (isPossible) => {
      const model = new Model();
      const works = range(8).map((p) => range(10).map((day) => model.binary(`${p} on ${day}`)));
      for (const [p, days] of works.entries())
        model.constrain(`load ${p}`, sum(days), { atLeast: 4, atMost: 6 });
      for (const day of range(10)) {
        const need = day % 5 > 0 ? 3 : isPossible ? 8 : 9;
        model.constrain(`cover ${day}`, sum(works.map((days) => days[day])), { equals: need });
      }
      return model.minimize(sum(works.flat().map((shift, k) => shift.times((7 * k) % 11))));
    };
    expect(await solve(build(false))).toMatchObject({
      stopReason: "infeasible",
      violations: [
        { name: "cover 0", amount: 1 },
        { name: "cover 5", amount: 1 },
      ],
      objective: (await solve(build(true))).objective,
    });
  });
});

describe("a QUBO that rounds", () => {
  const build = (spareBits) => {
    const model = new Model();
    const [a, b] = [model.binary("a"), model.binary("b")];
    for (const k of range(spareBits)) model.binary(`spare ${k}`);
    return { model: model.maximize(b), a, b };
  };

  it("keeps a small decimal beside a large term", async () => {
    const { model, a, b } = build(0);
    model.constrain("row", a.times(5e6).plus(b.times(0.003)), { equals: 5e6 });
    const { matrix, sense, decode, warnings } = model.toQubo();
    const answer = decode((await solveQubo(matrix, { sense })).solution);
    expect({ ...answer, warnings }).toMatchObject({ values: { a: 1, b: 0 }, warnings: [] });
  });

  it("warns of a cost that the penalties would swallow", () => {
    const { model, a, b } = build(20);
    const x = model.integer("x", 0, 1000);
    model.minimize(sum([a.times(-3e9 * Math.PI), x.times(-5e-6)]));
    model.constrain("row", x.plus(b.times(2)), { atMost: 700 });
    expect(model.toQubo().warnings[0]).toContain("more digits");
  });

  it("warns of numbers with no common unit, by the row's name", () => {
    const { model, a, b } = build(20);
    model.constrain("row", a.times(Math.PI).plus(b.times(Math.E)), { equals: Math.PI });
    expect(model.toQubo().warnings[0]).toContain('"row"');
  });
});

describe("an expression that is used twice is compiled once", () => {
  const interest = (model) => {
    let balance = model.integer("deposit", 0, 100).plus(0);
    for (const _ of range(60)) balance = balance.plus(balance.times(0.05));
    return balance;
  };

  it("in the objective, and in a checkpoint's fingerprint", async () => {
    const model = new Model();
    const result = await solve(model.maximize(interest(model)), { onCheckpoint() {} });
    expect(result.objective).toBeCloseTo(100 * 1.05 ** 60, 8);
  });

  it("in a constraint", async () => {
    const model = new Model();
    model.constrain("saved", interest(model), { atLeast: 1000 });
    model.minimize(model.variables.get("deposit"));
    expect(await solve(model)).toMatchObject({ objective: Math.ceil(1000 / 1.05 ** 60) });
  });
});
