import { Executor, type ExecutorOptions } from "../executor/executor";
import { Pacer } from "../executor/pacer";
import { coreCount } from "../executor/platform";
import type { ClusterRun, TaskExecutor } from "../executor/task-executor";
import type { Arena } from "../kernel/arena";
import { type Candidate, compare, type Outcome } from "../search/candidate";
import type { Task } from "../search/tasks";
import { CallbackWatch } from "../support/callback-watch";
import { toBits } from "../support/checks";
import { clock } from "../support/clock";
import { drawSeed, Random } from "../support/random";
import type { Steps } from "../support/steps";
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
import type { SolveStats, StopReason } from "./result";
import { watchClockAndSignal } from "./stop-rules";

/** Up to this size, tasks are too short to be worth a worker. */
const ONE_THREAD_UP_TO = 64;
/** No strategy has more tasks under way than this, so more threads would idle. */
export const MOST_THREADS: number = 16;

/** How a run came to an end. */
export type Ending = { readonly reason: EndReason } | { readonly error: unknown };
export type EndReason = StopReason | "infeasible";

/** The way from the solutions of one problem to those of another that it stands for, and back. */
export interface Recasting {
  lift(solution: Uint8Array): Uint8Array;
  project(solution: Uint8Array): Uint8Array;
}

/** A problem that is ready for tasks. */
export interface Layout
  extends Pick<ClusterRun, "arena" | "prepared" | "problem" | "program" | "searched"> {
  /** A measure of how long its tasks are: for a matrix, the number of variables. */
  readonly size: number;
  /** The most by which the energy that a task gives can be off. */
  readonly slack: number;
  /** Makes a task's outcome one of the problem being searched, where it may be of another. */
  translate?(outcome: Outcome, task: Task): Outcome;
}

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
  readonly best: BestSolutions;
  readonly pacer: Pacer;
  readonly ending: Promise<Ending>;
  /** Every callback of the user's is called through this. */
  readonly callbacks: CallbackWatch = new CallbackWatch((error) => this.end({ error }));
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
  /** Whether the problem being searched has all of the user's solutions. If not, nothing is proven. */
  mayProve: boolean = true;
  /** What has been proven, where the run goes on after that. It is the reason, whatever ends the run. */
  verdict: "infeasible" | undefined;
  /** Throws if the best solution, once the search is over, shows that the problem is at fault. */
  checkBest: ((best: Candidate) => void) | undefined;
  /** Called at the end of each epoch. */
  onEpoch: (() => void) | undefined;
  /** Fills the empty places among the best solutions, once the search is over. */
  addRunnersUp: (() => Steps<unknown>) | undefined;

  readonly #given: Uint8Array[];
  readonly #arenas: Arena[] = [];
  #recasting: Recasting = { lift: (solution) => solution, project: (solution) => solution };
  readonly #began: number;
  readonly #ended: AbortController = new AbortController();
  #announce: (ending: Ending) => void = () => {};
  readonly #checkpoints: CheckpointScheduler;
  #gains: GainRecord | undefined;
  #slack: number = 0;
  #fallback: Candidate | undefined;
  #reserve: Uint8Array | undefined;
  #executor: TaskExecutor | undefined;
  #closing: Promise<void> | undefined;

  constructor(objective: Objective, options: SolveOptions, began: number, saved?: SavedRun) {
    this.options = options;
    this.objective = objective;
    this.seed = options.seed ?? drawSeed();
    this.random = new Random(this.seed);
    const given = Array.from(options.initialSolutions ?? [], (bits, k) =>
      toBits(`options.initialSolutions[${k}]`, bits, objective.size, "INVALID_OPTION"),
    );
    this.#given = [...(saved?.solutions ?? []), ...given];
    this.best = new BestSolutions(objective, options.keep ?? 1);
    for (const bits of this.#given) this.best.offer(bits);
    this.#checkpoints = new CheckpointScheduler(options, saved, this.callbacks);
    this.resumed = saved && this.#restore(saved);
    this.ending = new Promise((resolve) => {
      this.#announce = resolve;
    });
    this.#began = began;
    const stop = (reason: StopReason): void => this.end({ reason });
    this.pacer = new Pacer(this.ended, watchClockAndSignal(options, began, this.ended, stop));
  }

  /** Fires when the run ends. */
  get ended(): AbortSignal {
    return this.#ended.signal;
  }

  get elapsedMs(): number {
    return clock.now() - this.#began;
  }

  /** From here on, the search is of another problem, whose solutions stand for the last one's. */
  recast({ lift, project }: Recasting): void {
    const outer = this.#recasting;
    this.#recasting = {
      lift: (solution) => outer.lift(lift(solution)),
      project: (solution) => project(outer.project(solution)),
    };
  }

  /** The way between the user's solutions and those of the problem being searched. */
  get recasting(): Recasting {
    return this.#recasting;
  }

  /** The caller's and the checkpoint's solutions, as ones of the problem being searched. */
  *initialSolutions(): Generator<Uint8Array> {
    for (const solution of this.#given) yield this.#recasting.project(solution);
  }

  /** Has `arena` released with the run. */
  hold(arena: Arena): Arena {
    this.#arenas.push(arena);
    return arena;
  }

  /** Returns the executor for tasks on a problem that has been laid out. */
  async open({ slack, size, translate, ...layout }: Layout): Promise<TaskExecutor> {
    // A resumed run may have nothing left to do.
    const reason = this.#ruleMet();
    if (reason) this.end({ reason });
    await this.pacer.run(this.#checkpoints.prepare(this.objective));
    this.#slack = slack;
    const { cluster, strategy = "auto", threads = coreCount() } = this.options;
    const setting: Omit<ExecutorOptions, "threads"> = {
      ...layout,
      pacer: this.pacer,
      onOutcome: (found, task) => {
        const outcome = translate?.(found, task) ?? found;
        this.remember(outcome);
        return outcome;
      },
      onError: (error) => this.end({ error }),
    };
    this.#executor =
      cluster?.open({ ...layout, ...setting, strategy, callbacks: this.callbacks }) ??
      new Executor({
        ...setting,
        threads: size <= ONE_THREAD_UP_TO ? 1 : Math.min(MOST_THREADS, threads),
      });
    return this.#executor;
  }

  /** Puts a solution on record whose energy is not known, and applies no stop rule. */
  enter(solution: Uint8Array): void {
    this.best.offer(this.#recasting.lift(solution));
  }

  /** Puts a candidate on record. The order of offers must not depend on timing. */
  offer(candidate: Candidate): void {
    if (this.ended.aborted) return;
    this.#enterIfGood(candidate);
    const { targetEnergy } = this.options;
    if (targetEnergy === undefined) return;
    if (compare(this.best.best, { energy: this.objective.signed(targetEnergy) }) <= 0)
      this.end({ reason: "target" });
  }

  /** Counts a task for `method`, and offers its outcome. */
  record(method: string, outcome: Outcome): void {
    if (this.ended.aborted) return;
    const before = this.best.best;
    this.offer(outcome);
    this.stats.moves += outcome.moves;
    this.stats.methods[method] ??= { tasks: 0, improvements: 0 };
    this.stats.methods[method].tasks++;
    if (compare(this.best.best, before) < 0) this.stats.methods[method].improvements++;
  }

  /** Holds on to a candidate whose turn has not come, in case the run is cut off. */
  remember(candidate: Candidate): void {
    if (!this.#fallback || compare(candidate, this.#fallback) < 0) this.#fallback = candidate;
  }

  /** Holds on to a solution from before the problem was recast, in case the run is cut off. */
  holdInReserve(solution: Uint8Array): void {
    this.#reserve = this.#recasting.lift(solution);
  }

  /** Reports progress, and says whether to go on. `save` gives all that the strategy needs to resume. */
  endEpoch(save: () => unknown): boolean {
    if (this.ended.aborted) return false;
    this.onEpoch?.();
    const { best } = this.best;
    const epoch = ++this.epochs;
    this.#gains = afterEpoch(
      this.#gains,
      epoch,
      best,
      patienceFor(this.options, this.defaultPatience),
    );
    const reason = this.#ruleMet();
    this.#checkpoints.saveIfDue(reason !== undefined, () => this.#describe(save()));
    const energy = this.objective.signed(best.energy);
    this.callbacks.call(() =>
      this.options.onProgress?.({ epoch, energy, elapsedMs: this.elapsedMs }),
    );
    if (reason) this.end({ reason });
    return !this.ended.aborted;
  }

  /** Ends the run. Only the first call counts. */
  end(ending: Ending): void {
    this.#announce("reason" in ending ? { reason: this.#upheld(ending.reason) } : ending);
    this.#ended.abort();
  }

  /** Frees the threads. A run that was cut off first takes in what its tasks have found. */
  async close(wasCutOff: boolean): Promise<void> {
    this.#closing ??= this.#executor && this.#closeExecutor(this.#executor, wasCutOff);
    await this.#closing;
    if (wasCutOff && this.#fallback) this.#enterIfGood(this.#fallback);
    if (wasCutOff && this.#reserve) this.best.offer(this.#reserve);
  }

  /** Frees the memory. */
  release(): void {
    for (const arena of this.#arenas.splice(0)) arena.release();
  }

  async #closeExecutor(executor: TaskExecutor, wasCutOff: boolean): Promise<void> {
    await executor.close(wasCutOff);
    this.stats.threads = executor.threadsUsed;
    this.stats.workerCrashes = executor.workerCrashes;
    if (executor.whyFewerThreads) this.stats.whyFewerThreads = executor.whyFewerThreads;
  }

  /** A claim stands only if the search could prove it, and the best solution bears it out. */
  #upheld(given: EndReason): EndReason {
    const isClaim = given === "optimal" || given === "infeasible";
    const claim = this.verdict ?? (isClaim ? given : undefined);
    const isBorneOut = (claim === "infeasible") === Boolean(this.best.best.violation);
    if (claim && this.mayProve && isBorneOut) return claim;
    return isClaim ? "patience" : given;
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
      energy: this.objective.signed(this.best.best.energy),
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
    // Presolve runs again.
    Object.assign(this.stats, stats, { presolvedVariables: 0 });
    this.#gains = saved?.gains;
    if (saved) this.random.state = saved.random;
    return saved?.strategy;
  }

  #enterIfGood({ solution, energy, violation }: Candidate): void {
    const { best } = this;
    if (violation ? best.best.violation : energy < best.bar + this.#slack) this.enter(solution);
  }
}
