import { COMPUTED, hasTrait, isLinear, type Program, REAL } from "../../problem/program";
import { isConflictGraph } from "../../search/constrained/conflict-task";
import { hasFewDenseRows } from "../../search/constrained/meeting-task";
import type { Neighbourhood } from "../../search/constrained/neighbourhoods";
import { isPolynomial } from "../../search/constrained/polynomial-task";
import type { PreparedProgram } from "../../search/constrained/prepared-program";
import type { ElitePool } from "../../search/elite-pool";
import type { Random } from "../../support/random";
import { effortFor } from "../auto/effort";
import { between, type Method } from "../auto/method";
import type { SolveOptions } from "../options";

/** Past this many entries, one tree would hold its thread too long between pauses. */
const BRANCH_UP_TO = 2e6;
/** Without a relaxation, a search through more digits than these would never end. */
const BACKTRACK_UP_TO = 80;
/** By this task, a method has stopped doubling its work. */
const LATE_TASK = 30;
/** With more rows than these, some are always broken unless all weigh much. */
const MANY_ROWS = 10_000;

/** A real counts as this many digits, and all sums that are computed as this many together. */
const REAL_DIGITS = 30;
const SUM_DIGITS = 10;

/** The work of a method's `index`-th task. */
type Work = (index: number) => number;

/** The methods that suit a program. */
export function programMethods(prepared: PreparedProgram, options: SolveOptions): Method[] {
  const { program } = prepared;
  const size = program.lower.length;
  const entries = program.rows.column.length;
  const digits = digitsOf(prepared);
  const effort = effortFor(options);
  const roundWork = 2e5 + 10 * (entries + size);
  // There are many methods, so each takes shorter turns than a matrix's do.
  const work: Work = (index) => (roundWork * effort(index, roundWork)) / 5;
  if (!isLinear(program)) {
    const isStuck = (pool: ElitePool): boolean => !hasFeasible(pool);
    const isOfUse = (pool: ElitePool): boolean => digits <= BACKTRACK_UP_TO || isStuck(pool);
    return [
      ...(isPolynomial(prepared) ? [polynomial(size, work)] : []),
      ...annealingMethods(program, work, 3),
      ...(program.first.length === 0 ? [{ ...weighting(work, 2), isOfUse: isStuck }] : []),
      ...(hasTrait(program, REAL) ? [] : [{ ...backtracking(work), isOfUse }]),
    ];
  }
  const trees = (weight: number): Method[] =>
    entries + size <= BRANCH_UP_TO ? branchingMethods(work, weight) : [];
  if (isConflictGraph(program)) {
    // The relaxation says little here, and takes long.
    const waiting = trees(0.02).map((method): Method => ({ ...method, firstWork: 25 * entries }));
    return [plainMethod("conflicts", (index) => 4 * work(index), 1), ...waiting];
  }
  const meeting = hasFewDenseRows(program)
    ? [plainMethod("meeting", (index) => 2 * work(index), 5)]
    : [];
  // Row weights do best where every row is a plain count, and one move can mend it.
  const { weight, low, high } = program.rows;
  const isPlain =
    weight.every((entry) => Math.abs(entry) === 1) && low.every((bound, row) => bound < high[row]);
  return [
    weighting(work, isPlain ? 8 : 1),
    ...meeting,
    ...trees(1),
    ...annealingMethods(program, work, 0.15),
  ];
}

/** A program's binary digits of freedom. */
export function digitsOf({
  program: { lower, upper, traits, rows },
  roles,
}: PreparedProgram): number {
  const digits = lower.map((bound, j) =>
    traits[j] & REAL ? REAL_DIGITS : Math.log2(upper[j] - bound + 1),
  );
  let hasSums = false;
  roles.definedEntry.forEach((entry, row) => {
    if (rows.low[row] !== rows.high[row] || traits[rows.column[entry]] !== COMPUTED) return;
    digits[rows.column[entry]] = 0;
    hasSums = true;
  });
  return digits.reduce((sum, own) => sum + own, hasSums ? SUM_DIGITS : 0);
}

function hasFeasible(pool: ElitePool): boolean {
  return pool.members[0]?.violation === 0;
}

/** The pool's best solution, or at times another. */
function startFrom(pool: ElitePool, random: Random): Uint8Array | undefined {
  return pool.draw(1, random, random.below(3) === 0 ? 6 : 1)[0];
}

/** Evenly on a logarithmic scale. */
function spread(random: Random, least: number, most: number): number {
  return least * (most / least) ** random.fraction();
}

function plainMethod(kind: "conflicts" | "meeting", work: Work, weight: number): Method {
  return {
    name: kind,
    weight,
    needs: 0,
    task: ({ pool, random, index }) => ({
      kind,
      start: startFrom(pool, random),
      work: work(index),
      seed: random.seed(),
    }),
  };
}

function polynomial(size: number, work: Work): Method {
  return {
    name: "polynomial-tabu",
    weight: 100,
    needs: 0,
    task: ({ pool, random, index }) => ({
      kind: "polynomial",
      start: random.below(2) === 0 ? startFrom(pool, random) : undefined,
      work: 3 * work(index),
      tenure: Math.round(spread(random, 5, 8 + size / 30)),
      seed: random.seed(),
    }),
  };
}

function weighting(work: Work, weight: number): Method {
  return {
    name: "weighting",
    weight,
    needs: 0,
    task: ({ pool, random, index }) => ({
      kind: "weighting",
      start: startFrom(pool, random),
      work: work(index),
      tenure: random.below(4),
      sample: random.below(2) === 0 ? 60 : 2000,
      seed: random.seed(),
    }),
  };
}

function annealingMethods({ lower, rows }: Program, work: Work, weight: number): Method[] {
  const sweepWork = 25 * lower.length + 5 * rows.column.length;
  const leastWork = Math.min(60 * sweepWork, 3 * work(LATE_TASK));
  const method = (
    name: string,
    parents: number,
    sweeps: [number, number],
    hot: [number, number],
    share: number,
  ): Method => ({
    name,
    weight: weight * share,
    needs: Math.min(parents, 2),
    task({ pool, random, index }) {
      const budget = Math.max(leastWork, work(index) / spread(random, 1, 8));
      const isFirm = rows.count > MANY_ROWS ? index % 4 < 3 : random.below(8) === 0;
      const first = spread(random, ...hot);
      return {
        kind: "chains",
        parents: parents === 1 ? pool.draw(1, random, 4) : pool.draw(parents, random),
        work: budget,
        workPerRound: Math.min(budget, sweepWork * spread(random, ...sweeps)),
        hot: first,
        cold: first / spread(random, 3, 10),
        // Repairs cost time, and keep the search from shortcuts through broken rows.
        depth: !isFirm && random.below(3) === 0 ? 0 : Math.round(spread(random, 1, 12)),
        firmness: isFirm ? 100 : 1,
        breadth: Math.round(between(random, 1, 3) ** 2),
        seed: random.seed(),
      };
    },
  });
  return [
    method("chain-annealing", 0, [100, 5000], [0.08, 0.35], 0.7),
    method("chain-reheating", 1, [30, 1000], [0.005, 0.15], 0.7),
    method("chain-crossover", 8, [20, 150], [0.003, 0.1], 1.5),
  ];
}

function branchingMethods(work: Work, weight: number): Method[] {
  const method = (
    name: string,
    neighbourhood: Neighbourhood,
    share: number,
    trees: [number, number],
  ): Method => {
    const needsCentre = neighbourhood === "release" || neighbourhood === "region";
    return {
      name,
      weight: weight * share,
      needs: Number(needsCentre),
      task({ pool, random, index }) {
        const budget = work(index + 1) * (needsCentre ? 0.7 : 2);
        return {
          kind: "branching",
          neighbourhood,
          start: neighbourhood === "whole" ? pool.members[0]?.solution : startFrom(pool, random),
          partner: pool.draw(1, random)[0],
          work: budget,
          workPerTree: budget / spread(random, ...trees),
          relaxationWork: 4 * work(index + 1),
          seed: random.seed(),
        };
      },
    };
  };
  return [
    method("core", "core", 3, [2, 10]),
    method("branch-and-bound", "whole", 1, [1, 1]),
    method("ruin-and-recreate", "release", 1.5, [4, 40]),
    method("region", "region", 1, [4, 40]),
  ];
}

function backtracking(work: Work): Method {
  return {
    name: "backtracking",
    weight: 0.5,
    needs: 0,
    task: ({ pool, index }) => ({
      kind: "backtracking",
      start: pool.members[0]?.solution,
      work: work(index),
    }),
  };
}
