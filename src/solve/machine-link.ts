import pLimit, { type LimitFunction } from "p-limit";
import { never } from "../executor/pacer";
import { checkedSamples, lowestSample } from "../machine/answers";
import { callSizesOf } from "../machine/capacity";
import { heuristicMachine, solveInSoftware } from "../machine/heuristic-machine";
import type { IsingAnswer, IsingMachine, MachineEvent } from "../machine/ising-machine";
import type { IsingModel } from "../problem/ising-model";
import { messageOf, QuboError } from "../support/errors";
import type { Run } from "./run";

/** The best of a call's samples. */
export interface Sample {
  readonly spins: Int8Array;
  /** False if software had to stand in. */
  readonly isFromMachine: boolean;
}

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
    run.ended.addEventListener("abort", () => {
      for (const controller of this.#underWay) controller.abort();
    });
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
  sample(build: () => IsingModel, initial: Int8Array, seed: number): Promise<Sample> {
    const run = this.#run;
    this.#unanswered.add(initial);
    return this.#limit(async () => {
      await run.pacer.proceed();
      try {
        const problem = build();
        const spins = this.#hasFailed ? undefined : await this.#ask(problem, initial, seed);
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
  async #ask(
    problem: IsingModel,
    initial: Int8Array,
    seed: number,
  ): Promise<Int8Array | undefined> {
    const { stats, options, ended } = this.#run;
    try {
      const answer = await this.#call(problem, initial, seed);
      if (ended.aborted) return never();
      const samples = checkedSamples(answer, problem.size);
      stats.deviceTimeMs += answer.deviceTimeMs ?? 0;
      return lowestSample(problem, samples);
    } catch (error) {
      this.#report({ kind: "failure", message: messageOf(error) });
      if (!options.machineFallback) throw error;
      this.#hasFailed = true;
      return undefined;
    }
  }

  async #call(problem: IsingModel, initial: Int8Array, seed: number): Promise<IsingAnswer> {
    const { stats, ended } = this.#run;
    if (ended.aborted) return never();
    const call = ++stats.machineCalls;
    // A signal of its own, so that listeners which a driver leaves behind do not pile up.
    const controller = new AbortController();
    this.#underWay.add(controller);
    try {
      return await this.#machine.solve(problem, {
        signal: controller.signal,
        seed,
        initial: initial.slice(),
        report: (event: MachineEvent): void => this.#report(event),
      });
    } catch (cause) {
      throw new QuboError(
        "MACHINE_FAILED",
        `Call ${call} to the machine failed: ${messageOf(cause)}`,
        { cause },
      );
    } finally {
      this.#underWay.delete(controller);
    }
  }

  #report(event: MachineEvent): void {
    const run = this.#run;
    if (run.ended.aborted) return;
    const { machineEvents } = run.stats;
    machineEvents[event.kind] = (machineEvents[event.kind] ?? 0) + 1;
    try {
      run.options.onMachineEvent?.(event);
    } catch (error) {
      run.end({ error });
    }
  }
}
