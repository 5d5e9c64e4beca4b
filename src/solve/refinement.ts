import { bitsOf, spinsOf } from "../model/bits";
import { IsingModel } from "../model/ising-model";
import type { Random } from "../model/random";
import { clampOthers } from "../model/sub-problem";
import { bitsToSpinTerms, flipGain, type Terms } from "../model/terms";
import type { MachineLink } from "./machine-link";
import type { Run } from "./run";

/** A solution that is changed in place, with its energy kept in step. */
export interface Draft {
  readonly solution: Uint8Array;
  energy: number;
}

/** Improves solutions by sending blocks of their variables to the machine. */
export class Refinery {
  readonly link: MachineLink;
  readonly #run: Run;
  readonly #terms: Terms;
  #blocksCut: number = 0;

  constructor(run: Run, link: MachineLink, terms: Terms) {
    this.#run = run;
    this.link = link;
    this.#terms = terms;
  }

  /** The sizes of the next `count` sub-problems. */
  nextSizes(count: number): number[] {
    return Array.from({ length: count }, () => this.link.sizeOfCall(this.#blocksCut++));
  }

  /** The paper's Call_IM_Solution_Set: every variable once, `atOnce` blocks at a time. */
  async sweep(draft: Draft, atOnce: number, random: Random): Promise<void> {
    const variables = Uint32Array.from(draft.solution, (_, i) => i);
    for (let from = 0, index = random.below(this.link.concurrency); from < variables.length; ) {
      const blocks: Uint32Array[] = [];
      while (blocks.length < atOnce && from < variables.length) {
        const size = this.link.sizeOfCall(index++);
        blocks.push(variables.subarray(from, from + size));
        from += size;
      }
      await this.refine(draft, blocks, random);
    }
  }

  /** Solves the blocks side by side, each with all other variables clamped, and merges the answers. */
  async refine(draft: Draft, blocks: readonly Uint32Array[], random: Random): Promise<void> {
    const answers: Promise<Int8Array>[] = [];
    for (const block of blocks) {
      await this.#run.pacer.proceed();
      const problem = IsingModel.fromTerms(
        bitsToSpinTerms(clampOthers(this.#terms, block, draft.solution)),
      );
      const initial = spinsOf(Uint8Array.from(block, (i) => draft.solution[i]));
      answers.push(this.link.solve(problem, initial, random.uint32()));
    }
    for (const [k, answer] of answers.entries()) {
      const bits = bitsOf(await answer);
      this.apply(
        draft,
        blocks[k].filter((i, place) => draft.solution[i] !== bits[place]),
      );
    }
  }

  /**
   * Flips `variables` unless that raises the energy. The change is worked out on the draft as it
   * is now, since an answer merged before this one may have moved it.
   */
  apply(draft: Draft, variables: Uint32Array): void {
    const { solution } = draft;
    let change = 0;
    for (const i of variables) {
      change += flipGain(this.#terms, solution, i);
      solution[i] ^= 1;
    }
    if (change > 0) for (const i of variables) solution[i] ^= 1;
    if (change >= 0 || this.#run.ended.aborted) return;
    draft.energy += change;
    this.#run.stats.machineImprovements++;
    this.#run.remember(draft);
  }
}

/** Cuts `variables` into blocks of the given sizes, for as long as they last. */
export function cutIntoBlocks(variables: Uint32Array, sizes: readonly number[]): Uint32Array[] {
  const blocks: Uint32Array[] = [];
  for (let from = 0; from < variables.length && blocks.length < sizes.length; ) {
    const to = from + sizes[blocks.length];
    blocks.push(variables.slice(from, to).sort());
    from = to;
  }
  return blocks;
}
