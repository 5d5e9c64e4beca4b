import { describe, expect, it } from "vitest";
import { range } from "../support/models";
import {
  decimal,
  drawing,
  LARGE_KINDS,
  modelOf,
  randomCase,
  SMALL_KINDS,
} from "../support/random-cases";

const CASES = Number(process.env.DIFFERENTIAL_CASES ?? 80) / 4;
const FIRST_SEED = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const KINDS = {
  prices: SMALL_KINDS.prices,
  "a wide integer": SMALL_KINDS["a wide integer"],
  "a real": { ...SMALL_KINDS["a real"], exponents: [0] },
  "many prices": { ...LARGE_KINDS["many prices"], logic: true },
};

const CHANGES = {
  "a shift of the variables": (problem, { oneOf }) => {
    const shiftOf = ({ kind }) => (kind === "binary" ? 0 : oneOf([-1e3, 1e6, 1.7e9]));
    return modelOf(problem, { shifts: problem.variables.map(shiftOf) });
  },
  "a scaling of the rows": (problem, { oneOf }) => {
    // The tolerance for reals is absolute, so their rows may only grow.
    const hasReals = problem.variables.some(({ kind }) => kind === "real");
    const rows = problem.rows.map((row) => {
      const scale = oneOf(hasReals ? [2, 100] : [1e-6, 0.2, 1000, 1e9]);
      return {
        ...row,
        terms: row.terms.map(({ factor, of }) => ({ factor: decimal(scale * factor), of })),
        low: decimal(scale * row.low),
        high: decimal(scale * row.high),
        weight: row.weight && decimal(row.weight / scale),
      };
    });
    return modelOf({ ...problem, rows });
  },
  "another order": (problem, { shuffled }) => {
    const rows = shuffled(problem.rows).map((row) => ({ ...row, terms: shuffled(row.terms) }));
    const reordered = { ...problem, rows, objective: shuffled(problem.objective) };
    return modelOf(reordered, { order: shuffled(range(problem.variables.length)) });
  },
};

describe.each(Object.entries(CHANGES))("%s", { timeout: 0 }, (_, change) => {
  it.each(Object.entries(KINDS))("leaves the optimum as it is: %s", async (_, kind) => {
    let compared = 0;
    for (let seed = FIRST_SEED; seed < FIRST_SEED + CASES; seed++) {
      const problem = randomCase(kind, seed);
      const options = { seed, threads: 1, maxEpochs: 10 };
      const before = await modelOf(problem).solve(options);
      const after = await change(problem, drawing(seed)).solve(options);
      const isProven = ({ stopReason }) => ["optimal", "infeasible"].includes(stopReason);
      if (!isProven(before) || !isProven(after)) continue;
      compared++;
      expect(after.stopReason, `seed ${seed}`).toBe(before.stopReason);
      if (!before.feasible) continue;
      const room = (kind.free === "real" ? 1e-5 : 1e-9) * Math.max(10, Math.abs(before.objective));
      expect(Math.abs(after.objective - before.objective), `seed ${seed}`).toBeLessThan(room);
    }
    expect(compared).toBeGreaterThanOrEqual(0.8 * CASES);
  });
});
