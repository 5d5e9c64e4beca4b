// The time limit may come during set-up, and there must then be a fair solution on record.
import { searchBriefly } from "../../machine/heuristic-machine";
import type { Terms } from "../../problem/terms";
import { descend } from "../../search/descent";
import { isAgainstTheClock } from "../../search/methods/effort";
import { tabu } from "../../search/methods/tabu/method";
import { Random } from "../../support/random";
import type { Run } from "../run/run";
import type { View } from "../run/view";

export const HUGE_FROM: number = 50_000;
const SMALL_UP_TO = 300;
/** A descent through more weights than these would delay the search by much. */
const MANY_WEIGHTS = 4e6;
/** The set-up of a full matrix gets through this many weights in a millisecond, even on a slow machine. */
const WEIGHTS_PER_MS = 2e5;
/** After this share of the time limit, the analysis leaves out what the search can do without. */
const ANALYSIS_SHARE = 0.25;

/** A run that ends with nothing on record makes a descent then, so this may leave it to that. */
export async function recordFirstAnswer(view: View<Uint8Array>, terms: Terms): Promise<void> {
  const { timeLimitMs, without } = view.run.options;
  const { kind, values } = terms.couplings;
  if (terms.size > HUGE_FROM) return enterLocalMinimum(view, terms);
  if (timeLimitMs === undefined || without?.includes(tabu.name)) return;
  if (terms.size <= SMALL_UP_TO) return searchAtOnce(view, terms);
  const isCostly = kind === "dense" && values.length > MANY_WEIGHTS;
  if (!isCostly || values.length > WEIGHTS_PER_MS * timeLimitMs)
    await enterLocalMinimum(view, terms);
}

/** A cluster's workers, and a run that resumes this one, must arrive at the same structure. */
export function isAnalysisOverdue({ options, elapsedMs }: Run): boolean {
  if (options.cluster || options.onCheckpoint || options.resume) return false;
  return isAgainstTheClock(options) && elapsedMs > ANALYSIS_SHARE * (options.timeLimitMs as number);
}

/** Among many calls at once, a run may get less time than its analysis takes. This tabu search takes far less. */
async function searchAtOnce(view: View<Uint8Array>, terms: Terms): Promise<void> {
  const { lateEntries, pacer, seed } = view.run;
  await pacer.proceed();
  const random = new Random(seed, 1);
  const [found] = searchBriefly(terms, [random.bits(terms.size)], random);
  lateEntries.keepInReserve(() => view.enter(found.solution, "greedy"));
}

async function enterLocalMinimum(view: View<Uint8Array>, terms: Terms): Promise<void> {
  const { pacer } = view.run;
  const solution = new Uint8Array(terms.size);
  await pacer.run(descend(terms, solution));
  await pacer.proceed();
  view.enter(solution, "greedy");
}
