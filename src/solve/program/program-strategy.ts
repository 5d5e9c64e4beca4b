import { precisionOf } from "../../problem/precision";
import { hasTrait, isBinary, leastCostInBox, type Program, REAL } from "../../problem/program";
import { boxSpace } from "../../problem/solution-space";
import { digitsOfFreedom, Points } from "../../search/constrained/prepared-program";
import { isBounded } from "../../search/constrained/presolve/limits";
import { type Presolved, presolve, unreduced } from "../../search/constrained/presolve/presolve";
import type { Conflict } from "../../search/continuous/refutation";
import { boxBound } from "../../search/continuous/relaxation";
import { programPlanners } from "../../search/tasks";
import { MATRIX_OPTIONS } from "../ignored-options";
import { searchMatrix } from "../matrix-search";
import { asksForProof } from "../options";
import {
  evolve,
  giveHelpersATurn,
  hasHelpers,
  type SearchedProblem,
} from "../population/evolution";
import { type Patience, USUAL_PATIENCE } from "../run/patience";
import { noteIgnored } from "../run/stats";
import type { Recasting, View } from "../run/view";
import { stepChooser } from "../sub-problems/steps";
import { programCompanion } from "./companion";
import type { Fidelity, Origin } from "./origin";
import type { Partner } from "./partner";
import { ProgramRecord } from "./program-record";
import { enumerate, isProof, resolvesGains } from "./proofs";
import { stageOf } from "./stage";

/** With no more binary digits of freedom than these, every point is tried or ruled out. */
const ENUMERATE_UP_TO = 24;
const HUGE_FROM = 50_000;
/** On a huge program small gains never stop, so only those of 0.1% count. */
const HUGE_PATIENCE: Patience = { epochs: 10, leastGainShare: 0.001 };
/** For the search for runners-up that follows the main one. */
const RUNNERS_UP_WORK = 2e7;

const AS_BITS: Recasting<Uint8Array, Float64Array> = {
  lift: (bits) => new Float64Array(bits),
  project: (point) => new Uint8Array(point),
};

/** Searches a program, exactly as far as that reaches. */
export async function programStrategy(
  given: View<Float64Array>,
  whole: Program,
  { fidelity, partners = [], onInfeasible }: Origin,
): Promise<void> {
  const { run } = given;
  const outer = fidelity.keepsAllPoints ? given : given.withoutProofs();
  outer.claimBound(await run.pacer.run(boxBound(whole, fidelity.costRounding)));
  let conflict: Conflict | undefined;
  // Where the program's numbers are not quite the user's, only a look at every point is a proof.
  const isExact = fidelity.areRowsExact && fidelity.costError === 0;
  const keepsAll = run.best.keep > 1 || (!isExact && digitsOf(whole) <= ENUMERATE_UP_TO);
  const presolved = await run.pacer.run(presolve(whole, keepsAll));
  if (presolved) {
    run.stats.presolvedVariables = whole.lower.length - presolved.program.lower.length;
    // Reals, and integers whose range was cut, have more values than any search visits.
    const hasEveryPoint =
      fidelity.areRowsExact &&
      !hasTrait(whole, REAL) &&
      presolved.coversCostsBelow === Infinity &&
      isBounded(whole);
    const view = (hasEveryPoint ? outer : outer.withoutProofsOfLists()).recast(presolved);
    const asMatrix = await matrixViewOf(view, presolved, fidelity);
    if (asMatrix) return searchMatrix(asMatrix, presolved.program.objective);
    noteIgnored(run, MATRIX_OPTIONS);
    const record = new ProgramRecord(outer, whole, await stageOf(run, presolved), fidelity);
    record.raiseStageBound(await run.pacer.run(boxBound(presolved.program)));
    await searchToProof(
      view,
      record,
      partners.filter((partner) => partner.suits(whole)),
    );
    ({ conflict } = record);
  }
  const isInfeasible = !presolved || Boolean(run.best.best.violation);
  if (isInfeasible) {
    outer.claimInfeasible();
    await onInfeasible(conflict);
  }
  if (hasHelpers(run)) {
    const limited = unreduced(whole);
    await giveHelpersATurn(searchedProgram(outer.recast(limited), new Points(limited.program)));
  }
  if (isInfeasible) run.ending.stop("patience");
  else outer.claimOptimal();
}

/** The binary digits that the values of all variables take. */
function digitsOf({ lower, upper, traits }: Program): number {
  return lower.reduce(
    (sum, bound, j) =>
      sum + (traits[j] & REAL ? Infinity : Math.ceil(Math.log2(upper[j] - bound + 1))),
    0,
  );
}

/** A program of bits with no rows left is a QUBO. Nothing if it is to be searched as a program. */
async function matrixViewOf(
  view: View<Float64Array>,
  { program, costError }: Presolved,
  fidelity: Fidelity,
): Promise<View<Uint8Array> | undefined> {
  const size = program.lower.length;
  if (size === 0 || program.rows.count > 0 || !isBinary(program) || program.squares.some(Boolean))
    return undefined;
  const precision = await view.run.pacer.run(precisionOf(program));
  if (fidelity.areRowsExact && resolvesGains(precision, costError + fidelity.costError))
    return view.recast(AS_BITS).withEnergyError(costError + fidelity.costError);
  return size > ENUMERATE_UP_TO ? view.recast(AS_BITS).withoutProofs() : undefined;
}

/** Returns only once the run's best is proven optimal, or nothing to be feasible. */
async function searchToProof(
  reduced: View<Float64Array>,
  record: ProgramRecord,
  partners: readonly Partner[],
): Promise<void> {
  const { run, stage, fidelity } = record;
  const { arena, prepared, points, program } = stage;
  const view = reduced.withEnergyError(
    prepared.precision.costError + stage.costError + fidelity.costError,
  );
  const { keep } = run.best;
  const digits = digitsOfFreedom(prepared);
  // Where the machine leads, the host does not search even a small program.
  const maySearch = !run.isLedByMachine || digits === 0;
  if (maySearch && digits <= ENUMERATE_UP_TO) {
    if (await run.pacer.run(enumerate(view, stage, fidelity, Infinity))) return;
  } else if (maySearch && keep > 1 && !hasTrait(program, REAL)) {
    const work = RUNNERS_UP_WORK * Math.log2(keep);
    run.lateEntries.addRunnersUp(() => enumerate(view, stage, fidelity, work));
  }
  // The companion comes later, and then says for itself.
  run.epochs.waitForProof(() => asksForProof(run.options));
  await run.epochs.begin(points.size > HUGE_FROM ? HUGE_PATIENCE : USUAL_PATIENCE);
  const executor = run.resources.open(view, {
    arena,
    prepared,
    program,
    problem: program.objective,
    searched: program.objective,
    size: digits + program.rows.count,
    spared: partners.length,
  });
  const leastCost = leastCostInBox(program);
  await evolve(searchedProgram(view, points), {
    executor,
    planners: programPlanners(prepared, run.options),
    isConclusive: ({ bound = leastCost }) => isProof(run, stage, fidelity, bound),
    companionFor: (host, saved) => programCompanion({ record, host, executor }, partners, saved),
  });
}

function searchedProgram(view: View<Float64Array>, points: Points): SearchedProblem<Float64Array> {
  return {
    view,
    space: boxSpace(points.program),
    candidateOf: (solution) => points.candidateAt(points.valuesOf(solution)),
    chooser: (link, pool) => stepChooser(points, pool, link.concurrency),
  };
}
