import type { TaskRunner } from "../../executor/task-executor";
import { evaluate, type Terms } from "../../problem/terms";
import type { Block } from "../../search/block-picker";
import { compare, type Outcome } from "../../search/candidate";
import { tabu } from "../../search/methods/tabu/method";
import { clock } from "../../support/clock";
import { Random } from "../../support/random";
import { MACHINE } from "../machine-options";
import { openMatrix } from "../prepare";
import type { Run } from "../run/run";
import type { View } from "../run/view";
import { blockProblem, cutIntoBlocks } from "../sub-problems/blocks";
import { MachineLink } from "../sub-problems/machine-link";
import { type Incumbent, solveAndMerge } from "../sub-problems/sub-problem";
import { type UserSelection, userSelectionFor } from "../sub-problems/user-selection";
import {
  type ControlPart,
  controlPart,
  type MutationPart,
  mutationPart,
  type TabuPart,
  tabuPart,
} from "./paper-parts";

/**
 * The paper would have stopped by now: a whole swing of the mutation rate has found nothing, and
 * later swings are weaker. Any budget that is left goes to a new attempt.
 */
const STUCK_AFTER_EPOCHS = 30;

/** Under a time limit, the most of it that a slow machine's opening sweep may take. */
const SWEEP_SHARE = 0.1;

/** How far the loop has come since it last started. */
interface Attempt {
  /** The paper's t. */
  readonly epoch: number;
  readonly idleEpochs: number;
  readonly lowest: number;
}

const NEW_ATTEMPT: Attempt = { epoch: 0, idleEpochs: 0, lowest: Number.POSITIVE_INFINITY };

/** A solution with its A. */
interface Scored extends Incumbent {
  readonly scores: Float64Array;
  /** For its calls to the machine. */
  readonly seed: number;
}

/** A solution after the machine, with the paper's S′: the variables that mutation leaves alone. */
interface Refined extends Scored {
  readonly solved: Uint32Array | undefined;
}

/** The steps of the paper's Algorithm 2, on a run's threads and machine. Each shares the thread. */
export class PaperSteps {
  /** The solutions of the checkpoint from which the run goes on, if it does. */
  readonly resumed: Uint8Array[] | undefined;
  readonly #run: Run;
  readonly #view: View<Uint8Array>;
  readonly #terms: Terms;
  readonly #link: MachineLink | undefined;
  readonly #userSelection: UserSelection | undefined;
  readonly #search: TabuPart;
  readonly #control: ControlPart;
  readonly #mutate: MutationPart;
  #attempt: Attempt;
  #lowestOfEpoch: number = Number.POSITIVE_INFINITY;

  static async open(exact: View<Uint8Array>, terms: Terms): Promise<PaperSteps> {
    const { view, executor } = await openMatrix(exact, terms, { terms });
    await view.run.epochs.begin();
    return new PaperSteps(view, terms, executor);
  }

  private constructor(view: View<Uint8Array>, terms: Terms, executor: TaskRunner<Uint8Array>) {
    const { run } = view;
    const saved = run.epochs.resumed as (Attempt & { solutions: Uint8Array[] }) | undefined;
    this.resumed = saved?.solutions;
    this.#attempt = saved ?? NEW_ATTEMPT;
    this.#run = run;
    this.#view = view;
    this.#terms = terms;
    this.#link = MachineLink.for(run);
    this.#userSelection = userSelectionFor(view, terms);
    this.#search = tabuPart(view, terms, executor);
    this.#control = controlPart(run, terms);
    this.#mutate = mutationPart(run);
  }

  /** The caller's best solutions, and random ones to make up z. */
  async initialSolutions(): Promise<Incumbent[]> {
    const run = this.#run;
    const { random } = run;
    const initialSolutions = [...this.#view.initialSolutions()];
    const { populationSize = 4 } = run.options;
    const incumbents: Incumbent[] = [];
    for (let p = 0; p < Math.max(populationSize, initialSolutions.length); p++) {
      await run.pacer.proceed();
      const solution = initialSolutions[p]?.slice() ?? random.bits(this.#terms.size);
      incumbents.push({ solution, energy: evaluate(this.#terms, solution) });
      // A copy, since the machine changes the incumbent.
      this.#view.remember({ ...incumbents[p], solution: solution.slice() }, "initial");
    }
    return incumbents.sort((a, b) => a.energy - b.energy).slice(0, populationSize);
  }

  /** The machine solves every variable of every solution once, a block at a time. */
  async callImSolutionSet(incumbents: Incumbent[]): Promise<Uint8Array[]> {
    const { random, options, ending } = this.#run;
    let isOver = false;
    const link = this.#link;
    const sweeps = incumbents.map(
      (incumbent) => link && this.#sweep(link, incumbent, new Random(random.seed()), () => isOver),
    );
    await new Promise((resolve, reject) => {
      Promise.all(sweeps).then(resolve, reject);
      if (options.timeLimitMs === undefined || !options.machine) return;
      const cancel = clock.after(Math.min(2 ** 30, SWEEP_SHARE * options.timeLimitMs), () =>
        resolve(undefined),
      );
      ending.onEnd(cancel);
    });
    isOver = true;
    // Calls that are still under way go on changing the incumbents.
    return incumbents.map(({ solution }) => solution.slice());
  }

  /** Not in the paper, which stops instead. */
  restartIfStuck(solutions: Uint8Array[]): Uint8Array[] {
    if (this.#attempt.idleEpochs < STUCK_AFTER_EPOCHS) return solutions;
    this.#attempt = NEW_ATTEMPT;
    return solutions.map(({ length }) => this.#run.random.bits(length));
  }

  /** Algorithm 1 on each solution, side by side. */
  async tabuSearch(solutions: Uint8Array[]): Promise<Outcome[]> {
    const { random } = this.#run;
    const outcomes = await Promise.all(
      solutions.map((start) => this.#search(start, random.seed())),
    );
    for (const outcome of outcomes) this.#view.record(outcome, tabu.name);
    return outcomes;
  }

  async deviationExtraction(searched: Outcome[]): Promise<Float64Array> {
    await this.#run.pacer.proceed();
    return this.#control.disagreement(searched.map(({ solution }) => solution));
  }

  async controlParametersAggregation(
    searched: Outcome[],
    disagreement: Float64Array,
  ): Promise<Scored[]> {
    const { random } = this.#run;
    const scored: Scored[] = [];
    for (const { solution, energy, flipCounts } of searched) {
      const scores = await this.#control.aggregate(disagreement, flipCounts);
      const seed = this.#link ? random.seed() : 0;
      scored.push({ solution: solution.slice(), energy, scores, seed });
    }
    return scored;
  }

  /** The machine solves the variables with the highest A in each solution. */
  async callImPartialSolutionSet(scored: Scored[]): Promise<Refined[]> {
    const link = this.#link;
    const members = scored.map((one) => ({ ...one, solution: one.solution.slice() })).sort(compare);
    const [refined, calls]: [Refined[], unknown[]] = [[], []];
    for (const member of scored) {
      await this.#run.pacer.proceed();
      const random = new Random(member.seed);
      const blocks = link ? await this.#blocksOf(member, members, link.callSizes, random) : [];
      // One block only, or a large fabric would leave mutation nothing to work on.
      const incumbent = { ...member, solved: blocks[0]?.variables };
      refined.push(incumbent);
      if (link) calls.push(this.#refine(link, incumbent, blocks, random, true));
    }
    await Promise.all(calls);
    for (const incumbent of refined) this.#view.offer(incumbent, link ? MACHINE : tabu.name);
    this.#lowestOfEpoch = Math.min(...refined.map(({ energy }) => energy));
    return refined;
  }

  async mutation(refined: Refined[]): Promise<Uint8Array[]> {
    const { pacer, random } = this.#run;
    const { epoch } = this.#attempt;
    const mutated: Uint8Array[] = [];
    for (const { solution, scores, solved } of refined) {
      await pacer.proceed();
      const options = { epoch, exclude: solved, seed: random.seed() };
      mutated.push(await this.#mutate(solution, scores, options));
    }
    return mutated;
  }

  /** Moves on to the next epoch's rate, and says whether the termination condition is still unmet. */
  nextRate(solutions: Uint8Array[]): boolean {
    const { epoch, idleEpochs, lowest } = this.#attempt;
    this.#attempt = {
      epoch: epoch + 1,
      idleEpochs: this.#lowestOfEpoch < lowest ? 0 : idleEpochs + 1,
      lowest: Math.min(lowest, this.#lowestOfEpoch),
    };
    return this.#run.epochs.end(() => ({ ...this.#attempt, solutions }));
  }

  async #blocksOf(
    { solution, scores }: Scored,
    members: readonly Scored[],
    sizes: readonly number[],
    random: Random,
  ): Promise<Block[]> {
    const chosen = await this.#userSelection?.(solution, members, sizes, random);
    const count = sizes.reduce((sum, size) => sum + size);
    return chosen ?? cutIntoBlocks(await this.#control.select(scores, count), sizes);
  }

  /** Every variable once, a block for each device at a time. */
  async #sweep(
    link: MachineLink,
    incumbent: Incumbent,
    random: Random,
    isOver: () => boolean,
  ): Promise<void> {
    const perRound = link.callSizes.reduce((sum, size) => sum + size);
    const variables = Uint32Array.from(incumbent.solution, (_, i) => i);
    for (let from = 0; from < variables.length && !isOver(); from += perRound) {
      const blocks = cutIntoBlocks(variables.subarray(from), link.callSizes);
      await this.#refine(link, incumbent, blocks, random, false);
    }
  }

  #refine(
    link: MachineLink,
    incumbent: Incumbent,
    blocks: readonly Block[],
    random: Random,
    isSearched: boolean,
  ): Promise<void> {
    // A lone block is built before anything is merged, and a sweep has too many to copy for each.
    const held = blocks.length > 1 ? incumbent.solution.slice() : incumbent.solution;
    const subProblems = blocks.map((block) => blockProblem(this.#terms, held, block));
    return solveAndMerge(this.#view, link, incumbent, subProblems, random, isSearched);
  }
}
