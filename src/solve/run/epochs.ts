import type { SavedRun } from "../checkpoint/checkpoint";
import { settingsOf } from "../checkpoint/options";
import { CheckpointScheduler } from "../checkpoint/scheduler";
import type { StopReason } from "../result";
import { standingOf } from "./bound";
import {
  afterEpoch,
  type GainRecord,
  type Patience,
  patienceFor,
  USUAL_PATIENCE,
} from "./patience";
import type { Run } from "./run";

/** The part of a checkpoint that an exact continuation needs. */
interface SavedSearch {
  readonly random: readonly number[];
  readonly gains: GainRecord | undefined;
  readonly leastCost?: number;
  readonly strategy: unknown;
}

/** Counts a run's epochs. Between them it applies the stop rules, reports progress and saves. */
export class Epochs {
  /** What the strategy gave to `end`, if the run goes on from a checkpoint. */
  readonly resumed: unknown;
  readonly #run: Run;
  readonly #checkpoints: CheckpointScheduler;
  readonly #listeners: (() => void)[] = [];
  #count: number;
  #gains: GainRecord | undefined;
  #patience: Patience = USUAL_PATIENCE;
  #isProofUnderWay: () => boolean = () => false;

  constructor(run: Run, saved: SavedRun | undefined) {
    const search = saved?.search as SavedSearch | undefined;
    this.#run = run;
    this.#checkpoints = new CheckpointScheduler(run.options, saved, run.callbacks);
    this.#count = saved?.epochs ?? 0;
    this.#gains = search?.gains;
    this.resumed = search?.strategy;
    if (search) run.random.state = search.random;
    run.leastCost = search?.leastCost ?? -Infinity;
  }

  /** The number of whole epochs. */
  get count(): number {
    return this.#count;
  }

  /** Has `listener` called at the end of each epoch. */
  onEnd(listener: () => void): void {
    this.#listeners.push(listener);
  }

  /** Has the usual patience wait while `isUnderWay`. A patience that the caller sets does not. */
  waitForProof(isUnderWay: () => boolean): void {
    if (this.#run.options.patience === undefined) this.#isProofUnderWay = isUnderWay;
  }

  /** Comes before the first epoch. `usual` is the patience if the caller sets no limit. */
  async begin(usual: Patience = USUAL_PATIENCE): Promise<void> {
    const { ending, objective, options, pacer } = this.#run;
    this.#patience = patienceFor(options, usual);
    // A resumed run may have nothing left to do.
    const reason = this.#ruleMet();
    if (reason) ending.stop(reason);
    await pacer.run(this.#checkpoints.prepare(objective));
  }

  /** Ends an epoch, and says whether to go on. `save` gives all that the strategy needs to resume. */
  end(save: () => unknown): boolean {
    const run = this.#run;
    if (run.hasEnded) return false;
    for (const listener of this.#listeners) listener();
    const { best } = run.best;
    const epoch = ++this.#count;
    this.#gains = afterEpoch(this.#gains, epoch, best, this.#patience);
    const reason = this.#ruleMet();
    this.#checkpoints.saveIfDue(reason !== undefined, () => this.#describe(save()));
    const energy = run.objective.signed(best.energy);
    run.callbacks.call(() =>
      run.options.onProgress?.({ epoch, energy, ...standingOf(run), elapsedMs: run.elapsedMs }),
    );
    if (reason) run.ending.stop(reason);
    return !run.hasEnded;
  }

  #ruleMet(): StopReason | undefined {
    if (this.#count >= (this.#run.options.maxEpochs ?? Infinity)) return "max-epochs";
    const idleEpochs = this.#count - (this.#gains?.epoch ?? this.#count);
    return idleEpochs >= this.#patience.epochs && !this.#isProofUnderWay() ? "patience" : undefined;
  }

  #describe(strategy: unknown): Omit<SavedRun, "fingerprint"> {
    const { best, isLedByMachine, leastCost, objective, options, random, seed, stats } = this.#run;
    const search: SavedSearch = { random: random.state, gains: this.#gains, leastCost, strategy };
    return {
      epochs: this.#count,
      energy: objective.signed(best.best.energy),
      settings: settingsOf({ ...options, seed, ...(isLedByMachine && { strategy: "machine" }) }),
      stats,
      solutions: best.entries.map(({ solution }) => objective.toBits(solution)),
      search,
    };
  }
}
