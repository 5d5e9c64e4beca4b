import type { TaskRunner } from "../../executor/task-executor";
import { evaluate, type Terms } from "../../problem/terms";
import type { Outcome } from "../../search/candidate";
import { MUTATION_RULES, MutationAnnealer } from "../../search/mutation-annealer";
import { ranked } from "../../search/ranking";
import { paperTenure } from "../../search/tabu-task";
import { clock } from "../../support/clock";
import { Random } from "../../support/random";
import { MachineLink } from "../machine-link";
import { pickOptions } from "../options";
import { openMatrix } from "../prepare";
import type { Run } from "../run";
import { type Scorer, scorerFor } from "../scoring";
import { cutIntoBlocks, type Incumbent, SubProblemSolver } from "../sub-problem-solver";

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
  readonly #terms: Terms;
  readonly #executor: TaskRunner;
  readonly #subProblems: SubProblemSolver | undefined;
  readonly #scorer: Scorer;
  readonly #annealer: MutationAnnealer;
  #attempt: Attempt;
  #lowestOfEpoch: number = Number.POSITIVE_INFINITY;

  static async open(run: Run, terms: Terms): Promise<PaperSteps> {
    const { executor } = await openMatrix(run, terms, { terms, choiceModels: [] });
    return new PaperSteps(run, terms, executor);
  }

  private constructor(run: Run, terms: Terms, executor: TaskRunner) {
    this.#terms = terms;
    const link = MachineLink.for(run);
    const saved = run.resumed as (Attempt & { solutions: Uint8Array[] }) | undefined;
    this.resumed = saved?.solutions;
    this.#attempt = saved ?? NEW_ATTEMPT;
    this.#run = run;
    this.#executor = executor;
    this.#subProblems = link && new SubProblemSolver(run, link, terms);
    this.#scorer = scorerFor(run, terms);
    this.#annealer = new MutationAnnealer(pickOptions(run.options, MUTATION_RULES));
  }

  /** The caller's best solutions, and random ones to make up z. */
  async initialSolutions(): Promise<Incumbent[]> {
    const run = this.#run;
    const { random } = run;
    const initialSolutions = [...run.initialSolutions()];
    const { populationSize = 4 } = run.options;
    const incumbents: Incumbent[] = [];
    for (let p = 0; p < Math.max(populationSize, initialSolutions.length); p++) {
      await run.pacer.proceed();
      const solution = initialSolutions[p]?.slice() ?? random.bits(this.#terms.size);
      incumbents.push({ solution, energy: evaluate(this.#terms, solution) });
      run.remember(incumbents[p]);
    }
    return incumbents.sort((a, b) => a.energy - b.energy).slice(0, populationSize);
  }

  /** The machine solves every variable of every solution once, a block at a time. */
  async callImSolutionSet(incumbents: Incumbent[]): Promise<Uint8Array[]> {
    const { random, options, ended } = this.#run;
    let isOver = false;
    const sweeps = incumbents.map((incumbent) =>
      this.#subProblems?.sweep(incumbent, new Random(random.seed()), () => isOver),
    );
    await new Promise((resolve, reject) => {
      Promise.all(sweeps).then(resolve, reject);
      if (options.timeLimitMs === undefined || !options.machine) return;
      const cancel = clock.after(Math.min(2 ** 30, SWEEP_SHARE * options.timeLimitMs), () =>
        resolve(undefined),
      );
      ended.addEventListener("abort", cancel);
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
    const { options, random } = this.#run;
    const searches = solutions.map((start) =>
      this.#executor.submit({
        kind: "tabu",
        start,
        seed: random.seed(),
        tenure: options.tenure ?? paperTenure(start.length),
        tenureSpread: options.tenureSpread ?? 0,
        moves: options.movesPerSearch ?? 5 * start.length,
        patience: Number.POSITIVE_INFINITY,
      }),
    );
    const outcomes = await Promise.all(searches);
    for (const outcome of outcomes) this.#run.record("tabu", outcome);
    return outcomes;
  }

  async deviationExtraction(searched: Outcome[]): Promise<Float64Array> {
    await this.#run.pacer.proceed();
    return this.#scorer.disagreement(searched.map(({ solution }) => solution));
  }

  async controlParametersAggregation(
    searched: Outcome[],
    disagreement: Float64Array,
  ): Promise<Scored[]> {
    const { pacer, random } = this.#run;
    const scored: Scored[] = [];
    for (const { solution, energy, flipCounts } of searched) {
      const scores = await pacer.run(this.#scorer.aggregate(disagreement, flipCounts));
      const seed = this.#subProblems ? random.seed() : 0;
      scored.push({ solution: solution.slice(), energy, scores, seed });
    }
    return scored;
  }

  /** The machine solves the variables with the highest A in each solution. */
  async callImPartialSolutionSet(scored: Scored[]): Promise<Refined[]> {
    const subProblems = this.#subProblems;
    const sizes = subProblems?.link.nextSizes(subProblems.link.concurrency) ?? [];
    const count = sizes.reduce((sum, size) => sum + size, 0);
    const [refined, calls]: [Refined[], unknown[]] = [[], []];
    for (const member of scored) {
      await this.#run.pacer.proceed();
      const blocks = cutIntoBlocks(ranked(member.scores, count), sizes);
      // One block only, or a large fabric would leave mutation nothing to work on.
      const incumbent = { ...member, solved: blocks[0]?.variables };
      refined.push(incumbent);
      calls.push(subProblems?.refine(incumbent, blocks, new Random(member.seed)));
    }
    await Promise.all(calls);
    for (const incumbent of refined) this.#run.offer(incumbent);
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
      mutated.push(this.#annealer.mutate(solution, scores, options));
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
    return this.#run.endEpoch(() => ({ ...this.#attempt, solutions }));
  }
}
