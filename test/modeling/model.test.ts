import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Model, sum } from "../../src";
import { allStates } from "../support/problems";
import { refusal } from "../support/refusal";

function withBits(count) {
  const model = new Model();
  return { model, x: Array.from({ length: count }, (_, i) => model.binary(`x${i}`)) };
}

describe("variables", () => {
  it.each([
    [0, 200, 8],
    [-3, 4, 3],
    [5, 5, 0],
    [0, 1, 1],
    [-9, -1, 4],
  ])("an integer from %i to %i takes %i bits, which reach just those values", (min, max, bits) => {
    const model = new Model();
    model.integer("v", min, max);
    const { matrix, decode } = model.toQubo();
    const reached = new Set(Array.from(allStates(matrix.size), (state) => decode(state).values.v));
    expect(matrix.size).toBe(bits);
    expect([Math.min(...reached), Math.max(...reached), reached.size]).toEqual([
      min,
      max,
      max - min + 1,
    ]);
  });

  it("may have any name", () => {
    const model = new Model();
    const names = ["__proto__", "10", "2", "v#0", "constructor"];
    model.minimize(sum(names.map((name, k) => model.binary(name).times(k + 1))));
    model.integer("v", 0, 3);
    const values = Object.fromEntries([...names, "v"].map((name) => [name, 1]));
    expect(model.evaluate(values).objective).toBe(15);
    expect(Object.keys(model.evaluate(values).values)).toHaveLength(6);
    expect(new Set(model.toQubo().labels).size).toBe(7);
  });
});

describe("expressions", () => {
  it("have the same value in the model and in its QUBO", () => {
    const model = new Model();
    const [x, s, v] = [model.binary("x"), model.spin("s"), model.integer("v", -2, 3)];
    model.maximize(x.times(3).minus(s.times(v)).plus(v.minus(s).plus(0.5).squared()).plus(7));
    const { matrix, decode, sense } = model.toQubo();
    expect(sense).toBe("max");
    for (const state of allStates(matrix.size)) {
      const { values, objective } = decode(state);
      const expected = 3 * values.x - values.s * values.v + (values.v - values.s + 0.5) ** 2 + 7;
      expect([objective, matrix.energy(state)]).toEqual([expected, expected]);
    }
  });

  it("can be built term by term, to any depth", () => {
    const { model, x } = withBits(100);
    let total = sum([]);
    for (let k = 0; k < 200_000; k++) total = total.plus(x[k % 100]);
    expect(
      model
        .minimize(total)
        .toQubo()
        .matrix.energy(x.map(() => 1)),
    ).toBe(200_000);
  });
});

describe("constraints", () => {
  it.each([
    ["equal bounds", [1, 1, 1], { atLeast: 2, atMost: 2 }, 0],
    ["at most one", [1, 1, 1, 1], { atMost: 1 }, 0],
    ["one or two", [1, 1, 1, 1], { atLeast: 1, atMost: 2 }, 0],
    ["x implies y", [1, -1], { atMost: 0 }, 0],
    ["any needs y", [1, 1, 1, -3], { atMost: 0 }, 0],
    ["what always holds", [2, 3], { atMost: 9 }, 0],
    ["a common factor", [100, 100, 100, 100, 100], { atMost: 350 }, 1],
    ["a capacity", [3, 4, 5, 6, 7], { atMost: 15 }, 3],
  ])("%s: %j within %j takes %i slack bits", (_, weights, bounds, slackBits) => {
    const { model, x } = withBits(weights.length);
    model.constrain("c", sum(weights.map((weight, i) => x[i].times(weight))), bounds);
    expect(model.toQubo().slackBits).toBe(slackBits);
  });

  it("cost nothing where they hold, and at least their weight where they do not", () => {
    const weights = fc.array(fc.integer({ min: -6, max: 6 }), { minLength: 1, maxLength: 5 });
    const reach = fc.option(fc.nat(5), { nil: undefined, freq: 3 });
    const scale = fc.constantFrom(1, 0.1, 1 / 3, 1000);
    fc.assert(
      fc.property(
        weights,
        fc.nat(31),
        reach,
        reach,
        scale,
        (steps, code, below = 99, above = 99, unit) => {
          const { model, x } = withBits(steps.length);
          const levelAt = (bit) => steps.reduce((total, step, i) => total + step * bit(i), 0);
          const [low, high] = [-below, above].map((way) => way + levelAt((i) => (code >> i) & 1));
          const form = sum(steps.map((step, i) => x[i].times(step * unit)));
          model.constrain("c", form, { atLeast: low * unit, atMost: high * unit, penalty: 8 });
          const { matrix, decode } = model.toQubo();
          const least = new Map();
          for (const state of allStates(matrix.size)) {
            const level = levelAt((i) => state[i]);
            const holds = level >= low && level <= high;
            expect(decode(state).feasible).toBe(holds);
            const key = state.slice(0, steps.length).join("");
            least.set(key, {
              holds,
              cost: Math.min(least.get(key)?.cost ?? Infinity, matrix.energy(state)),
            });
          }
          for (const { holds, cost } of least.values())
            expect(holds ? cost === 0 : cost >= 8).toBe(true);
        },
      ),
    );
  });

  it("are reported by name and amount", () => {
    const { model, x } = withBits(2);
    model.constrain("light", x[0].times(5).plus(x[1]), { atMost: 2.5 });
    model.constrain("rounded", x[0].times(0.1).plus(x[1].times(0.2)), { atMost: 0.3 });
    model.constrain("huge", x[0].times(1e15).plus(x[1]), { equals: 1e15 });
    expect(model.evaluate({ x0: 1, x1: 1 })).toMatchObject({
      feasible: false,
      violations: [
        { name: "light", amount: 3.5 },
        { name: "huge", amount: 1 },
      ],
    });
  });
});

it.each([
  [({ model }) => model.binary("x0"), "INVALID_INPUT", /"x0"; expected a new one/],
  [({ model }) => model.binary(1), "INVALID_INPUT", /name is 1; expected a string/],
  [({ model }) => model.integer("v", 3, 2), "INVALID_INPUT", /greatest value of "v" is 2/],
  [({ model }) => model.oneOf("c", []), "INVALID_INPUT", /not empty/],
  [({ model }) => model.oneOf("c", ["a", "a"]), "INVALID_INPUT", /Option 1 of "c"/],
  [({ model }) => model.oneOf("c", ["a"]).is("b"), "INVALID_INPUT", /"b"; expected one of "a"/],
  [
    ({ x }) => new Array(1001).fill(x[0]).reduce((a, b) => a.times(b)),
    "LIMIT_EXCEEDED",
    /degree is 1001/,
  ],
  [({ x }) => x[0].times(Number.NaN), "INVALID_INPUT", /NaN/],
  [({ x }) => x[0] + x[1], "INVALID_INPUT", /plus, minus or times/],
  [({ x }) => new Model().minimize(x[0]), "INVALID_INPUT", /two different models/],
  [({ model, x }) => model.constrain("c", x[0], {}), "INVALID_OPTION", /no bound/],
  [
    ({ model, x }) => model.constrain("c", x[0], { max: 1 }),
    "INVALID_OPTION",
    /max is not an option/,
  ],
  [
    ({ model, x }) => model.constrain("c", x[0], { atLeast: 2, atMost: 1 }),
    "INVALID_OPTION",
    /at least 2/,
  ],
  [({ model }) => model.evaluate({ x0: 1 }), "INVALID_INPUT", /"x1"\] is undefined/],
  [({ model }) => model.evaluate({ x0: 1, x1: 0, y: 0 }), "INVALID_INPUT", /the name "y"/],
])("refuses %s", (misuse, code, message) => {
  expect(() => misuse(withBits(2))).toThrow(refusal(code, message));
});
