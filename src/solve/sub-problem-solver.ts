import { bitsOf, spinsOf } from "../problem/bits";
import { IsingModel } from "../problem/ising-model";
import { clampOthers } from "../problem/sub-problem";
import { bitsToSpinTerms, flipGain, type Terms } from "../problem/terms";
import { type Block, connectedParts } from "../search/block-picker";
import type { Random } from "../support/random";
import type { MachineLink } from "./machine-link";
import type { Run } from "./run";

/** A solution that is changed in place, with its energy kept in step. */
export interface Incumbent {
  readonly solution: Uint8Array;
  energy: number;
}

/** Improves solutions by sending blocks of their variables to the machine. */
export class SubProblemSolver {
  readonly link: MachineLink;
  readonly #run: Run;
  readonly #terms: Terms;

  constructor(run: Run, link: MachineLink, terms: Terms) {
    this.#run = run;
    this.link = link;
    this.#terms = terms;
  }

  /** The paper's Call_IM_Solution_Set: every variable once, a block for each device at a time. */
  async sweep(incumbent: Incumbent, random: Random, isOver: () => boolean): Promise<void> {
    const sizes = this.link.nextSizes(this.link.concurrency);
    const perRound = sizes.reduce((sum, size) => sum + size);
    const variables = Uint32Array.from(incumbent.solution, (_, i) => i);
    for (let from = 0; from < variables.length && !isOver(); from += perRound) {
      await this.refine(incumbent, cutIntoBlocks(variables.subarray(from), sizes), random);
    }
  }

  /**
   * Solves the blocks side by side, each with all other variables clamped, and merges the answers
   * in the blocks' order. All that shapes the calls is fixed before the first await, so neither
   * they nor their order depend on timing.
   */
  async refine(incumbent: Incumbent, blocks: readonly Block[], random: Random): Promise<void> {
    // A lone block is built before anything is merged, and a sweep has too many to copy for each.
    const held = blocks.length > 1 ? incumbent.solution.slice() : incumbent.solution;
    const samples = blocks.map(({ variables, chains }) =>
      this.link.sample(
        () => IsingModel.fromTerms(bitsToSpinTerms(clampOthers(this.#terms, variables, held))),
        {
          initial: spinsOf(Uint8Array.from(variables, (i) => held[i])),
          seed: random.uint32(),
          ...(chains && { chains }),
        },
      ),
    );
    for (const [k, sample] of samples.entries()) {
      const { spins, isFromMachine } = await sample;
      const bits = bitsOf(spins);
      const { variables, chains } = blocks[k];
      const changed = variables.filter((i, place) => incumbent.solution[i] !== bits[place]);
      // An answer on thousands of variables is better in some places and worse in others.
      const parts = chains ? connectedParts(this.#terms.couplings, changed) : [changed];
      const gains = parts.filter((part) => this.#flipUnlessWorse(incumbent, part));
      if (gains.length > 0 && isFromMachine) this.#run.stats.machineImprovements++;
    }
  }

  /**
   * Returns whether the energy fell. The change is worked out on the incumbent as it is now, since an
   * answer merged before this one may have moved it.
   */
  #flipUnlessWorse(incumbent: Incumbent, variables: Uint32Array): boolean {
    if (this.#run.ended.aborted) return false;
    const { solution } = incumbent;
    let change = 0;
    for (const i of variables) {
      change += flipGain(this.#terms, solution, i);
      solution[i] ^= 1;
    }
    if (change > 0) for (const i of variables) solution[i] ^= 1;
    if (change >= 0) return false;
    incumbent.energy += change;
    this.#run.remember(incumbent);
    return true;
  }
}

/** Cuts `variables` into blocks of the given sizes, for as long as they last. */
export function cutIntoBlocks(variables: Uint32Array, sizes: readonly number[]): Block[] {
  const blocks: Block[] = [];
  for (let from = 0; from < variables.length && blocks.length < sizes.length; ) {
    const to = from + sizes[blocks.length];
    blocks.push({ variables: variables.slice(from, to).sort() });
    from = to;
  }
  return blocks;
}
