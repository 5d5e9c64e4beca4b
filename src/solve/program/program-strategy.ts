import { IntegerCode } from "../../problem/integer-code";
import { precisionOf } from "../../problem/precision";
import { hasTrait, isBinary, type Program, REAL } from "../../problem/program";
import { Points } from "../../search/constrained/prepared-program";
import { type Presolved, presolve, unreduced } from "../../search/constrained/presolve/presolve";
import { evolve } from "../auto/evolution";
import { callGivenMachine } from "../auto/sub-problem-selector";
import { searchMatrix } from "../matrix-search";
import type { Recasting, Run } from "../run";
import type { Fidelity, Origin, PointCode } from "./origin";
import { digitsOf, programMethods } from "./program-methods";
import { enumerate, isProof, resolvesGains } from "./proofs";
import { type Stage, stageOf } from "./stage";
import { stepRefinement } from "./step-refinement";

/** With no more binary digits of freedom than these, every point is tried or ruled out. */
const ENUMERATE_UP_TO = 24;
const HUGE_FROM = 50_000;
/** For the search for runners-up that follows the main one. */
const RUNNERS_UP_WORK = 2e7;

/** Searches a program, exactly as far as that reaches. */
export async function programStrategy(run: Run, whole: Program, origin: Origin): Promise<void> {
  const { pacer, best } = run;
  const { code, fidelity } = origin;
  run.mayProve = fidelity.keepsAllPoints;
  // Where the program's numbers are not quite the user's, only a look at every point is a proof.
  const isExact = fidelity.areRowsExact && fidelity.costError === 0;
  const keepsAll =
    best.keep > 1 || (!isExact && new IntegerCode(whole).bitCount <= ENUMERATE_UP_TO);
  const presolved = await pacer.run(presolve(whole, keepsAll));
  if (presolved) {
    const points = new Points(presolved.program);
    run.stats.presolvedVariables = whole.lower.length - points.size;
    run.recast(recastingOf(presolved, points, code));
    if (await suitsMatrixSearch(run, presolved, fidelity))
      return searchMatrix(run, presolved.program.objective);
    if (!(await searchToProof(run, await stageOf(run, presolved, points), fidelity))) return;
  }
  if (!presolved || best.best.violation) {
    run.addRunnersUp = undefined;
    run.verdict = "infeasible";
    await origin.onInfeasible();
  }
  await confirmOnMachine(run, whole, code);
  run.end({ reason: "optimal" });
}

/** A program of bits with no rows left is a QUBO. */
async function suitsMatrixSearch(
  run: Run,
  presolved: Presolved,
  fidelity: Fidelity,
): Promise<boolean> {
  const { program, costError } = presolved;
  const size = program.lower.length;
  if (size === 0 || program.rows.count > 0 || !isBinary(program) || program.squares.some(Boolean))
    return false;
  const precision = await run.pacer.run(precisionOf(program));
  if (fidelity.areRowsExact && resolvesGains(precision, costError + fidelity.costError))
    return true;
  if (size <= ENUMERATE_UP_TO) return false;
  run.mayProve = false;
  return true;
}

/** Returns whether it ended with a proof, and not with the run. */
async function searchToProof(run: Run, stage: Stage, fidelity: Fidelity): Promise<boolean> {
  const { arena, prepared, points, program } = stage;
  const { keep } = run.best;
  const digits = digitsOf(prepared);
  if (digits <= ENUMERATE_UP_TO) {
    if (await run.pacer.run(enumerate(run, stage, fidelity, Infinity))) return true;
  } else if (keep > 1 && !hasTrait(program, REAL))
    run.addRunnersUp = () => enumerate(run, stage, fidelity, RUNNERS_UP_WORK * Math.log2(keep));
  if (points.size > HUGE_FROM) run.defaultPatience = { epochs: 10, leastGainShare: 0.001 };
  const executor = await run.open({
    arena,
    prepared,
    program,
    problem: program.objective,
    searched: program.objective,
    slack: prepared.precision.costError + stage.costError + fidelity.costError,
    size: digits + program.rows.count,
  });
  const conclusion = await evolve(run, executor, {
    methods: programMethods(prepared, run.options),
    candidateOf: (solution) => points.candidateAt(points.valuesOf(solution)),
    refinement: (link, pool) => stepRefinement(run, link, points, pool),
    isConclusive: (outcome) => isProof(run, stage, fidelity, outcome),
  });
  return conclusion !== undefined;
}

function recastingOf({ lift, project }: Presolved, points: Points, code: PointCode): Recasting {
  return {
    lift: (solution) => code.encode(lift(points.code.decode(solution))),
    project: (solution) => points.code.encode(project(code.decode(solution))),
  };
}

async function confirmOnMachine(run: Run, whole: Program, code: PointCode): Promise<void> {
  if (!run.options.machine || run.stats.machineCalls > 0) return;
  const { program, project } = unreduced(whole);
  const points = new Points(program);
  const answer = points.candidateAt(project(code.decode(run.best.entries[0].solution)));
  await callGivenMachine(run, answer, (link) => stepRefinement(run, link, points));
}
