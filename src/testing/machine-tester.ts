import { checkedSamples, lowestSample } from "../machine/answers";
import { within } from "../machine/deadline";
import type { IsingAnswer, IsingMachine, MachineContext } from "../machine/ising-machine";
import { spinsOf } from "../problem/bits";
import type { IsingModel } from "../problem/ising-model";
import { isArrayLike } from "../support/checks";
import { messageOf } from "../support/errors";
import { Random } from "../support/random";
import { EnumerationWatch } from "./enumeration-watch";

/** A mistake that {@link checkMachine} found. */
export interface CheckFailure {
  /** A stable name for the kind of mistake, such as `"coupling-sign"`. */
  check: string;
  /** What was found, what was expected, and the likely cause. */
  message: string;
}

/** A mistake after which further calls would tell nothing. */
export class FatalMistake extends Error {
  readonly check: string;

  constructor(check: string, message: string) {
    super(message);
    this.check = check;
  }
}

/** Puts problems to a machine, and watches every call for breaches of the interface. */
export class MachineTester {
  readonly machine: IsingMachine;
  readonly random: Random;
  readonly failures: CheckFailure[] = [];
  calls: number = 0;
  readonly #timeoutMs: number;
  readonly #enumerations: EnumerationWatch = new EnumerationWatch();

  constructor(machine: IsingMachine, seed: number, timeoutMs: number) {
    this.machine = machine;
    this.random = new Random(seed);
    this.#timeoutMs = timeoutMs;
  }

  /** Notes a mistake, once for each check. */
  fail(check: string, message: string): void {
    if (this.failures.every((failure) => failure.check !== check)) {
      this.failures.push({ check, message });
    }
  }

  randomSpins(size: number): Int8Array {
    return spinsOf(this.random.bits(size));
  }

  /** The context for the next call. */
  contextFor({ size }: IsingModel, signal: AbortSignal): MachineContext {
    this.calls++;
    return { signal, seed: this.random.uint32(), initial: this.randomSpins(size) };
  }

  /** The reads of one call. A list of all states stands for its best one. */
  async ask(problem: IsingModel): Promise<Int8Array[]> {
    const context = this.contextFor(problem, new AbortController().signal);
    const inputs = (): Record<string, string> => ({
      "problem.h": String(problem.h),
      "problem.size": String(problem.size),
      "problem.offset": String(problem.offset),
      "context.initial": String(context.initial),
    });
    const { size } = problem;
    const before = inputs();
    const answer = await this.#call(problem, context);
    for (const [name, after] of Object.entries(inputs())) {
      if (after === before[name]) continue;
      this.fail("changed-input", `${name} was changed by the call; expected work on a copy.`);
    }
    try {
      const reads = checkedSamples(answer, size);
      return this.#enumerations.isEnumeration(reads) ? [lowestSample(problem, reads)] : reads;
    } catch (error) {
      throw new FatalMistake(breachIn(answer, size), messageOf(error));
    }
  }

  async #call(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
    let isLate = false;
    const report = (): void => {
      isLate = true;
    };
    try {
      return await within(this.#timeoutMs, { ...context, report }, (signal) =>
        this.machine.solve(problem, { ...context, signal }),
      );
    } catch (error) {
      if (isLate) throw new FatalMistake("timeout", messageOf(error));
      throw new FatalMistake(
        "throws",
        `A call with a problem of size ${problem.size} failed; expected an answer for any real ` +
          `coefficients and any size from 1 to ${this.machine.size}. It threw: ${messageOf(error)}`,
      );
    }
  }
}

/** The name of the rule that a refused answer breaks. */
function breachIn(answer: IsingAnswer, size: number): string {
  const samples: unknown = answer?.samples;
  if (!Array.isArray(samples) || !samples.every(isArrayLike)) return "answer-shape";
  if (samples.some((sample) => sample.length !== size)) return "sample-length";
  const values = samples.flatMap((sample) => Array.from(sample));
  if (values.every((value) => value === -1 || value === 1)) return "answer-shape";
  return values.every((value) => value === 0 || value === 1) ? "bits-for-spins" : "spin-values";
}
