import type { IsingModel } from "../problem/ising-model";
import { checkedSamples, lowestSample } from "./answers";
import { callSizesOf } from "./capacity";
import { requestedWaitMs } from "./faults";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";

const LONGEST_REST_MS = 60_000;

/** One device of a fabric, with its load and its health. */
export class FabricDevice {
  readonly name: string;
  readonly size: number;
  readonly callSizes: readonly number[];
  callsUnderWay: number = 0;
  failuresInARow: number = 0;
  /** The time until which it is set aside. */
  restsUntil: number = 0;
  readonly #machine: IsingMachine;
  readonly #firstRestMs: number;

  constructor(name: string, machine: IsingMachine, firstRestMs: number) {
    this.name = name;
    this.size = machine.size;
    this.callSizes = callSizesOf(machine);
    this.#machine = machine;
    this.#firstRestMs = firstRestMs;
  }

  /** After a rest, it has to answer one call before it gets several. */
  get hasRoom(): boolean {
    return this.callsUnderWay < (this.failuresInARow > 0 ? 1 : this.callSizes.length);
  }

  /** Starts a rest, and returns its length. Calls that fail together count as one failure. */
  setAside(error: unknown): number {
    const now = performance.now();
    if (now >= this.restsUntil) this.failuresInARow++;
    const backOff = this.#firstRestMs * 2 ** Math.min(30, this.failuresInARow - 1);
    const restMs = Math.min(LONGEST_REST_MS, Math.max(backOff, requestedWaitMs(error)));
    this.restsUntil = Math.max(this.restsUntil, now + restMs);
    return restMs;
  }

  /** A checked answer. A problem that is too large for the device is solved part by part. */
  async solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
    if (problem.size <= this.size) return this.#call(problem, context);
    const spins = context.initial.slice();
    const variables = Uint32Array.from(spins, (_, i) => i);
    let deviceTimeMs = 0;
    for (let from = 0; from < problem.size; from += this.size) {
      const part = problem.subProblem(variables.subarray(from, from + this.size), spins);
      const initial = spins.slice(from, from + this.size);
      const answer = await this.#call(part, { ...context, initial });
      spins.set(lowestSample(part, [...answer.samples, initial]), from);
      deviceTimeMs += answer.deviceTimeMs ?? 0;
    }
    return { samples: [spins], deviceTimeMs };
  }

  async #call(
    problem: IsingModel,
    context: MachineContext,
  ): Promise<IsingAnswer & { samples: Int8Array[] }> {
    context.signal.throwIfAborted();
    const initial = context.initial.slice();
    const answer = await this.#machine.solve(problem, { ...context, initial });
    return { samples: checkedSamples(answer, problem.size), deviceTimeMs: answer.deviceTimeMs };
  }
}
