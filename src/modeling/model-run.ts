import { Pacer } from "../executor/pacer";
import type { QuboMatrix } from "../problem/qubo-matrix";
import type { SolveOptions } from "../solve/options";
import type { SolveResult, SolveStats } from "../solve/result";
import { solveQubo } from "../solve/solve-qubo";
import { isQuboError } from "../support/errors";
import { drawSeed } from "../support/random";
import type { Steps } from "../support/steps";
import { CompiledModel } from "./compiled-model";
import type { Definition } from "./definition";
import { atomsOf, evaluationOf, scoreOf } from "./evaluation";
import { combinedStats, type ModelResult } from "./result";
import { type ModelSolveOptions, sharedOptions } from "./solve-options";
import { Standings } from "./standings";

/** What mending the last search's answer may add to a run that was cut off. */
const OVERTIME_MS = 20;

export type ModelStopReason = ModelResult["stopReason"];

/** One call of `Model.solve`: its searches, its best solutions and its stop rules. */
export class ModelRun {
  readonly options: ModelSolveOptions;
  readonly compiled: CompiledModel;
  readonly standings: Standings;
  readonly seed: number;
  /** The caller's starting points, as bits. */
  readonly starts: Uint8Array[];
  epochs: number = 0;
  readonly #began: number = performance.now();
  readonly #pacer: Pacer = new Pacer(new AbortController().signal);
  readonly #beganAborted: boolean;
  #stats: SolveStats | undefined;
  #overtimeEnds: number | undefined;

  constructor(definition: Definition, options: ModelSolveOptions) {
    const given = (options.initialSolutions ?? []).map((values, k) =>
      atomsOf(definition, `options.initialSolutions[${k}]`, values),
    );
    this.options = options;
    this.#beganAborted = options.signal?.aborted === true;
    this.compiled = new CompiledModel(definition, options.penalty);
    this.standings = new Standings(definition.sense, options.keep ?? 1);
    this.seed = options.seed ?? drawSeed();
    this.starts = given.map((atoms) => this.compiled.bitsOf(atoms));
    for (const atoms of given) this.standings.offer(scoreOf(definition, atoms));
  }

  get elapsedMs(): number {
    return performance.now() - this.#began;
  }

  get hasStarted(): boolean {
    return this.#stats !== undefined;
  }

  /** Why the run must end at once, if it must. */
  get cutOff(): ModelStopReason | undefined {
    const { signal, timeLimitMs = Infinity } = this.options;
    if (signal?.aborted) return "aborted";
    return this.elapsedMs >= timeLimitMs ? "time-limit" : undefined;
  }

  /** Searches one matrix in the time that is left. What a failed search found is kept. */
  async search(matrix: QuboMatrix, settings: SolveOptions): Promise<SolveResult> {
    const { timeLimitMs, signal } = this.options;
    // Once the run has begun, an abort is no error, but `solveQubo` would take it for one.
    const isAborted = signal?.aborted && !this.#beganAborted;
    try {
      const result = await solveQubo(matrix, {
        ...sharedOptions(this.options),
        sense: this.compiled.definition.sense,
        timeLimitMs: timeLimitMs && Math.max(0, timeLimitMs - this.elapsedMs),
        ...settings,
        ...(isAborted && { signal: undefined, timeLimitMs: 0 }),
      });
      return this.#count(isAborted ? { ...result, stopReason: "aborted" } : result);
    } catch (error) {
      if (isQuboError(error) && error.best)
        this.offer(this.#count(error.best as SolveResult).solution);
      throw error;
    }
  }

  /** Does other work in slices, and winds it up if the run is cut off. */
  async pace<Result>(steps: Steps<Result>): Promise<Result> {
    for (;;) {
      if (this.#pacer.isDue) await this.#pacer.giveWay();
      const step = steps.next(this.isLate);
      if (step.done) return step.value;
    }
  }

  get isLate(): boolean {
    if (!this.cutOff) return false;
    this.#overtimeEnds ??= this.elapsedMs + OVERTIME_MS;
    return this.elapsedMs > this.#overtimeEnds;
  }

  /** Puts bits on record, and says whether they are feasible. */
  offer(bits: Uint8Array): boolean {
    const score = this.compiled.score(bits);
    this.standings.offer(score);
    return score.feasible;
  }

  result(stopReason: ModelStopReason): ModelResult {
    const { entries, best } = this.standings;
    const solutions = entries
      .filter(({ feasible }) => feasible === best.feasible)
      .map((score) => evaluationOf(this.compiled.definition, score));
    const { epochs, elapsedMs, seed } = this;
    const stats = this.#stats as SolveStats;
    return { ...solutions[0], solutions, stopReason, epochs, elapsedMs, seed, stats };
  }

  #count(result: SolveResult): SolveResult {
    this.epochs += result.epochs;
    this.#stats = combinedStats(this.#stats, result.stats);
    return result;
  }
}
