import { compare, NOTHING, type Rank } from "../../search/candidate";
import type { Steps } from "../../support/steps";

/** What may still enter the best solutions once the search is over. */
export class LateEntries {
  readonly #reserves: (() => void)[] = [];
  readonly #runnersUp: (() => Steps<unknown>)[] = [];
  #unmerged: { readonly rank: Rank; enter(): void } | undefined;

  /** Of the solutions whose turn to be merged has not come, the best enters if the run is cut off. */
  keepBest(rank: Rank, enter: () => void): void {
    if (compare(rank, this.#unmerged?.rank ?? NOTHING) < 0) this.#unmerged = { rank, enter };
  }

  /** A solution that enters if the run is cut off, however good the others seem. */
  keepInReserve(enter: () => void): void {
    this.#reserves.push(enter);
  }

  /** A search that fills the empty places among the best solutions, however the run ends. */
  addRunnersUp(search: () => Steps<unknown>): void {
    this.#runnersUp.push(search);
  }

  enterAfterCutOff(): void {
    this.#unmerged?.enter();
    for (const enter of this.#reserves) enter();
  }

  *runnersUp(): Steps<void> {
    for (const search of this.#runnersUp) yield* search();
  }
}
