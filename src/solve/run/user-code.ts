import { never } from "../../executor/pacer";
import type { FaultHints } from "../../machine/faults";
import type { MachineEvent } from "../../machine/ising-machine";
import { type ErrorCode, messageOf, QuboError } from "../../support/errors";
import { CallWatch } from "./call-watch";
import type { Run } from "./run";

/** One call of the user's code. */
export interface Call<Result> {
  /** Its number, for messages. Default: one more than the last. */
  readonly number?: number;
  /** The signal fires if the run ends before the call has. */
  invoke(signal: AbortSignal): unknown;
  /** Checks and copies the answer, and throws if it is unfit. `where` names it. */
  read(where: string, answer: unknown): Result;
}

/**
 * Guards the calls of one piece of the user's code: a machine, a method, a selector or a part of the
 * paper. Nothing that it returns is used unchecked, and a run that has ended waits for no call.
 */
export class UserCode {
  readonly #run: Run;
  readonly #name: string;
  readonly #errorCode: ErrorCode;
  readonly #watch: CallWatch;
  readonly #underWay: Set<AbortController> = new Set();
  #calls: number = 0;
  #hasFailed: boolean = false;

  /** `name` is as a sentence would have it: "the machine". */
  constructor(run: Run, name: string, errorCode: ErrorCode = "RUN_FAILED") {
    this.#run = run;
    this.#name = name;
    this.#errorCode = errorCode;
    this.#watch = new CallWatch(name, (message) => this.#announce({ kind: "unanswered", message }));
    run.epochs.onEnd(() => this.#watch.checkDuringRun());
    run.ending.onEnd(() => {
      if (run.options.timeLimitMs !== undefined) this.#watch.checkAtEnd(run.elapsedMs);
      for (const controller of this.#underWay) controller.abort();
    });
  }

  /** Whether the run goes on without this code. */
  get hasFailed(): boolean {
    return this.#hasFailed;
  }

  /**
   * The checked answer. After a failure it gives nothing if the run may go on without this code.
   * Otherwise it ends the run, and never settles.
   */
  async call<Result>(call: Call<Result>): Promise<Result | undefined> {
    const run = this.#run;
    if (run.hasEnded) return never();
    if (this.#hasFailed) return undefined;
    try {
      const number = call.number ?? ++this.#calls;
      const answer = await this.#invoke(call, number);
      if (run.hasEnded) return never();
      return this.#read(call, number, answer);
    } catch (error) {
      const { spent }: FaultHints = Object(Object(error).cause);
      if (!spent) this.report({ kind: "failure", message: messageOf(error) });
      this.#hasFailed = true;
      if (spent || run.options.machineFallback) return undefined;
      run.ending.fail(error);
      return never();
    }
  }

  /** Counts an event, and tells the user of it. */
  report(event: MachineEvent): void {
    if (!this.#run.hasEnded) this.#announce(event);
  }

  async #invoke(call: Call<unknown>, number: number): Promise<unknown> {
    // A signal of its own, so that listeners which the code leaves behind do not pile up.
    const controller = new AbortController();
    this.#underWay.add(controller);
    const settle = this.#watch.begin(number);
    try {
      return await call.invoke(controller.signal);
    } catch (cause) {
      const message = `Call ${number} to ${this.#name} failed: ${messageOf(cause)}`;
      throw new QuboError(this.#errorCode, message, { cause });
    } finally {
      this.#underWay.delete(controller);
      settle();
    }
  }

  #read<Result>(call: Call<Result>, number: number, answer: unknown): Result {
    try {
      return call.read("answer", answer);
    } catch (cause) {
      if (Object(cause).code === this.#errorCode) throw cause;
      const message = `Call ${number} to ${this.#name} failed: ${messageOf(cause)}`;
      throw new QuboError(this.#errorCode, message, { cause });
    }
  }

  #announce(event: MachineEvent): void {
    const { callbacks, options, stats } = this.#run;
    stats.machineEvents[event.kind] = (stats.machineEvents[event.kind] ?? 0) + 1;
    callbacks.call(() => options.onMachineEvent?.(event));
  }
}
