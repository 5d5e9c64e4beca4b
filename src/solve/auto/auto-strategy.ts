import { anchored, unanchored } from "../../problem/graph-conversion";
import { BIT_SPACE } from "../../problem/solution-space";
import { evaluate, type Terms } from "../../problem/terms";
import type { Candidate } from "../../search/candidate";
import { enumerate } from "../../search/enumeration";
import type { Reduction } from "../../search/sparse/reduction";
import { analyse, type Structure } from "../../search/structure";
import { boundingMethods, matrixPlanners } from "../../search/tasks";
import { wanderAmongTies } from "../../search/ties";
import { Random, TIE_STREAM } from "../../support/random";
import { MatrixProver } from "../bounds/matrix-prover";
import { asksForMachine, asksForProof } from "../options";
import {
  evolve,
  giveHelpersATurn,
  hasHelpers,
  type SearchedProblem,
} from "../population/evolution";
import { openMatrix } from "../prepare";
import { type Patience, USUAL_PATIENCE } from "../run/patience";
import type { Recasting, View } from "../run/view";
import { blockChooser } from "../sub-problems/blocks";
import { withClusters } from "../sub-problems/moves";
import { withUserSelection } from "../sub-problems/user-selection";
import { HUGE_FROM, isAnalysisOverdue, recordFirstAnswer } from "./first-answer";
import { withRecoveredPlanners } from "./recovered-planners";

const ENUMERATE_UP_TO = 24;
const ENTRIES_PER_TURN = 256;
const TINY_UP_TO = 64;
/** A tiny problem is done at once. On a huge one small gains never stop, so only those of 1% count. */
const TINY_PATIENCE: Patience = { epochs: 6, leastGainShare: 0 };
const HUGE_PATIENCE: Patience = { epochs: 6, leastGainShare: 0.01 };
/** In between, epochs are quicker the smaller the problem, so patience is this over the size. */
const [PATIENCE_TIMES_SIZE, MOST_PATIENCE] = [20_000, 150];

/** Exact methods as far as they reach, and then a population search that suits the rest. */
export async function autoStrategy(outer: View<Uint8Array>, whole: Terms): Promise<void> {
  const { epochs, options, pacer, stats } = outer.run;
  if (whole.size <= ENUMERATE_UP_TO && !asksForMachine(options)) {
    await enterByEnumeration(outer, whole);
    return endAsProven(outer, whole);
  }
  await recordFirstAnswer(outer, whole);

  const found = await pacer.run(analyse(whole), () => isAnalysisOverdue(outer.run));
  const { terms, reduction, recovery } = found;
  if (recovery) stats.recovered = recovery.found;
  stats.presolvedVariables += whole.size - terms.size;
  const reduced = reduction ? outer.recast(recastingOf(reduction)) : outer;
  if (terms.size === 0) {
    const none = new Uint8Array(0);
    await enterATie(outer, whole, reduction ? recastingOf(reduction).lift(none) : none);
    return endAsProven(outer, whole);
  }

  const { view, executor, prepared } = await openMatrix(reduced, whole, found);
  // A long limit would make the search's tasks long, and the proof's would wait for them.
  const tuning = asksForProof(options) ? { ...options, timeLimitMs: undefined } : options;
  const planners = withRecoveredPlanners(
    matrixPlanners(found, prepared, tuning),
    found,
    prepared,
    tuning,
  );
  // The bound takes its turns between those of the built-in search.
  const mayProve =
    outer.mayProve && planners.some(({ method }) => !options.without?.includes(method));
  const methods = mayProve ? boundingMethods(prepared, options.without) : new Map();
  const provable = { view, searched: terms, whole, costError: outer.energyError, methods };
  epochs.waitForProof(() => asksForProof(options) && methods.size > 0);
  await epochs.begin(patienceFor(found));
  await evolve(searchedMatrix(view, terms, whole, found.graph !== undefined), {
    executor,
    planners,
    companionFor: (_, saved) => new MatrixProver(provable, saved),
  });
  await endAsProven(outer, whole, outer.run.leastCost >= outer.run.best.best.energy);
}

/** `terms` are what presolve left of `whole`. */
function searchedMatrix(
  view: View<Uint8Array>,
  terms: Terms,
  whole: Terms,
  isGraph: boolean,
): SearchedProblem<Uint8Array> {
  const candidateOf = (solution: Uint8Array = new Uint8Array(terms.size)): Candidate => ({
    solution,
    energy: evaluate(terms, solution),
  });
  return {
    view,
    space: BIT_SPACE,
    candidateOf,
    chooser(link, pool) {
      const blocks = blockChooser(view.run, link, { terms, isGraph, pool });
      const builtIn = link.fitsGraphOf(terms) ? blocks : withClusters(blocks, terms, pool);
      return withUserSelection(builtIn, view, { whole, pool, candidateOf });
    },
  };
}

function recastingOf({ lift, project }: Reduction): Recasting<Uint8Array, Uint8Array> {
  return {
    lift: (solution) => unanchored(lift(anchored(solution))),
    project: (solution) => unanchored(project(anchored(solution))),
  };
}

async function enterByEnumeration(view: View<Uint8Array>, terms: Terms): Promise<void> {
  const { best, pacer, seed } = view.run;
  const steps = enumerate(terms, best.keep, {
    minDistance: best.minDistance,
    salt: new Random(seed, TIE_STREAM).uint32(),
    onBest: (found) => view.remember(found, "enumeration"),
  });
  for (const [k, { solution }] of (await pacer.run(steps)).entries()) {
    view.enter(solution, "enumeration");
    if (k % ENTRIES_PER_TURN === ENTRIES_PER_TURN - 1) await pacer.proceed();
  }
  view.claimList();
}

/** Enters a solution that ties with an optimal one. That follows it, in case rounding made up the tie. */
async function enterATie(view: View<Uint8Array>, terms: Terms, optimal: Uint8Array): Promise<void> {
  const { lateEntries, pacer, seed } = view.run;
  const enterOptimal = (): unknown => view.enter(optimal, "presolve");
  lateEntries.keepInReserve(enterOptimal);
  const tie = optimal.slice();
  await pacer.run(wanderAmongTies(terms, tie, new Random(seed, TIE_STREAM)));
  view.enter(tie, "presolve");
  enterOptimal();
}

/** A proof is not sharp if rounding may have hidden a better solution from it. */
async function endAsProven(
  view: View<Uint8Array>,
  terms: Terms,
  isSharp: boolean = true,
): Promise<void> {
  if (hasHelpers(view.run))
    await giveHelpersATurn(searchedMatrix(view, terms, terms, terms.couplings.kind === "sparse"));
  (isSharp ? view : view.withoutProofs()).claimOptimal();
}

function patienceFor({ terms: { size }, recovery }: Structure): Patience {
  if (size > HUGE_FROM) return HUGE_PATIENCE;
  if (recovery) return USUAL_PATIENCE;
  if (size <= TINY_UP_TO) return TINY_PATIENCE;
  const epochs = Math.min(MOST_PATIENCE, Math.ceil(PATIENCE_TIMES_SIZE / size));
  return { ...USUAL_PATIENCE, epochs: Math.max(USUAL_PATIENCE.epochs, epochs) };
}
