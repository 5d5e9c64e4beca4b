import { searchBriefly } from "../../machine/heuristic-machine";
import { anchored, unanchored } from "../../problem/graph-conversion";
import { BIT_SPACE } from "../../problem/solution-space";
import { evaluate, type Terms } from "../../problem/terms";
import type { Candidate } from "../../search/candidate";
import { descend } from "../../search/descent";
import { enumerate } from "../../search/enumeration";
import { isAgainstTheClock } from "../../search/methods/effort";
import { tabu } from "../../search/methods/tabu/method";
import type { Reduction } from "../../search/sparse/reduction";
import { analyse, type Structure } from "../../search/structure";
import { matrixPlanners } from "../../search/tasks";
import { Random } from "../../support/random";
import { asksForMachine } from "../options";
import {
  evolve,
  giveHelpersATurn,
  hasHelpers,
  type SearchedProblem,
} from "../population/evolution";
import { openMatrix } from "../prepare";
import { type Patience, USUAL_PATIENCE } from "../run/patience";
import type { Run } from "../run/run";
import type { Recasting, View } from "../run/view";
import { blockChooser } from "../sub-problems/blocks";
import { withUserSelection } from "../sub-problems/user-selection";
import { withRecoveredPlanners } from "./recovered-planners";

const ENUMERATE_UP_TO = 24;
const TINY_UP_TO = 64;
const SMALL_UP_TO = 300;
const HUGE_FROM = 50_000;
/** After this share of the time limit, the analysis leaves out what the search can do without. */
const ANALYSIS_SHARE = 0.25;
/** A tiny problem is done at once. On a huge one small gains never stop, so only those of 1% count. */
const TINY_PATIENCE: Patience = { epochs: 6, leastGainShare: 0 };
const HUGE_PATIENCE: Patience = { epochs: 6, leastGainShare: 0.01 };
/** In between, epochs are quicker the smaller the problem, so patience is this over the size. */
const [PATIENCE_TIMES_SIZE, MOST_PATIENCE] = [20_000, 150];

/** Exact methods as far as they reach, and then a population search that suits the rest. */
export async function autoStrategy(outer: View<Uint8Array>, whole: Terms): Promise<void> {
  const { options, pacer, stats } = outer.run;
  if (whole.size <= ENUMERATE_UP_TO && !asksForMachine(options)) {
    await enterByEnumeration(outer, whole);
    return endAsProven(outer, whole);
  }
  const isUrgent = options.timeLimitMs !== undefined && !options.without?.includes(tabu.name);
  if (isUrgent && whole.size <= SMALL_UP_TO) await searchAtOnce(outer, whole);
  else if (isUrgent || whole.size > HUGE_FROM) await enterLocalMinimum(outer, whole);

  const found = await pacer.run(analyse(whole), () => isAnalysisOverdue(outer.run));
  const { terms, reduction, recovery } = found;
  if (recovery) stats.recovered = recovery.found;
  stats.presolvedVariables += whole.size - terms.size;
  const reduced = reduction ? outer.recast(recastingOf(reduction)) : outer;
  if (terms.size === 0) {
    reduced.enter(new Uint8Array(0), "presolve");
    return endAsProven(outer, whole);
  }

  const { view, executor, prepared } = await openMatrix(reduced, whole, found, patienceFor(found));
  const planners = withRecoveredPlanners(
    matrixPlanners(found, prepared, options),
    found,
    prepared,
    options,
  );
  await evolve(searchedMatrix(view, terms, whole, found.graph !== undefined), {
    executor,
    planners,
  });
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
      const builtIn = blockChooser(view.run, link, { terms, isGraph, pool });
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
  const { best, pacer } = view.run;
  const steps = enumerate(terms, best.keep, (found) => view.remember(found, "enumeration"));
  for (const { solution } of await pacer.run(steps)) view.enter(solution, "enumeration");
}

/** Among many calls at once, a run may get less time than its analysis takes. This tabu search takes far less. */
async function searchAtOnce(view: View<Uint8Array>, terms: Terms): Promise<void> {
  const { lateEntries, pacer, seed } = view.run;
  await pacer.proceed();
  const random = new Random(seed, 1);
  const [found] = searchBriefly(terms, [random.bits(terms.size)], random);
  lateEntries.keepInReserve(() => view.enter(found.solution, "greedy"));
}

/** The time limit may come during set-up, and there must then be a fair solution on record. */
async function enterLocalMinimum(view: View<Uint8Array>, terms: Terms): Promise<void> {
  const { pacer } = view.run;
  const solution = new Uint8Array(terms.size);
  await pacer.run(descend(terms, solution));
  await pacer.proceed();
  view.enter(solution, "greedy");
}

/** A cluster's workers, and a run that resumes this one, must arrive at the same structure. */
function isAnalysisOverdue({ options, elapsedMs }: Run): boolean {
  const mayDiffer = !(options.cluster || options.onCheckpoint || options.resume);
  return (
    mayDiffer &&
    isAgainstTheClock(options) &&
    elapsedMs > ANALYSIS_SHARE * (options.timeLimitMs as number)
  );
}

async function endAsProven(view: View<Uint8Array>, terms: Terms): Promise<void> {
  if (hasHelpers(view.run))
    await giveHelpersATurn(searchedMatrix(view, terms, terms, terms.couplings.kind === "sparse"));
  view.claimOptimal();
}

function patienceFor({ terms: { size }, recovery }: Structure): Patience {
  if (size > HUGE_FROM) return HUGE_PATIENCE;
  if (recovery) return USUAL_PATIENCE;
  if (size <= TINY_UP_TO) return TINY_PATIENCE;
  const epochs = Math.min(MOST_PATIENCE, Math.ceil(PATIENCE_TIMES_SIZE / size));
  return { ...USUAL_PATIENCE, epochs: Math.max(USUAL_PATIENCE.epochs, epochs) };
}
