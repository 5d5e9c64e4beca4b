import { assess } from "../../problem/assessment";
import { type Program, withComputed } from "../../problem/program";
import { elasticProgram, widenedTo } from "../../search/constrained/elastic";
import { Points } from "../../search/constrained/prepared-program";
import { Bounds } from "../../search/constrained/presolve/bounds";
import { unreduced } from "../../search/constrained/presolve/presolve";
import { clock } from "../../support/clock";
import type { Steps } from "../../support/steps";
import { solve } from "../engine";
import type { Objective } from "../objective";
import type { Run } from "../run";
import type { PointCode } from "./origin";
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
  run: Run,
  whole: Program,
  { code, owners, conflict }: { code: PointCode; owners: Int32Array; conflict: readonly number[] },
): Promise<void> {
  await run.close(false);
  const { program, project } = unreduced(whole);
  const bestPoint = (): Float64Array => project(code.decode(run.best.entries[0].solution));
  const culprits = await run.pacer.run(withOtherContradictions(program, owners, new Set(conflict)));
  const search = (substitute: Program): Promise<boolean> =>
    searchBeside(run, substitute, bestPoint(), code);
  const culpritsSuffice = await search(elasticProgram(program, (row) => culprits.has(owners[row])));
  if (!culpritsSuffice) await search(elasticProgram(program, (row) => owners[row] >= 0));
  await search(widenedTo(program, bestPoint()));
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
 * A run of its own, on a program whose first variables are those of `run`. It offers what it finds,
 * and returns whether that is feasible in `program`.
 */
async function searchBeside(
  run: Run,
  program: Program,
  start: Float64Array,
  code: PointCode,
): Promise<boolean> {
  await run.pacer.proceed();
  const points = new Points(program);
  const values = new Float64Array(points.size);
  values.set(start);
  const first = points.code.encode(withComputed(program, values));
  const objective: Objective = {
    size: points.code.bitCount,
    signed: (value) => value,
    assess: (solution) => assess(program, points.code.decode(solution)),
    defaultSolution: () => first,
    identify: () => run.objective.identify(),
  };
  const handOver = ({ best }: Run): boolean => {
    if (!run.ended.aborted)
      run.best.offer(code.encode(points.code.decode(best.entries[0].solution)));
    return !best.best.violation;
  };
  const { timeLimitMs, maxEpochs, threads } = run.options;
  const options = {
    seed: run.random.uint32(),
    threads,
    maxEpochs: maxEpochs && Math.max(1, maxEpochs - run.epochs),
    patience: PATIENCE,
    timeLimitMs: timeLimitMs && Math.max(0, TIME_SHARE * (timeLimitMs - run.elapsedMs)),
    signal: run.ended,
    initialSolutions: [first],
  };
  const fidelity = { keepsAllPoints: true, areRowsExact: true, costError: 0 };
  const search = (own: Run): Promise<void> => {
    own.onEpoch = () => handOver(own);
    return programStrategy(own, program, {
      code: points.code,
      fidelity,
      onInfeasible: async () => {},
    });
  };
  const solver = { objectiveFor: () => objective, search, resultOf: handOver };
  const isFeasible = await solve(solver, options, clock.now());
  await run.pacer.proceed();
  return isFeasible;
}
