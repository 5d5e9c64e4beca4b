import pLimit, { type LimitFunction } from "p-limit";
import { never } from "../executor/pacer";
import { checkedSamples, lowestSample } from "../machine/answers";
import { callSizesOf } from "../machine/capacity";
import type { FaultHints } from "../machine/faults";
import { heuristicMachine, solveInSoftware } from "../machine/heuristic-machine";
import type {
  Embedding,
  IsingAnswer,
  IsingMachine,
  MachineContext,
  MachineEvent,
} from "../machine/ising-machine";
import type { IsingModel } from "../problem/ising-model";
import { messageOf, QuboError } from "../support/errors";
import { CallWatch } from "./call-watch";
import { withEmbeddedCall } from "./machine-options";
import type { Run } from "./run";

/** The best of a call's samples. */
export interface Sample {
  readonly spins: Int8Array;
  /** False if software had to stand in. */
  readonly isFromMachine: boolean;
}

/** What goes to the machine beside a problem. */
export type Hints = Pick<MachineContext, "initial" | "seed" | "chains">;

/** A run's line to its machine. It queues, counts and checks the calls. */
export class MachineLink {
  /** The calls that the machine takes at once. */
  readonly concurrency: number;
  readonly #run: Run;
  readonly #machine: IsingMachine;
  readonly #callSizes: readonly number[];
  readonly #limit: LimitFunction;
  readonly #underWay: Set<AbortController> = new Set();
  /** The start states of the calls that are queued or under way. */
  readonly #unanswered: Set<Int8Array> = new Set();
  readonly #watch: CallWatch = new CallWatch((message) =>
    this.#announce({ kind: "unanswered", message }),
  );
  #hasFailed: boolean = false;

  /** The link for a run, or nothing if it is to use no machine. */
  static for(run: Run): MachineLink | undefined {
    const { machine, useMachine } = run.options;
    return useMachine === false ? undefined : new MachineLink(run, machine ?? heuristicMachine());
  }

  private constructor(run: Run, machine: IsingMachine) {
    this.#run = run;
    this.#machine = machine;
    this.#callSizes = callSizesOf(machine).sort((a, b) => b - a);
    this.concurrency = this.#callSizes.length;
    this.#limit = pLimit(this.concurrency);
    run.onEpoch = (): void => this.#watch.checkDuringRun();
    run.ended.addEventListener("abort", () => {
      if (run.options.timeLimitMs !== undefined) this.#watch.checkAtEnd(run.elapsedMs);
      for (const controller of this.#underWay) controller.abort();
    });
  }

  /** An empty layout on the machine's graph, if it is a sparse device. */
  startEmbedding(): Embedding | undefined {
    return this.#hasFailed ? undefined : this.#machine.startEmbedding?.();
  }

  /**
   * The sizes of the next `count` sub-problems. A whole round is the same each time. Less than one
   * is cut for the devices that are idle, so that a slow large one does not starve a fast small one.
   */
  nextSizes(count: number): number[] {
    const idle = count < this.concurrency ? this.#idleSizes() : [];
    return Array.from(
      { length: count },
      (_, k) => idle[k] ?? this.#callSizes[k % this.concurrency],
    );
  }

  /** The call sizes that no unanswered call has a claim on, largest first. */
  #idleSizes(): number[] {
    const idle = [...this.#callSizes];
    for (const { length } of this.#unanswered) {
      idle.splice(
        idle.findLastIndex((size) => size >= length),
        1,
      );
    }
    return idle;
  }

  /**
   * The best of the machine's samples. The call is queued at once, and its problem is built when
   * its turn comes. If a failure ends the run, this never settles.
   */
  sample(build: () => IsingModel, hints: Hints): Promise<Sample> {
    const { initial, seed } = hints;
    const run = this.#run;
    this.#unanswered.add(initial);
    return this.#limit(async () => {
      await run.pacer.proceed();
      try {
        const problem = build();
        const spins = this.#hasFailed ? undefined : await this.#ask(problem, hints);
        if (spins) return { spins, isFromMachine: true };
        await run.pacer.proceed();
        run.stats.machineFallbacks++;
        return { spins: solveInSoftware(problem, initial, seed), isFromMachine: false };
      } catch (error) {
        run.end({ error });
        return never();
      } finally {
        this.#unanswered.delete(initial);
      }
    });
  }

  /** The machine's best sample, or nothing if it fails and the run may go on without it. */
  async #ask(problem: IsingModel, hints: Hints): Promise<Int8Array | undefined> {
    const { stats, options, ended } = this.#run;
    try {
      const answer = await this.#call(problem, hints);
      if (ended.aborted) return never();
      const samples = checkedSamples(answer, problem.size);
      stats.deviceTimeMs += answer.deviceTimeMs ?? 0;
      if (answer.brokenChainShare !== undefined) {
        stats.embedding = withEmbeddedCall(problem.size, answer.brokenChainShare, stats.embedding);
      }
      return lowestSample(problem, samples);
    } catch (error) {
      const { spent }: FaultHints = Object(Object(error).cause);
      if (!spent) this.#report({ kind: "failure", message: messageOf(error) });
      if (!spent && !options.machineFallback) throw error;
      this.#hasFailed = true;
      return undefined;
    }
  }

  async #call(problem: IsingModel, hints: Hints): Promise<IsingAnswer> {
    const { stats, ended } = this.#run;
    if (ended.aborted) return never();
    const call = ++stats.machineCalls;
    // A signal of its own, so that listeners which a driver leaves behind do not pile up.
    const controller = new AbortController();
    this.#underWay.add(controller);
    const settle = this.#watch.begin(call);
    try {
      return await this.#machine.solve(problem, {
        ...hints,
        signal: controller.signal,
        initial: hints.initial.slice(),
        report: (event: MachineEvent): void => this.#report(event),
        watchCallback: (returned: PromiseLike<unknown>): void =>
          this.#run.callbacks.watch(returned),
      });
    } catch (cause) {
      throw new QuboError(
        "MACHINE_FAILED",
        `Call ${call} to the machine failed: ${messageOf(cause)}`,
        { cause },
      );
    } finally {
      this.#underWay.delete(controller);
      settle();
    }
  }

  #report(event: MachineEvent): void {
    if (!this.#run.ended.aborted) this.#announce(event);
  }

  #announce(event: MachineEvent): void {
    const run = this.#run;
    const { machineEvents } = run.stats;
    machineEvents[event.kind] = (machineEvents[event.kind] ?? 0) + 1;
    run.callbacks.call(() => run.options.onMachineEvent?.(event));
  }
}
