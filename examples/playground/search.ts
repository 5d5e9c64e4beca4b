import {
  emulatedChip,
  limitPrecision,
  type ModelResult,
  type QuboError,
  type SolveOptions,
  type SolveResult,
  solveQubo,
} from "icd2s";
import { History } from "../../src/pictures/history";
import type { Found } from "../../src/pictures/picture-of";
import type { Puzzle } from "./puzzle";

export type Result = SolveResult | ModelResult;

export interface Settings extends Pick<SolveOptions, "seed" | "timeLimitMs" | "threads" | "prove"> {
  /** Whether an emulated Ising chip helps the search, or leads it. */
  readonly chip?: "helps" | "leads";
}

/** The best solution so far. */
export interface Best {
  readonly found: Found;
  readonly value: number;
  readonly feasible: boolean;
}

/** One run on a puzzle, from its start. It calls `onChange` whenever there is more to show. */
export class Search {
  readonly settings: Settings;
  readonly done: Promise<void>;
  history: History = new History();
  best?: Best;
  standing?: Pick<Result, "bound" | "elapsedMs">;
  result?: Result;
  failure?: string;
  isRunning: boolean = true;
  readonly #stopper: AbortController = new AbortController();
  readonly #onChange: () => void;

  constructor({ problem }: Puzzle, settings: Settings, onChange: () => void) {
    this.settings = settings;
    this.#onChange = onChange;
    this.done = this.#solve(problem)
      .then(
        (result) => this.#end(result),
        (error: QuboError) => this.#fail(error),
      )
      .finally(() => {
        this.isRunning = false;
        onChange();
      });
  }

  stop(): void {
    this.#stopper.abort();
  }

  async #solve(problem: Puzzle["problem"]): Promise<Result> {
    const { chip, ...limits } = this.settings;
    const options = {
      ...limits,
      machine: chip && limitPrecision(emulatedChip(), { maxCoupling: 14, fields: false }),
      strategy: chip === "leads" ? ("machine" as const) : undefined,
      signal: this.#stopper.signal,
      onProgress: ({ bound, elapsedMs }: Pick<Result, "bound" | "elapsedMs">): void => {
        this.standing = { bound, elapsedMs };
        this.#record(elapsedMs);
      },
      onImprovement: (gain: Found & { elapsedMs: number; source: string }): void => {
        this.best = bestOf(gain);
        this.#record(gain.elapsedMs, gain.source);
      },
    };
    return "model" in problem
      ? problem.model.solve(options)
      : solveQubo(problem.matrix, { ...options, sense: problem.sense });
  }

  #record(elapsedMs: number, source?: string): void {
    if (this.best)
      this.history.add({ ...this.best, bound: this.standing?.bound, elapsedMs, source });
    this.#onChange();
  }

  #end(result: Result): void {
    this.standing = this.result = result;
    this.best = bestOf(result);
    this.#record(result.elapsedMs);
  }

  #fail({ code, message, best }: QuboError): void {
    this.failure = message;
    // Where the problem itself is at fault, as an unbounded one is, no value is an answer.
    if (best && code !== "INVALID_INPUT") {
      this.#end(best as Result);
      return;
    }
    this.best = this.standing = undefined;
    this.history = new History();
  }
}

function bestOf(found: Found): Best {
  return "objective" in found
    ? { found, value: found.objective, feasible: found.feasible }
    : { found, value: (found as SolveResult).energy, feasible: true };
}
