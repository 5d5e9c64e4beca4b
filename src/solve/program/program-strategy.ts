import type { Arena } from "../../kernel/arena";
import { borrowArenaForProgram } from "../../kernel/program-image";
import type { IntegerCode } from "../../problem/integer-code";
import { costAt, hasTrait, isBinary, type Program, REAL } from "../../problem/program";
import { compare, type Outcome } from "../../search/candidate";
import { Backtracking } from "../../search/constrained/backtracking";
import {
  Points,
  type PreparedProgram,
  prepareProgram,
} from "../../search/constrained/prepared-program";
import { type Presolved, presolve, unreduced } from "../../search/constrained/presolve/presolve";
import { ProgramWorkspace } from "../../search/constrained/program-tasks";
import type { Steps } from "../../support/steps";
import { evolve } from "../auto/evolution";
import { callGivenMachine } from "../auto/sub-problem-selector";
import { searchMatrix } from "../matrix-search";
import type { Recasting, Run } from "../run";
import { digitsOf, programMethods } from "./program-methods";
import { stepRefinement } from "./step-refinement";

/** With no more binary digits of freedom than these, every point is tried or ruled out. */
const ENUMERATE_UP_TO = 24;
const HUGE_FROM = 50_000;
/** For the search that follows the main one: for runners-up, or for the least violation. */
const CLOSING_WORK = 2e7;

/** How a run keeps a program's points. */
export type PointCode = Pick<IntegerCode, "encode" | "decode">;

/** What ties a program to the problem that it was made from. */
export interface Origin {
  readonly code: PointCode;
  /** Whether the program has all of that problem's points. */
  readonly mayProve: boolean;
  /** Has a last turn, after a proof that no point is feasible. */
  onInfeasible(): Promise<void>;
}

/** A presolved program, laid out for the kernel. */
interface Stage extends Presolved {
  readonly arena: Arena;
  readonly prepared: PreparedProgram;
  readonly points: Points;
}

/** Searches a program, exactly as far as that reaches. */
export async function programStrategy(run: Run, whole: Program, origin: Origin): Promise<void> {
  const { pacer, best } = run;
  const { code, mayProve } = origin;
  const presolved = await pacer.run(presolve(whole, best.keep > 1));
  if (!presolved) return settleForLeastViolation(run, whole, origin);
  const { program } = presolved;
  const size = program.lower.length;
  const points = new Points(program);
  run.stats.presolvedVariables = whole.lower.length - size;
  run.recast(recastingOf(presolved, points, code));
  if (
    mayProve &&
    size > 0 &&
    program.rows.count === 0 &&
    isBinary(program) &&
    !program.squares.some(Boolean)
  )
    return searchMatrix(run, program.objective);

  const stage = await stageOf(run, presolved, points);
  const { arena, prepared } = stage;
  const { allowsProof, costError } = prepared.precision;
  const digits = digitsOf(prepared);
  const isSmall = digits <= ENUMERATE_UP_TO && allowsProof;
  if (isSmall) await pacer.run(enumerate(run, stage, Infinity));
  else if (best.keep > 1 && !hasTrait(program, REAL))
    run.addRunnersUp = () => enumerate(run, stage, CLOSING_WORK * Math.log2(best.keep));
  if (!isSmall || !isCovered(run, stage)) {
    if (size > HUGE_FROM) run.defaultPatience = { epochs: 10, leastGainShare: 0.001 };
    const { objective } = program;
    const layout = {
      arena,
      prepared,
      program,
      problem: objective,
      searched: objective,
      slack: costError,
    };
    const conclusion = await evolve(
      run,
      await run.open({ ...layout, size: digits + program.rows.count }),
      {
        methods: programMethods(prepared, run.options),
        candidateOf: (solution) => points.candidateAt(points.valuesOf(solution)),
        refinement: (link, pool) => stepRefinement(run, link, points, pool),
        isConclusive: (outcome) => allowsProof && isProof(run, stage, outcome),
      },
    );
    if (!conclusion) return;
  }
  if (best.best.violation) return settleForLeastViolation(run, whole, origin);
  await confirmOnMachine(run, whole, code);
  run.end({ reason: mayProve ? "optimal" : "patience" });
}

function recastingOf({ lift, project }: Presolved, points: Points, code: PointCode): Recasting {
  return {
    lift: (solution) => code.encode(lift(points.code.decode(solution))),
    project: (solution) => points.code.encode(project(code.decode(solution))),
  };
}

async function stageOf(run: Run, presolved: Presolved, points: Points): Promise<Stage> {
  await run.pacer.proceed();
  const arena = run.hold(borrowArenaForProgram(presolved.program));
  return {
    ...presolved,
    arena,
    points,
    prepared: await run.pacer.run(prepareProgram(arena, presolved.program)),
  };
}

/** Enters every feasible point that belongs among the best, as far as `work` reaches. */
function* enumerate(run: Run, { arena, prepared, points }: Stage, work: number): Steps<void> {
  const { best, recasting } = run;
  const guide = points.valuesOf(best.entries[0] && recasting.project(best.entries[0].solution));
  const { lower, upper, squares, objective } = points.program;
  // From anywhere else, each step of a wide integer towards its best value would be a new solution.
  objective.linear.forEach((cost, j) => {
    if (upper[j] - lower[j] > 1 && squares[j] >= 0 && cost !== 0)
      guide[j] = -cost / (2 * squares[j]);
  });
  const { leastGain, costError } = prepared.precision;
  // The least gain holds between this program's points. Presolve may have left the best one out.
  let margin = best.keep > 1 ? leastGain : -costError;
  yield* new Backtracking(arena, prepared).enumerate(guide, work, {
    cutoff: () => best.bar - margin,
    visit(values: Float64Array): void {
      run.enter(points.code.encode(values));
      if (best.bar <= costAt(points.program, values) + costError) margin = leastGain;
    },
  });
}

/** Whether nothing better than the run's best can lie beyond the limits of unbounded variables. */
function isCovered({ best: { best } }: Run, { coversCostsBelow }: Stage): boolean {
  return (best.violation ? Infinity : best.energy) <= coversCostsBelow;
}

/** A task's proof stands only if the user's own numbers agree with it about its solution. */
function isProof(run: Run, stage: Stage, { isProven, energy, violation }: Outcome): boolean {
  const { best } = run.best;
  const agrees = violation
    ? best.violation
    : compare(best, { energy: energy + stage.prepared.precision.costError }) <= 0;
  return Boolean(isProven && agrees && isCovered(run, stage));
}

/** Ends a run on a program with no feasible point, with one that breaks the rows little. */
async function settleForLeastViolation(run: Run, whole: Program, origin: Origin): Promise<void> {
  const { code, mayProve, onInfeasible } = origin;
  const relaxed = unreduced(whole);
  const { arena, prepared, points } = await stageOf(run, relaxed, new Points(relaxed.program));
  const workspace = new ProgramWorkspace(arena, prepared);
  const work = Math.min(CLOSING_WORK, 1e5 * (whole.lower.length + whole.rows.count));
  const plan = {
    parents: [],
    work,
    workPerRound: work / 4,
    hot: 0.2,
    cold: 0.01,
    firmness: 1,
    depth: 2,
    breadth: 4,
    seed: run.random.seed(),
  };
  const { solution } = await run.pacer.run(workspace.run({ kind: "chains", ...plan }));
  run.best.offer(code.encode(points.code.decode(solution)));
  await confirmOnMachine(run, whole, code);
  run.addRunnersUp = undefined;
  // Reals can miss a row by so little that the tolerance lets it pass.
  if (!mayProve || !run.best.best.violation) return run.end({ reason: "patience" });
  await onInfeasible();
  run.end({ reason: "infeasible" });
}

async function confirmOnMachine(run: Run, whole: Program, code: PointCode): Promise<void> {
  if (!run.options.machine || run.stats.machineCalls > 0) return;
  const { program, project } = unreduced(whole);
  const points = new Points(program);
  const answer = points.candidateAt(project(code.decode(run.best.entries[0].solution)));
  await callGivenMachine(run, answer, (link) => stepRefinement(run, link, points));
}
