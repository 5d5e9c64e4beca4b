import { Pacer } from "../../executor/pacer";
import type { State } from "../../problem/solution-space";
import { type Candidate, compare } from "../../search/candidate";
import { CallbackWatch } from "../../support/callback-watch";
import { clock } from "../../support/clock";
import { drawSeed, Random } from "../../support/random";
import type { SavedRun } from "../checkpoint/checkpoint";
import type { RunOptions } from "../options";
import type { SolveStats } from "../result";
import { BestSolutions, OTHER_SOURCES } from "./best-solutions";
import { standingOf } from "./bound";
import { Ending } from "./ending";
import { Epochs } from "./epochs";
import { LateEntries } from "./late-entries";
import type { Objective } from "./objective";
import { Resources } from "./resources";
import { rowOf, startingStats } from "./stats";
import { watchClockAndSignal } from "./stop-rules";

/** A user's method, in terms of the run's own solutions. */
export interface UserMethod<S extends State> {
  readonly name: string;
  /** Calls the user's code with copies of the solutions. */
  run(elite: readonly Candidate<S>[], seed: number, signal: AbortSignal): unknown;
  /** The solution that an answer spells. It throws if the answer is none. */
  read(where: string, answer: unknown): S;
}

/** The options that hold solutions, which each kind of problem checks and converts in its own way. */
export interface UserInputs<S extends State> {
  readonly initialSolutions?: readonly S[];
  readonly methods?: readonly UserMethod<S>[];
  onImprovement?(best: Candidate<S>, source: string, elapsedMs: number): unknown;
}

/**
 * The parts that a strategy works with. A strategy never checks for the end: once it has come,
 * nothing that the strategy awaits settles. It records its solutions through a `View`.
 */
export class Run<S extends State = State> {
  /** With the strategy that tasks are prepared for. Where the machine leads there are none, and no cluster. */
  readonly options: RunOptions & { strategy?: "auto" | "paper" };
  readonly isLedByMachine: boolean;
  readonly objective: Objective<S>;
  readonly seed: number;
  readonly random: Random;
  readonly stats: SolveStats;
  /** The checkpoint's solutions, and the caller's. */
  readonly initialSolutions: readonly S[];
  readonly userMethods: readonly UserMethod<S>[];
  readonly best: BestSolutions<S>;
  readonly lateEntries: LateEntries = new LateEntries();
  readonly ending: Ending = new Ending(() => !this.best.best.violation);
  /** Every callback of the user's is called through this. */
  readonly callbacks: CallbackWatch = new CallbackWatch((error) => this.ending.fail(error));
  readonly resources: Resources = new Resources(this);
  readonly epochs: Epochs;
  readonly pacer: Pacer;
  /** No feasible solution costs less. Strategies raise it through `View.claimBound`. */
  leastCost: number = -Infinity;
  readonly #began: number;

  constructor(
    objective: Objective<S>,
    options: RunOptions,
    began: number,
    inputs: UserInputs<S> = {},
    saved?: SavedRun,
  ) {
    const { ending } = this;
    const { strategy } = options;
    this.isLedByMachine = strategy === "machine";
    this.options =
      strategy === "machine"
        ? { ...options, strategy: "auto", cluster: undefined }
        : { ...options, strategy };
    this.objective = objective;
    this.#began = began;
    this.seed = options.seed ?? drawSeed();
    this.random = new Random(this.seed);
    this.stats = startingStats(saved?.stats);
    this.epochs = new Epochs(this, saved);
    this.userMethods = inputs.methods ?? [];
    for (const { name } of this.userMethods) rowOf(this.stats, name);
    this.best = new BestSolutions(objective, options, {
      onNewBest: (best, source) => {
        if (!OTHER_SOURCES.includes(source)) rowOf(this.stats, source).improvements++;
        this.callbacks.call(() => inputs.onImprovement?.(best, source, this.elapsedMs));
      },
    });
    const checkClock = watchClockAndSignal(options, began, ending.signal, (why) =>
      ending.stop(why),
    );
    this.pacer = new Pacer(ending.signal, checkClock);
    this.initialSolutions = [
      ...(saved?.solutions.map((bits) => objective.fromBits(bits)) ?? []),
      ...(inputs.initialSolutions ?? []),
    ];
    for (const solution of this.initialSolutions) this.best.offer(solution, "initial");
  }

  get hasEnded(): boolean {
    return this.ending.signal.aborted;
  }

  get elapsedMs(): number {
    return clock.now() - this.#began;
  }

  stopIfGoodEnough(): void {
    const { gapLimit, targetEnergy } = this.options;
    const { best } = this.best;
    if (gapLimit !== undefined && standingOf(this).gap <= gapLimit)
      this.ending.stop(best.energy <= this.leastCost ? "optimal" : "gap");
    if (targetEnergy === undefined) return;
    if (compare(best, { energy: this.objective.signed(targetEnergy) }) <= 0)
      this.ending.stop("target");
  }
}
