import type { IsingModel } from "../problem/ising-model";
import { evaluate } from "../problem/terms";
import { check, FUNCTION, integerRule, numberRule, toSpins } from "../support/checks";
import { badValue, type ErrorCode } from "../support/errors";
import type { IsingAnswer, IsingMachine } from "./ising-machine";

/** Ten times the reads that a D-Wave call may have. Weighing more would stall the caller. */
export const MOST_SAMPLES: number = 100_000;

/** Refuses anything that does not have the shape of an {@link IsingMachine}. */
export function checkMachineShape(
  where: string,
  machine: IsingMachine,
  code: ErrorCode = "INVALID_OPTION",
): void {
  if (typeof machine !== "object" || machine === null)
    throw badValue(code, where, machine, "an IsingMachine");
  check(`${where}.size`, machine.size, integerRule(1), code);
  check(`${where}.concurrency`, machine.concurrency ?? 1, integerRule(1), code);
  check(`${where}.solve`, machine.solve, FUNCTION, code);
  const { callSizes = [machine.size], startEmbedding } = machine;
  if (startEmbedding !== undefined)
    check(`${where}.startEmbedding`, startEmbedding, FUNCTION, code);
  if (!Array.isArray(callSizes) || callSizes.length === 0) {
    throw badValue(code, `${where}.callSizes`, callSizes, "an array of one or more sizes");
  }
  for (const [k, size] of callSizes.entries()) {
    check(`${where}.callSizes[${k}]`, size, integerRule(1, machine.size), code);
  }
}

/** Checked copies of the samples in a machine's answer to a problem of `size` spins. */
export function checkedSamples(answer: IsingAnswer, size: number): Int8Array[] {
  const where = "The machine's answer";
  if (typeof answer !== "object" || answer === null) {
    throw badValue("MACHINE_FAILED", where, answer, "an object with samples");
  }
  const { samples, deviceTimeMs = 0, brokenChainShare = 0 } = answer;
  if (!Array.isArray(samples) || samples.length === 0 || samples.length > MOST_SAMPLES) {
    throw badValue(
      "MACHINE_FAILED",
      `${where}.samples`,
      samples,
      `an array of 1 to ${MOST_SAMPLES} samples`,
    );
  }
  check(`${where}.deviceTimeMs`, deviceTimeMs, numberRule(0), "MACHINE_FAILED");
  check(`${where}.brokenChainShare`, brokenChainShare, numberRule(0, 1), "MACHINE_FAILED");
  return Array.from(samples, (sample, k) =>
    toSpins(`${where}.samples[${k}]`, sample, size, "MACHINE_FAILED"),
  );
}

/** The first of the samples with the lowest energy. */
export function lowestSample(problem: IsingModel, samples: readonly Int8Array[]): Int8Array {
  if (samples.length === 1) return samples[0];
  const energies = samples.map((sample) => evaluate(problem.terms, sample));
  return samples[energies.indexOf(energies.reduce((a, b) => Math.min(a, b)))];
}

/** Refuses a problem that a machine of `size` spins cannot hold. */
export function checkFits(problem: IsingModel, size: number): void {
  if (problem.size <= size) return;
  throw badValue(
    "LIMIT_EXCEEDED",
    "problem.size",
    problem.size,
    `at most ${size}, the machine's size`,
  );
}
