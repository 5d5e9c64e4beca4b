import type { Highs } from "highs";
import type { Box, Program } from "../../problem/program";
import { propagatedBox } from "../../search/continuous/relaxation";
import { complete } from "../../support/steps";
import type { Order, Report, Setup } from "../messages";
import { CheckedRelaxation } from "./checked-relaxation";
import { NeighbourhoodSearch } from "./neighbourhood-search";
import { searchWholeTree } from "./whole-tree";
import { Workbench } from "./workbench";

/** The work of a turn, in milliseconds or their like. */
const TURN_WORK = 100;
/** Where an epoch waits for a turn, it has this much more for each entry, or patience would end too soon. */
const TURN_WORK_PER_ENTRY = 0.02;
/** The shares of the work, beside the tree's 1. */
const SEARCH_SHARES = { atRoot: 0.1, gaining: 4, stalled: 0.5 };
const BOUND_SHARES = { atRoot: 0.3, later: 0.5, proof: 1, stalledProof: 8 };
/** The relaxation begins with this much credit for each entry, up to a limit, as rounding it gives a first point sooner than the tree. */
const [FIRST_BOUND_WORK_PER_ENTRY, MOST_FIRST_BOUND_WORK] = [0.015, 400];
/** The root's cuts lead to far better points than neighbourhoods do, until the gap is down to this. */
const NEAR_GAP = 0.02;
/** The search has stalled once it has gone without a gain for this share of its work so far. */
const STALLED_FROM = 0.3;

/** The way to the run. */
export interface Channel {
  nextOrder(): Order;
  report(report: Report): void;
}

/** Work that is done in steps between those of the tree. */
interface Activity {
  /** It is 0 while there is nothing to do. */
  share(): number;
  step(): void;
  /** The work that it may do before the tree goes on. */
  credit: number;
}

/** Shares the thread between HiGHS's own tree, the searches of neighbourhoods and the checked bound. */
export function takeTurns(
  setup: Setup,
  { ofTree, highs }: { ofTree: Highs; highs: Highs },
  { nextOrder, report }: Channel,
): void {
  const boxOf = (program: Program): Box => complete(propagatedBox(program)) ?? program;
  const bench = new Workbench(setup, highs, boxOf(setup.program), report);
  const began = bench.now;
  const entries = setup.program.rows.column.length;
  const turnWork = TURN_WORK + (setup.isTimed ? 0 : TURN_WORK_PER_ENTRY * entries);
  let [turnEnds, lastGain, lastBest] = [began, began, bench.best];
  const beginTurn = (): void => {
    const { best, other } = nextOrder();
    turnEnds = bench.now + turnWork;
    bench.adopt(best);
    bench.other = other;
  };
  const endTurnIfDue = (): void => {
    if (bench.best !== lastBest) [lastGain, lastBest] = [bench.now, bench.best];
    if (bench.now < turnEnds) return;
    report({ kind: "turn", isLast: false });
    beginTurn();
  };
  const hasStalled = (): boolean => bench.now - lastGain > STALLED_FROM * (bench.now - began);
  let isAtRoot = true;
  beginTurn();

  const relaxation = new CheckedRelaxation(bench, boxOf(bench.program));
  const bounding: Activity = {
    share(): number {
      if (relaxation.isDone) return 0;
      if (setup.isProving && !setup.isTrusted)
        return hasStalled() ? BOUND_SHARES.stalledProof : BOUND_SHARES.proof;
      return isAtRoot ? BOUND_SHARES.atRoot : BOUND_SHARES.later;
    },
    step: () => relaxation.step(),
    credit: Math.min(FIRST_BOUND_WORK_PER_ENTRY * entries, MOST_FIRST_BOUND_WORK),
  };
  const search = new NeighbourhoodSearch(bench);
  const searching: Activity = {
    share(): number {
      if (!search.isOfUse) return 0;
      if (isAtRoot) return SEARCH_SHARES.atRoot;
      return hasStalled() ? SEARCH_SHARES.stalled : SEARCH_SHARES.gaining;
    },
    step: () => search.step(),
    credit: 0,
  };
  const activities = [bounding, searching];
  const stepWhileInCredit = (): void => {
    do endTurnIfDue();
    while (stepRichest(bench, activities));
  };
  stepWhileInCredit();
  let treeResumed = bench.now;
  searchWholeTree(bench, ofTree, ({ bound, hasLeftRoot }) => {
    const { energy } = bench.rank;
    isAtRoot &&= !hasLeftRoot && !(bench.best && energy - bound < NEAR_GAP * Math.abs(energy));
    const isProving = setup.isProving && setup.isTrusted && hasStalled();
    addCredit(activities, (bench.now - treeResumed) / (isProving ? BOUND_SHARES.stalledProof : 1));
    stepWhileInCredit();
    treeResumed = bench.now;
  });
  while (!relaxation.isDone) {
    relaxation.step();
    endTurnIfDue();
  }
  report({ kind: "turn", isLast: true });
}

/** Gives each activity its share of the tree's work. */
function addCredit(activities: readonly Activity[], treeWork: number): void {
  for (const one of activities) one.credit += one.share() * treeWork;
}

/** Returns whether any had credit. */
function stepRichest(bench: Workbench, activities: readonly Activity[]): boolean {
  for (const one of activities) if (one.share() === 0) one.credit = 0;
  const next = activities.reduce((a, b) => (b.credit > a.credit ? b : a));
  if (next.credit <= 0) return false;
  const began = bench.now;
  next.step();
  next.credit -= bench.now - began;
  return true;
}
