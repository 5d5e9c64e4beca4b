import { Executor, type ExecutorOptions } from "../executor/executor";
import { Pacer } from "../executor/pacer";
import { coreCount } from "../executor/platform";
import type { TaskExecutor } from "../executor/task-executor";
import type { Arena } from "../kernel/arena";
import { borrowArenaFor, roundingSlack } from "../kernel/image";
import type { Candidate, Outcome } from "../search/candidate";
import { toBits } from "../support/checks";
import { drawSeed, Random } from "../support/random";
import type { Structure } from "./auto/structure";
import { BestSolutions } from "./best-solutions";
import type { SavedRun } from "./checkpoint/checkpoint";
import { settingsOf } from "./checkpoint/options";
import { CheckpointScheduler } from "./checkpoint/scheduler";
import { startingMachineStats } from "./machine-options";
import type { Objective } from "./objective";
import type { SolveOptions } from "./options";
import {
  afterEpoch,
  type DefaultPatience,
  type GainRecord,
  patienceFor,
  USUAL_PATIENCE,
} from "./patience";
import { layOut } from "./prepare";
import type { SolveStats, StopReason } from "./result";
import { watchClockAndSignal } from "./stop-rules";

/** Up to this size, tasks are too short to be worth a worker. */
const ONE_THREAD_UP_TO = 64;
/** No strategy has more tasks under way than this, so more threads would idle. */
export const MOST_THREADS: number = 16;

/** How a run came to an end. */
export type Ending = { readonly reason: StopReason } | { readonly error: unknown };

/** The part of a checkpoint that an exact continuation needs. */
interface SavedSearch {
  readonly random: readonly number[];
  readonly gains: GainRecord | undefined;
  readonly strategy: unknown;
}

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
  readonly best: BestSolutions;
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
  /** What the strategy gave to `endEpoch`, if the run goes on from a checkpoint. */
  readonly resumed: unknown;
  epochs: number = 0;
  defaultPatience: DefaultPatience = USUAL_PATIENCE;
  /** Turns a solution of the problem being searched into one of the user's. */
  lift: (solution: Uint8Array) => Uint8Array = (solution) => solution;

  readonly #began: number;
  readonly #ended: AbortController = new AbortController();
  #announce: (ending: Ending) => void = () => {};
  readonly #checkpoints: CheckpointScheduler;
  #gains: GainRecord | undefined;
  #slack: number = 0;
  #fallback: Candidate | undefined;
  #arena: Arena | undefined;
  #executor: TaskExecutor | undefined;

  constructor(objective: Objective, options: SolveOptions, began: number, saved?: SavedRun) {
    this.options = options;
    this.objective = objective;
    this.seed = options.seed ?? drawSeed();
    this.random = new Random(this.seed);
    const given = Array.from(options.initialSolutions ?? [], (bits, k) =>
      toBits(`options.initialSolutions[${k}]`, bits, objective.terms.size, "INVALID_OPTION"),
    );
    this.initialSolutions = [...(saved?.solutions ?? []), ...given];
    this.best = new BestSolutions(objective, options.keep ?? 1);
    for (const bits of this.initialSolutions) this.best.offer(bits);
    this.#checkpoints = new CheckpointScheduler(options, saved);
    this.resumed = saved && this.#restore(saved);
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

  /** Lays out the problem for the kernel, and returns the executor for tasks on it. */
  async open(analyse: Structure): Promise<TaskExecutor> {
    // A resumed run may have nothing left to do.
    const reason = this.#ruleMet();
    if (reason) this.end({ reason });
    await this.pacer.run(this.#checkpoints.prepare(this.objective));
    const { terms } = analyse;
    const arena = borrowArenaFor(terms);
    this.#arena = arena;
    const prepared = await this.pacer.run(layOut(arena, analyse));
    this.#slack = roundingSlack(prepared.image);
    const { cluster, strategy = "auto", threads = coreCount() } = this.options;
    const setting: Omit<ExecutorOptions, "threads"> = {
      arena,
      prepared,
      pacer: this.pacer,
      onOutcome: (outcome) => this.remember(outcome),
      onError: (error) => this.end({ error }),
    };
    this.#executor =
      cluster?.open({ ...setting, problem: this.objective.terms, strategy, searched: terms }) ??
      new Executor({
        ...setting,
        threads: terms.size <= ONE_THREAD_UP_TO ? 1 : Math.min(MOST_THREADS, threads),
      });
    return this.#executor;
  }

  /** Puts a candidate on record. The order of offers must not depend on timing. */
  offer(candidate: Candidate): void {
    if (this.ended.aborted) return;
    this.#enter(candidate);
    const { targetEnergy } = this.options;
    if (targetEnergy !== undefined && this.best.bestCost <= this.objective.signed(targetEnergy)) {
      this.end({ reason: "target" });
    }
  }

  /** Counts a task for `method`, and offers its outcome. */
  record(method: string, outcome: Outcome): void {
    if (this.ended.aborted) return;
    const before = this.best.bestCost;
    this.offer(outcome);
    this.stats.moves += outcome.moves;
    this.stats.methods[method] ??= { tasks: 0, improvements: 0 };
    this.stats.methods[method].tasks++;
    if (this.best.bestCost < before) this.stats.methods[method].improvements++;
  }

  /** Holds on to a candidate whose turn has not come, in case the run is cut off. */
  remember(candidate: Candidate): void {
    if (!this.#fallback || candidate.energy < this.#fallback.energy) this.#fallback = candidate;
  }

  /** Reports progress, and says whether to go on. `save` gives all that the strategy needs to resume. */
  endEpoch(save: () => unknown): boolean {
    if (this.ended.aborted) return false;
    const cost = this.best.bestCost;
    const epoch = ++this.epochs;
    this.#gains = afterEpoch(
      this.#gains,
      epoch,
      cost,
      patienceFor(this.options, this.defaultPatience),
    );
    const reason = this.#ruleMet();
    this.#checkpoints.saveIfDue(reason !== undefined, () => this.#describe(save()));
    this.options.onProgress?.({
      epoch,
      energy: this.objective.signed(cost),
      elapsedMs: this.elapsedMs,
    });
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

  #ruleMet(): StopReason | undefined {
    const { options, epochs } = this;
    if (epochs >= (options.maxEpochs ?? Number.POSITIVE_INFINITY)) return "max-epochs";
    const idleEpochs = epochs - (this.#gains?.epoch ?? epochs);
    return idleEpochs >= patienceFor(options, this.defaultPatience).epochs ? "patience" : undefined;
  }

  #describe(strategy: unknown): Omit<SavedRun, "fingerprint"> {
    const search: SavedSearch = { random: this.random.state, gains: this.#gains, strategy };
    return {
      epochs: this.epochs,
      energy: this.objective.signed(this.best.bestCost),
      settings: settingsOf({ ...this.options, seed: this.seed }),
      stats: this.stats,
      solutions: this.best.entries.map(({ solution }) => solution),
      search,
    };
  }

  /** Returns the strategy's own part. */
  #restore({ epochs, stats, search }: SavedRun): unknown {
    const saved = search as SavedSearch | undefined;
    this.epochs = epochs;
    Object.assign(this.stats, stats);
    this.#gains = saved?.gains;
    if (saved) this.random.state = saved.random;
    return saved?.strategy;
  }

  #enter({ solution, energy }: Candidate): void {
    if (energy < this.best.bar + this.#slack) this.best.offer(this.lift(solution));
  }
}
