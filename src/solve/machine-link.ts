import pLimit, { type LimitFunction } from "p-limit";
import { never } from "../executor/pacer";
import { checkedSamples, lowestSample } from "../machine/answers";
import { heuristicMachine } from "../machine/heuristic-machine";
import type { IsingAnswer, IsingMachine } from "../machine/ising-machine";
import { messageOf, QuboError } from "../model/errors";
import type { IsingModel } from "../model/ising-model";
import type { Run } from "./run";

/** A run's line to its machine. It queues, counts and checks the calls. */
export class MachineLink {
  /** The calls that the machine takes at once. */
  readonly concurrency: number;
  readonly #run: Run;
  readonly #machine: IsingMachine;
  readonly #limit: LimitFunction;
  readonly #underWay: Set<AbortController> = new Set();

  /** The link for a run, or nothing if it is to use no machine. */
  static for(run: Run): MachineLink | undefined {
    const { machine, useMachine } = run.options;
    return useMachine === false ? undefined : new MachineLink(run, machine ?? heuristicMachine());
  }

  private constructor(run: Run, machine: IsingMachine) {
    this.#run = run;
    this.#machine = machine;
    this.concurrency = machine.concurrency ?? 1;
    this.#limit = pLimit(this.concurrency);
    run.ended.addEventListener("abort", () => {
      for (const controller of this.#underWay) controller.abort();
    });
  }

  /** The most variables for the `index`-th sub-problem of a series. */
  sizeOfCall(_index: number): number {
    return this.#machine.size;
  }

  /** The best of the machine's samples. A failure ends the run, and then this never settles. */
  solve(problem: IsingModel, initial: Int8Array, seed: number): Promise<Int8Array> {
    const run = this.#run;
    return this.#limit(async () => {
      await run.pacer.proceed();
      try {
        const answer = await this.#call(problem, initial, seed);
        const samples = checkedSamples(answer, problem.size);
        await run.pacer.proceed();
        run.stats.deviceTimeMs += answer.deviceTimeMs ?? 0;
        return lowestSample(problem, samples);
      } catch (error) {
        run.end({ error });
        return never();
      }
    });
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
}
