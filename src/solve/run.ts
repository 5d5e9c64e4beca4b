import { Executor } from "../executor/executor";
import { Pacer } from "../executor/pacer";
import { coreCount } from "../executor/platform";
import type { Arena } from "../kernel/arena";
import { borrowArenaFor, buildImage, roundingSlack } from "../kernel/image";
import { toBits } from "../model/checks";
import { drawSeed, Random } from "../model/random";
import type { Steps } from "../model/steps";
import type { Terms } from "../model/terms";
import type { Candidate, Outcome } from "../search/candidate";
import type { Ground } from "../search/tasks";
import { Leaderboard } from "./leaderboard";
import { startingMachineStats } from "./machine-options";
import type { Objective } from "./objective";
import type { SolveOptions } from "./options";
import type { SolveStats, StopReason } from "./result";
import { ruleMet, watchClockAndSignal } from "./stop-rules";

/** Up to this size, tasks are too short to be worth a worker. */
const ONE_THREAD_UP_TO = 64;
/** No strategy has more tasks under way than this, so more threads would idle. */
export const MOST_THREADS: number = 16;

/** How a run came to an end. */
export type Ending = { readonly reason: StopReason } | { readonly error: unknown };

/**
 * What a strategy works with: the problem, the record of the best solutions, and the stop rules.
 * A strategy never checks for the end. Once it has come, nothing that the strategy awaits settles.
 */
export class Run {
  readonly options: SolveOptions;
  readonly objective: Objective;
  readonly seed: number;
  readonly random: Random;
  readonly initialSolutions: Uint8Array[];
  readonly leaderboard: Leaderboard;
  readonly pacer: Pacer;
  readonly ending: Promise<Ending>;
  readonly stats: SolveStats = {
    moves: 0,
    ...startingMachineStats(),
    methods: {},
    presolvedVariables: 0,
    threads: 1,
    workerCrashes: 0,
  };
  epochs: number = 0;
  /** The patience to use if the caller sets no limit. */
  defaultPatience: number = 20;
  /** Under the default patience, a gain counts only if it is this share of all since epoch 1. */
  leastGainShare: number = 0;
  /** Turns a solution of the problem being searched into one of the user's. */
  lift: (solution: Uint8Array) => Uint8Array = (solution) => solution;

  readonly #began: number;
  readonly #ended: AbortController = new AbortController();
  #announce: (ending: Ending) => void = () => {};
  #lastGain: { epoch: number; cost: number } = { epoch: 0, cost: Number.POSITIVE_INFINITY };
  #firstCost: number = 0;
  #slack: number = 0;
  #fallback: Candidate | undefined;
  #arena: Arena | undefined;
  #executor: Executor | undefined;

  constructor(objective: Objective, options: SolveOptions, began: number) {
    this.options = options;
    this.objective = objective;
    this.seed = options.seed ?? drawSeed();
    this.random = new Random(this.seed);
    this.initialSolutions = Array.from(options.initialSolutions ?? [], (bits, k) =>
      toBits(`options.initialSolutions[${k}]`, bits, objective.terms.size, "INVALID_OPTION"),
    );
    this.leaderboard = new Leaderboard(objective, options.keep ?? 1);
    for (const bits of this.initialSolutions) this.leaderboard.offer(bits);
    this.pacer = new Pacer(this.ended);
    this.ending = new Promise((resolve) => {
      this.#announce = resolve;
    });
    this.#began = began;
    watchClockAndSignal(options, began, this.ended, (reason) => this.end({ reason }));
  }

  /** Fires when the run ends. */
  get ended(): AbortSignal {
    return this.#ended.signal;
  }

  get elapsedMs(): number {
    return performance.now() - this.#began;
  }

  /** Lays out `terms` for the kernel, and returns the executor for tasks on it. */
  async open(
    terms: Terms,
    extras?: (arena: Arena) => Steps<Omit<Ground, "image">>,
  ): Promise<Executor> {
    await this.pacer.proceed();
    const arena = borrowArenaFor(terms);
    this.#arena = arena;
    const image = await this.pacer.run(buildImage(arena, terms));
    const ground = { image, ...(extras && (await this.pacer.run(extras(arena)))) };
    this.#slack = roundingSlack(image);
    this.#executor = new Executor({
      arena,
      ground,
      threads:
        terms.size <= ONE_THREAD_UP_TO
          ? 1
          : Math.min(MOST_THREADS, this.options.threads ?? coreCount()),
      pacer: this.pacer,
      onOutcome: (outcome) => this.remember(outcome),
      onError: (error) => this.end({ error }),
    });
    return this.#executor;
  }

  /** Puts a candidate on record. The order of offers must not depend on timing. */
  offer(candidate: Candidate): void {
    if (this.ended.aborted) return;
    this.#enter(candidate);
    const { targetEnergy } = this.options;
    if (
      targetEnergy !== undefined &&
      this.leaderboard.bestCost <= this.objective.signed(targetEnergy)
    ) {
      this.end({ reason: "target" });
    }
  }

  /** Counts a task for `method`, and offers its outcome. */
  record(method: string, outcome: Outcome): void {
    if (this.ended.aborted) return;
    const before = this.leaderboard.bestCost;
    this.offer(outcome);
    this.stats.moves += outcome.moves;
    this.stats.methods[method] ??= { tasks: 0, improvements: 0 };
    this.stats.methods[method].tasks++;
    if (this.leaderboard.bestCost < before) this.stats.methods[method].improvements++;
  }

  /** Holds on to a candidate whose turn has not come, in case the run is cut off. */
  remember(candidate: Candidate): void {
    if (!this.#fallback || candidate.energy < this.#fallback.energy) this.#fallback = candidate;
  }

  /** Reports progress, and says whether to go on. */
  endEpoch(): boolean {
    if (this.ended.aborted) return false;
    const cost = this.leaderboard.bestCost;
    const epoch = ++this.epochs;
    if (epoch === 1) this.#firstCost = cost;
    const share = this.options.patience === undefined ? this.leastGainShare : 0;
    if (cost + share * (this.#firstCost - cost) < this.#lastGain.cost)
      this.#lastGain = { epoch, cost };
    this.options.onProgress?.({
      epoch,
      energy: this.objective.signed(cost),
      elapsedMs: this.elapsedMs,
    });
    const reason = ruleMet(this.options, this.defaultPatience, epoch, epoch - this.#lastGain.epoch);
    if (reason) this.end({ reason });
    return !this.ended.aborted;
  }

  /** Ends the run. Only the first call counts. */
  end(ending: Ending): void {
    this.#announce(ending);
    this.#ended.abort();
  }

  /** Frees threads and memory. A run that was cut off first takes in what its tasks have found. */
  async close(wasCutOff: boolean): Promise<void> {
    if (this.#executor) {
      await this.#executor.close(wasCutOff);
      this.stats.threads = this.#executor.threadsUsed;
      this.stats.workerCrashes = this.#executor.workerCrashes;
    }
    if (wasCutOff && this.#fallback) this.#enter(this.#fallback);
    this.#arena?.release();
  }

  #enter({ solution, energy }: Candidate): void {
    if (energy < this.leaderboard.bar + this.#slack) this.leaderboard.offer(this.lift(solution));
  }
}
