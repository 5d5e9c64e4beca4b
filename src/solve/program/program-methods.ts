import { isLinear } from "../../problem/program";
import type { Neighbourhood } from "../../search/constrained/neighbourhoods";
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

/** The work of a method's `index`-th task. */
type Work = (index: number) => number;

/** The methods that suit a program with `digits` binary digits of freedom. */
export function programMethods(
  { program }: PreparedProgram,
  digits: number,
  options: SolveOptions,
): Method[] {
  const size = program.lower.length;
  const entries = program.rows.column.length;
  const effort = effortFor(options);
  const roundWork = 3e4 + 3 * (entries + size);
  const work: Work = (index) => roundWork * effort(index, roundWork);
  if (isLinear(program)) {
    const trees = entries + size <= BRANCH_UP_TO ? branchingMethods(work) : [];
    return [weighting(work, 2), ...trees, ...annealingMethods(size, work, 0.25)];
  }
  const isStuck = (pool: ElitePool): boolean => pool.members[0]?.violation !== 0;
  return [
    ...annealingMethods(size, work, 3),
    ...(program.first.length === 0 ? [{ ...weighting(work, 2), isOfUse: isStuck }] : []),
    { ...backtracking(work), isOfUse: (pool) => digits <= BACKTRACK_UP_TO || isStuck(pool) },
  ];
}

/** The pool's best solution, or at times another. */
function startFrom(pool: ElitePool, random: Random): Uint8Array | undefined {
  return pool.draw(1, random, random.below(3) === 0 ? 6 : 1)[0];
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

function annealingMethods(size: number, work: Work, weight: number): Method[] {
  const spread = (random: Random, least: number, most: number): number =>
    least * (most / least) ** random.fraction();
  return [false, true].map((isReheating) => ({
    name: isReheating ? "chain-reheating" : "chain-annealing",
    weight,
    needs: Number(isReheating),
    task: ({ pool, random, index }) => ({
      kind: "chains",
      start: isReheating ? startFrom(pool, random) : undefined,
      work: work(index) / 2 ** random.below(4),
      hot: isReheating ? spread(random, 0.002, 0.05) : spread(random, 0.01, 0.15),
      cold: spread(random, 0.05, 0.5) / Math.min(2000, 100 + size),
      depth: Math.round(spread(random, 1, 12)),
      breadth: Math.round(between(random, 1, 3) ** 2),
      seed: random.seed(),
    }),
  }));
}

function branchingMethods(work: Work): Method[] {
  const method = (name: string, neighbourhood: Neighbourhood, weight: number): Method => ({
    name,
    weight,
    needs: neighbourhood === "whole" || neighbourhood === "core" ? 0 : 1,
    isOfUse: (pool) =>
      neighbourhood === "whole" || neighbourhood === "core" || pool.members[0]?.violation === 0,
    task({ pool, random, index }) {
      const isWhole = neighbourhood === "whole";
      const budget = work(index + 2);
      return {
        kind: "branching",
        neighbourhood,
        start: isWhole ? pool.members[0]?.solution : startFrom(pool, random),
        partner: pool.draw(1, random)[0],
        work: budget,
        workPerTree: isWhole
          ? budget
          : budget / (neighbourhood === "core" ? 3 : 4 * 2 ** random.below(4)),
        relaxationWork: 2 * budget,
        seed: random.seed(),
      };
    },
  });
  return [
    method("branch-and-bound", "whole", 1.5),
    method("core", "core", 2),
    method("ruin-and-recreate", "release", 1.5),
    method("region", "region", 1),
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
