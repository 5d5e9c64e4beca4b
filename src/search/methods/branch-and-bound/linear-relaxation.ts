import type { BranchAndBound } from "../../../kernel/branch-and-bound";
import { TreeStatus } from "../../../kernel/constants";
import { type Box, REAL } from "../../../problem/program";
import type { Steps } from "../../../support/steps";
import { SLICE_WORK } from "../../constrained/prepared-program";

/** The optimum of a program's linear relaxation, and the prices that it puts on the variables. */
export interface Prices {
  readonly bound: number;
  readonly point: Float64Array;
  readonly reducedCosts: Float64Array;
}

/**
 * A thread solves the relaxation once, over as many tasks as that takes. What a task is told depends
 * only on the work that it allows, never on what the thread has done before.
 */
export class LinearRelaxation {
  readonly #tree: BranchAndBound;
  #status: TreeStatus = TreeStatus.paused;
  #prices: Prices | undefined;

  constructor(tree: BranchAndBound, box: Box) {
    this.#tree = tree;
    tree.reset(0);
    tree.lower.set(box.lower);
    tree.upper.set(box.upper);
    tree.begin(Infinity, 0, { stopsAtRoot: true });
  }

  /** The prices, if they take no more than `work`. `isSettled` says that more work is of no use. */
  *within(work: number): Steps<{ prices?: Prices; isSettled: boolean }> {
    const tree = this.#tree;
    while (this.#status === TreeStatus.paused && tree.work <= work) {
      this.#status = tree.advance(SLICE_WORK);
      if (this.#status === TreeStatus.atRoot) {
        this.#prices = { bound: tree.reportRoot(), point: tree.found, reducedCosts: tree.guide };
      }
      if (yield) break;
    }
    return tree.work <= work ? { prices: this.#prices, isSettled: true } : { isSettled: false };
  }
}

/** Narrows `box` to the points that the prices allow to cost `cutoff` or less. */
export function narrowByPrices(
  { lower, upper }: Box,
  { bound, point, reducedCosts }: Prices,
  cutoff: number,
  traits: Int32Array,
): void {
  const room = Math.max(0, cutoff - bound);
  for (let j = 0; j < lower.length; j++) {
    const cost = reducedCosts[j];
    if (traits[j] & REAL || !(Math.abs(cost) * (upper[j] - lower[j]) > room)) continue;
    const reach = Math.floor(room / Math.abs(cost));
    if (cost > 0) upper[j] = Math.min(upper[j], Math.ceil(point[j]) + reach);
    else lower[j] = Math.max(lower[j], Math.floor(point[j]) - reach);
  }
}
