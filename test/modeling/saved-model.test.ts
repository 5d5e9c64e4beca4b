import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { abs, Model, max, sum } from "../../src";
import { assignmentModel, range } from "../support/models";
import { modelOf, randomCase, SMALL_KINDS } from "../support/random-cases";
import { randomModel } from "../support/random-expressions";
import { refusal } from "../support/refusal";
import { copyOf, fingerprintOf, modelOfEverything } from "../support/saved-models";

const TEXT = readFileSync(new URL("saved-model-v1.json", import.meta.url), "utf8");
const PLAN = {
  ...{ open: 0, side: -1, x: 4, y: 2, flow: 1, size: "M", other: 7 },
  ...{ tour: [9, 4, 2], "vans[0]": [3, 1], "vans[1]": [2] },
  ...{ "cut.start": 16, "glue.start": 17, "glue.isPresent": 1, "spare.start": 0 },
};
const amounts = (violations) => Object.fromEntries(violations.map((one) => [one.name, one.amount]));

const extentsOf = ({ definition }) =>
  JSON.stringify(definition.derived.map(({ extent }) => extent));

function expectSameModel(model) {
  const text = JSON.stringify(model);
  const copy = Model.fromJSON(JSON.parse(text));
  expect(JSON.stringify(copy)).toBe(text);
  expect(fingerprintOf(copy)).toBe(fingerprintOf(model));
  return copy;
}

// Never make this file again: it stands for those that users have kept.
describe("a model saved in version 1", () => {
  const model = Model.fromJSON(JSON.parse(TEXT));

  it("has its values", () => {
    const found = model.evaluate(PLAN);
    expect(found.objectives).toEqual([-26, 12, 33, 2 ** 41, 10]);
    expect(amounts(found.softViolations)).toEqual({ near: 1 });
    expect(amounts(found.violations)).toEqual({
      ...{ "cut.end ≤ 20": 1, row: 6, closed: 7.3, logic: 1, set: 1, apart: 1, bench: 5, crew: 4 },
      ...{ "vans[0] load": 1, "vans[0] late": 4 },
    });
    expect([...model.intervals.values()].map(({ end }) => found.get(end))).toEqual([21, 21, 4]);
  });

  it("has its conditions and its guard", () => {
    const changes = { open: 1, x: -1, y: 0, flow: 2, "glue.isPresent": 0, "vans[0]": [] };
    expect(amounts(model.evaluate({ ...PLAN, ...changes }).violations)).toEqual({
      decimals: expect.closeTo(0.3),
      cubic: 1,
      "the divisor y ≠ 0": 1,
    });
  });

  it("has its bounds, sense, penalty and fingerprint", () => {
    const { sense, mayProve, constraints } = model.definition;
    expect([sense, mayProve, constraints.rows.penalty[2]]).toEqual(["max", false, 9]);
    expect(model.variables.get("flow")).toMatchObject({ min: -Infinity, max: Infinity });
    expect(model.variables.get("glue.start")).toMatchObject({ min: 1, max: Infinity });
    expect(fingerprintOf(model)).toBe("model-52-07709d5c7c8e0412");
  });
});

it("opens the example of the manual", () => {
  const manual = readFileSync(new URL("../../docs/saved-models.md", import.meta.url), "utf8");
  const model = Model.fromJSON(JSON.parse(/```json\n(.*?)```/s.exec(manual)[1]));
  expect(model.evaluate({ x: 4 })).toMatchObject({ objective: 3, violations: [{ name: "small" }] });
});

describe("a copy", () => {
  it("has every feature, and saving leaves the original as it was", () => {
    const model = modelOfEverything();
    const before = fingerprintOf(model);
    const copy = expectSameModel(model);
    expect(fingerprintOf(model)).toBe(before);
    expect(JSON.stringify(copy.evaluate(PLAN))).toBe(JSON.stringify(model.evaluate(PLAN)));
    expect(model.toJSON()).toEqual(JSON.parse(JSON.stringify(model)));
  });

  it.each(Object.keys(SMALL_KINDS))("is the same for random models: %s", (kind) => {
    for (const seed of range(25)) expectSameModel(modelOf(randomCase(SMALL_KINDS[kind], seed)));
  });

  it("is the same for random mixtures of everything", () => {
    for (const seed of range(300)) {
      const { build, points } = randomModel(seed);
      const { model } = build();
      const copy = expectSameModel(model);
      expect(extentsOf(copy), `seed ${seed}`).toEqual(extentsOf(model));
      for (const point of points.filter((_, k) => k % 37 === seed % 37))
        expect(JSON.stringify(copy.evaluate(point))).toBe(JSON.stringify(model.evaluate(point)));
    }
  });

  it("resumes a checkpoint of the original", async () => {
    const [model, saved] = [assignmentModel(5, 40, 1), []];
    const options = { seed: 3, threads: 1, maxEpochs: 2 };
    const first = await model.solve({ ...options, onCheckpoint: (one) => saved.push(one) });
    const resumed = await copyOf(model).solve({ resume: saved.at(-1), maxEpochs: 2 });
    expect(resumed.values).toEqual(first.values);
  });

  it("can be built on", () => {
    const copy = copyOf(modelOfEverything());
    copy.minimize(copy.intervals.get("spare").end.dividedBy(copy.variables.get("x")));
    expect(copy.evaluate(PLAN).objectives).toEqual([1 + 2]);
    expect(amounts(copy.evaluate({ ...PLAN, x: 0 }).violations)["the divisor x ≠ 0"]).toBe(1);
    expectSameModel(copy);
  });

  it.each([
    ["sums", (total, x) => total.plus(x), 200_002],
    ["calls", (total, x) => max([total.plus(1), x]), 100_002],
  ])("may have %s 100,000 deep", (_, grow, value) => {
    const model = new Model();
    const x = model.integer("x", 0, 5);
    model.minimize(range(100_000).reduce((total) => grow(total, x), x));
    expect(copyOf(model).evaluate({ x: 2 }).objective).toBe(value);
  });

  it("knows that a distance is not negative", () => {
    const model = new Model();
    const x = model.integer("x", -3, 2);
    model.noOverlap(
      "bench",
      ["a", "b"].map((name) => model.interval(name, { duration: abs(x.plus(max([x, 0]))) })),
    );
    const found = expectSameModel(model).evaluate({ x: -3, "a.start": 0, "b.start": 1 });
    expect(amounts(found.violations)).toEqual({ bench: 2 });
  });

  it("stores a table once", () => {
    const model = new Model();
    const [vans, demands] = [model.lists("vans", 30, 9), range(30)];
    model.minimize(sum(vans.flatMap((van) => [van.total(demands), van.travel((a, b) => a * b)])));
    expect(model.toJSON().tables).toHaveLength(2);
  });
});

describe("a damaged model", () => {
  const nodeOf = (json, op) => json.nodes.find((node) => node.op === op);
  const change = (op, fields) => (json) => Object.assign(nodeOf(json, op), fields);

  it.each([
    [
      "version is 2; expected at most 1. Upgrade icd2s",
      (json) => Object.assign(json, { version: 2 }),
    ],
    ["format is missing", (json) => delete json.format],
    ['"extra" is not a key here', (json) => Object.assign(json, { extra: 1 })],
    ['nodes[7]: op is "sqrt"', change("abs", { op: "sqrt" })],
    ['nodes[7]: op is "constructor"', change("abs", { op: "constructor" })],
    ["nodes[7]: of[0] is 7; expected the index of an earlier node", change("abs", { of: [7] })],
    ["nodes[7]: of[0] is 5", change("abs", { of: [5] })],
    ['nodes[2]: "mx" is not a key', change("integer", { mx: 4 })],
    ["nodes[11]: The index of lookup can be from 0 to 3", (json) => json.nodes[3].max++],
    ["nodes[11]: The table under table has a null", (json) => json.tables[0].values.fill(null)],
    [
      "nodes[41]: The table under weights is 4 by 1; expected 3 by 1",
      change("total", { weights: 4 }),
    ],
    [
      "nodes[42]: The table under table has 5 at [3][3]",
      (json) => json.tables[3].values.fill(5, 15),
    ],
    ["nodes[42]: The table under service has -1", (json) => json.tables[4].values.fill(-1)],
    ["nodes[36]: of[1] can be -3", (json) => nodeOf(json, "overlap").of.fill(2, 1, 2)],
    ["nodes[16]: of[0] can be from 0 to 2", change("holds", { of: [3] })],
    ["nodes[61]: terms is 1", change("merged", { terms: 1 })],
    ["nodes[8]: The items of", change("permutation", { items: [4, 4, 9] })],
    ["nodes[33]: It uses a deferred node", change("at", { deferred: true })],
    ["nodes[30]: Its divisor can be 0", (json) => json.constraints.splice(7, 1)],
    [
      "constraints[7]: guards does not match",
      (json) => Object.assign(json.constraints[7], { body: 27 }),
    ],
    ["constraints[0]: It has no bound", (json) => delete json.constraints[0].atMost],
    ["tables[1]: values is an array of length 3", (json) => json.tables[1].values.pop()],
  ])("is refused: %s", (message, damage) => {
    const json = JSON.parse(TEXT);
    damage(json);
    expect(() => Model.fromJSON(json)).toThrow(refusal("PARSE_ERROR", message));
  });

  it("is refused, or is a model that saves and evaluates, whatever one value becomes", () => {
    const placesIn = (owner) =>
      Object.entries(owner).flatMap(([key, value]) => [
        [owner, key],
        ...(typeof value === "object" && value ? placesIn(value) : []),
      ]);
    const values = fc.oneof(
      { arbitrary: fc.integer({ min: -1, max: 76 }), weight: 3 },
      fc.constantFrom(undefined, null, true, 0.5, 1e308, 2 ** 53, "", "max", "sum", [], [0], {}),
    );
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.noBias(fc.nat()), values, (pick, value) => {
        const json = JSON.parse(TEXT);
        const places = placesIn(json);
        const [owner, key] = places[pick % places.length];
        owner[key] = value;
        try {
          const model = Model.fromJSON(json);
          outcomes.add("opened");
          model.toJSON();
          model.evaluate(PLAN);
        } catch (error) {
          expect(error.name).toBe("QuboError");
          outcomes.add(error.code);
        }
      }),
      { numRuns: 1500 },
    );
    expect([...outcomes]).toEqual(expect.arrayContaining(["opened", "PARSE_ERROR"]));
  });

  it("cannot unfold to far more than its size, unless it is trusted", () => {
    const model = new Model();
    model.lists("x".repeat(25_000), 1, 1000);
    const json = model.toJSON();
    expect(() => Model.fromJSON(json)).toThrow(
      refusal("LIMIT_EXCEEDED", "nodes[0]: The model unfolds"),
    );
    expect(Model.fromJSON(json, { trusted: true }).listVariables.size).toBe(1000);
  });

  it("gets a clear error if a product is too deep", () => {
    const factors = range(1000).map((k) => ({ op: "product", of: [k, 0] }));
    const json = { ...new Model().toJSON(), nodes: [{ op: "binary", name: "x" }, ...factors] };
    expect(() => Model.fromJSON(json)).toThrow(
      refusal("LIMIT_EXCEEDED", "nodes[1000]: The product's degree"),
    );
  });

  it("cannot use one long sum without end", () => {
    const long = { op: "sum", of: Array(100_000).fill(0) };
    const uses = { op: "max", of: Array(1000).fill(1) };
    const json = { ...new Model().toJSON(), nodes: [{ op: "binary", name: "x" }, long, uses] };
    expect(() => Model.fromJSON(json)).toThrow(refusal("LIMIT_EXCEEDED", "nodes[2]"));
  });
});
