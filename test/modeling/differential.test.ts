// Every claim about a random model is checked by exact arithmetic, or by HiGHS.
// DIFFERENTIAL_CASES sets the cases of each kind, and DIFFERENTIAL_SEED the first seed.
import loadHighs from "highs";
import { describe, expect, it } from "vitest";
import { readProblem, writeProblem } from "../../src/formats";
import { Columns } from "../../src/modeling/columns";
import { toProgram } from "../../src/modeling/to-program";
import { ascentBound } from "../../src/search/continuous/dual-ascent";
import { refute } from "../../src/search/continuous/refutation";
import { relax } from "../../src/search/continuous/relaxation";
import { complete } from "../../src/support/steps";
import { withClaimedBound } from "../support/claimed-bounds";
import { breach, candidatePoints, costOf, isFeasible, leastCost } from "../support/exact-optimum";
import { Fraction } from "../support/fraction";
import { range } from "../support/models";
import { LARGE_KINDS, modelOf, randomCase, SMALL_KINDS } from "../support/random-cases";

const CASES = Number(process.env.DIFFERENTIAL_CASES ?? 80);
const FIRST_SEED = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const LIMITS = { threads: 1, maxEpochs: 6 };
/** Leaves the proof to the relaxation, and the tree that grows beside the tasks. */
const ONE_TREE = {
  prove: true,
  maxEpochs: 12,
  without: ["core", "region", "ruin-and-recreate", "backtracking"],
};

const hasReals = ({ variables }) => variables.some(({ kind }) => kind === "real");
const costIn = ({ sense }, { objective }) => (sense === "max" ? -objective : objective);
const pointOf = ({ variables }, values) => variables.map((_, j) => Fraction.of(values[`x${j}`]));

/** What doubles may lose in a sum of these terms. */
function rounding({ variables }, terms) {
  const reach = (j) => Math.max(-variables[j].min, variables[j].max);
  const sizes = terms.map(({ factor, of }) => of.reduce((size, j) => size * reach(j), factor));
  return 8 * Number.EPSILON * sizes.reduce((total, size) => total + Math.abs(size), 0);
}

const hasReal = (problem, terms) =>
  terms.some(({ of }) => of.some((j) => problem.variables[j].kind === "real"));

function allowance(problem, { terms }) {
  return hasReal(problem, terms) ? 1e-6 + rounding(problem, terms) : 0;
}

/** What rounding, and the tolerance in soft rows, may do to a cost. */
function costError(problem) {
  const soft = problem.rows.map(
    (row) => (row.weight ?? 0) * (allowance(problem, row) + rounding(problem, row.terms)),
  );
  return soft.reduce((total, error) => total + error, rounding(problem, problem.objective) + 1e-12);
}

/** Returns whether the result makes a claim. */
function expectTrueClaim(problem, result, least) {
  if (result.stopReason === "infeasible") expect(least).toBeUndefined();
  if (result.stopReason === "optimal") {
    expect(result.feasible).toBe(true);
    const gap = hasReals(problem) && least !== undefined ? 2e-6 * Math.max(1, Math.abs(least)) : 0;
    expect(costIn(problem, result)).toBeLessThanOrEqual(
      (least ?? Infinity) + gap + costError(problem),
    );
  }
  return ["optimal", "infeasible"].includes(result.stopReason);
}

/** No feasible point costs less than a bound: neither the best one, nor the answer, which may use the tolerance. */
function expectTrueBound(problem, result, least) {
  expect(result.leastCost).toBeLessThanOrEqual(least ?? Infinity);
  if (result.feasible)
    expect(result.leastCost).toBeLessThanOrEqual(costIn(problem, result) + costError(problem));
}

function expectTrueAnswer(problem, result) {
  const point = pointOf(problem, result.values);
  const broken = problem.rows.filter(
    (row) => !row.weight && breach(row, point).toNumber() > allowance(problem, row),
  );
  if (result.feasible) expect(broken).toEqual([]);
  else expect(isFeasible(problem, point)).toBe(false);
  const error = costIn(problem, result) - costOf(problem, point).toNumber();
  expect(Math.abs(error)).toBeLessThanOrEqual(costError(problem));
}

/** `check` returns whether the case tested anything, which most must. */
function forEachCase(kind, cases, check) {
  return async () => {
    let tested = 0;
    for (let seed = FIRST_SEED; seed < FIRST_SEED + cases; seed++) {
      try {
        if (await check(randomCase(kind, seed), seed)) tested++;
      } catch (error) {
        error.message = `Seed ${seed}: ${error.message}`;
        throw error;
      }
    }
    expect(tested).toBeGreaterThanOrEqual(0.8 * cases);
  };
}

describe.each(Object.entries(SMALL_KINDS))("%s", { timeout: 0 }, (_, kind) => {
  it(
    "is solved as exact arithmetic solves it",
    forEachCase(kind, CASES, async (problem, seed) => {
      const result = await withClaimedBound(() => modelOf(problem).solve({ ...LIMITS, seed }));
      expectTrueAnswer(problem, result);
      expectTrueBound(problem, result, leastCost(problem)?.toNumber());
      if (result.conflict) {
        const rows = problem.rows.filter((_, i) => result.conflict.includes(`r${i}`));
        expect(leastCost({ ...problem, rows })).toBeUndefined();
      }
      return expectTrueClaim(problem, result, leastCost(problem)?.toNumber());
    }),
  );

  it(
    "has a relaxation that rules out no feasible point",
    forEachCase(kind, CASES, (problem) => {
      const { definition } = modelOf(problem);
      const { owners, fidelity, ...program } = complete(
        toProgram(definition, new Columns(definition)),
      );
      if (!fidelity.keepsAllPoints) return false;
      const least = leastCost(problem)?.toNumber() ?? Infinity;
      const check = ({ safe }) => expect(safe).toBeLessThanOrEqual(least);
      complete(relax(program, fidelity.costRounding, { work: 0 }, check));
      check({ safe: complete(ascentBound(program)) - fidelity.costError });
      const conflict = complete(refute(program, { work: 0 }))?.map((row) => owners[row]);
      const rows = problem.rows.filter((_, i) => conflict?.includes(i));
      if (conflict) expect(leastCost({ ...problem, rows })).toBeUndefined();
      return true;
    }),
  );

  it(
    "keeps its optimum in a file",
    forEachCase(kind, CASES / 2, async (problem, seed) => {
      const format = seed % 2 ? "lp" : "mps";
      let text: string;
      try {
        text = writeProblem({ model: modelOf(problem) }, format).text();
      } catch (error) {
        // Neither format has products of three.
        if (kind.degree > 1 && error.code === "INVALID_INPUT") return true;
        throw error;
      }
      const { model } = await readProblem(text, { format });
      const result = await model.solve({ ...LIMITS, seed });
      const least = leastCost(problem)?.toNumber();
      if (!hasReals(problem) && result.feasible)
        expect(costIn(problem, result)).toBeGreaterThanOrEqual(least - 1e-5 - costError(problem));
      expectTrueClaim(problem, result, least);
      return result.feasible || result.stopReason === "infeasible";
    }),
  );

  if (kind.free === "real") return;
  it(
    "is feasible exactly where its rows hold",
    forEachCase(kind, CASES / 4, (problem) => {
      const model = modelOf(problem);
      for (const point of candidatePoints(problem)) {
        const values = Object.fromEntries(point.map((value, j) => [`x${j}`, value.toNumber()]));
        expect(model.evaluate(values).feasible).toBe(isFeasible(problem, point));
      }
      return true;
    }),
  );
});

it(
  "toQubo keeps the optimum",
  { timeout: 0 },
  forEachCase({ ...SMALL_KINDS.whole, variables: [2, 3], rows: [1, 2] }, CASES, (problem) => {
    const { matrix, sense, decode } = modelOf(problem).toQubo();
    if (matrix.size > 14) return false;
    const best = range(2 ** matrix.size)
      .map((state) => range(matrix.size).map((i) => (state >> i) & 1))
      .map((bits) => ({ bits, cost: costIn({ sense }, { objective: matrix.energy(bits) }) }))
      .reduce((a, b) => (b.cost < a.cost ? b : a));
    const answer = decode(best.bits);
    const stopReason = answer.feasible ? "optimal" : "infeasible";
    return expectTrueClaim(problem, { ...answer, stopReason }, leastCost(problem)?.toNumber());
  }),
);

describe.each(Object.entries(LARGE_KINDS))("%s", { timeout: 0 }, (_, kind) => {
  it("is solved as HiGHS solves it", async () => {
    const highs = await loadHighs();
    await forEachCase(kind, CASES / 4, async (problem, seed) => {
      const model = modelOf(problem);
      const options = { ...LIMITS, seed, ...[{}, ONE_TREE][seed % 2] };
      const result = await withClaimedBound(() => model.solve(options));
      expectTrueAnswer(problem, result);
      const peer = highs.solve(writeProblem({ model }, "lp").text(), { mip_rel_gap: 0 });
      if (peer.Status === "Infeasible") return !result.feasible;
      const point = problem.variables.map(({ kind, min }, j) => {
        const value = peer.Columns[`x${j}`]?.Primal ?? min;
        return Fraction.of(kind === "real" ? value : Math.round(value));
      });
      // HiGHS has tolerances of its own, so only a point that holds exactly is evidence.
      const isEvidence = problem.rows.every((row) => breach(row, point).toNumber() < 1e-12);
      if (!isEvidence) return false;
      expectTrueBound(problem, result, costOf(problem, point).toNumber());
      return expectTrueClaim(problem, result, costOf(problem, point).toNumber());
    })();
  });
});
