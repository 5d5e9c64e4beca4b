import { assess } from "../../problem/assessment";
import { fingerprintOf } from "../../problem/fingerprint";
import { IntegerCode } from "../../problem/integer-code";
import { nearestIn, nearestPointIn, type Program, withComputed } from "../../problem/program";
import { elasticProgram, widenedTo } from "../../search/constrained/elastic";
import { Bounds } from "../../search/constrained/presolve/bounds";
import { unreduced } from "../../search/constrained/presolve/presolve";
import { clock } from "../../support/clock";
import type { Steps } from "../../support/steps";
import { type Solver, solve } from "../engine";
import type { Objective } from "../run/objective";
import type { Run } from "../run/run";
import type { View } from "../run/view";
import { programStrategy } from "./program-strategy";

/** Each search may take this share of the time that is left. */
const TIME_SHARE = 0.4;
const PATIENCE = 6;
/** The search for further contradictions visits at most this many entries. */
const MOST_ENTRIES = 2e7;

/**
 * Gives a run on a program with no feasible point one that breaks the rows little. It breaks only
 * rows that contradict each other if it can, and any rows otherwise. Then it lowers the cost.
 * Rows with a negative owner always hold. `conflict` has owners that cannot hold together.
 */
export async function findLeastViolation(
  outer: View<Float64Array>,
  whole: Program,
  { owners, conflict }: { owners: Int32Array; conflict: readonly number[] },
): Promise<void> {
  const { run } = outer;
  await run.resources.close(false);
  const limited = unreduced(whole);
  const { program } = limited;
  const view = outer.recast(limited);
  const culprits = await run.pacer.run(withOtherContradictions(program, owners, new Set(conflict)));
  const search = (substitute: Program): Promise<boolean> => searchBeside(view, substitute);
  const culpritsSuffice = await search(elasticProgram(program, (row) => culprits.has(owners[row])));
  if (!culpritsSuffice) await search(elasticProgram(program, (row) => owners[row] >= 0));
  await search(widenedTo(program, view.bestSolution() as Float64Array));
}

/** Adds the owners of rows at which propagation fails, until it no longer does. */
function* withOtherContradictions(
  program: Program,
  owners: Int32Array,
  culprits: Set<number>,
): Steps<Set<number>> {
  const { rows } = program;
  for (let entries = 0; entries < MOST_ENTRIES; entries += rows.column.length + rows.count) {
    const bounds = new Bounds(program);
    owners.forEach((owner, row) => {
      if (culprits.has(owner)) [bounds.low[row], bounds.high[row]] = [-Infinity, Infinity];
    });
    yield* bounds.tighten(true);
    if (!bounds.isEmpty || !(owners[bounds.failedRow] >= 0)) break;
    culprits.add(owners[bounds.failedRow]);
  }
  return culprits;
}

/**
 * A run of its own, on a program whose first variables are those of `view`. It offers what it finds,
 * and returns whether that is feasible in `program`.
 */
async function searchBeside(view: View<Float64Array>, program: Program): Promise<boolean> {
  const { run } = view;
  await run.pacer.proceed();
  const start = view.bestSolution() as Float64Array;
  const first = withComputed(program, nearestIn(program, start));
  const handOver = ({ best }: Run): boolean => {
    const [{ solution, violation }] = best.entries;
    if (!run.hasEnded)
      view.enter(solution.slice(0, start.length) as Float64Array, "least-violation");
    return !violation;
  };
  const { timeLimitMs, maxEpochs, threads } = run.options;
  const options = {
    seed: run.random.uint32(),
    threads,
    maxEpochs: maxEpochs && Math.max(1, maxEpochs - run.epochs.count),
    patience: PATIENCE,
    timeLimitMs: timeLimitMs && Math.max(0, TIME_SHARE * (timeLimitMs - run.elapsedMs)),
    signal: run.ending.signal,
  };
  const fidelity = { keepsAllPoints: true, areRowsExact: true, costError: 0, costRounding: [] };
  const solver: Solver<Float64Array, Objective<Float64Array>, boolean> = {
    objectiveFor: () => programObjective(program, first),
    inputsFor: () => ({ initialSolutions: [first] }),
    search(own: View<Float64Array>): Promise<void> {
      own.run.epochs.onEnd(() => handOver(own.run));
      return programStrategy(own, program, { fidelity, onInfeasible: async () => {} });
    },
    resultOf: handOver,
  };
  const isFeasible = await solve(solver, options, clock.now());
  await run.pacer.proceed();
  return isFeasible;
}

function programObjective(program: Program, start: Float64Array): Objective<Float64Array> {
  return {
    signed: (value) => value,
    normalised: (point) => nearestPointIn(program, point),
    assess: (point) => assess(program, point),
    defaultSolution: () => start,
    identify: () => fingerprintOf(program.objective),
    toBits: (point) => new IntegerCode(program).encode(point),
    fromBits: (bits) => new IntegerCode(program).decode(bits),
  };
}
