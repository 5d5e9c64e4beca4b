import { checkMachineShape } from "../machine/answers";
import type { IsingMachine } from "../machine/ising-machine";
import { TIMEOUT } from "../machine/waiting";
import { checkOptions, integerRule } from "../support/checks";
import { messageOf } from "../support/errors";
import { checkAbort, checkShapes } from "./conduct-checks";
import { checkBalance, checkCouplings } from "./coupling-checks";
import { type CheckFailure, Examiner, FatalMistake } from "./examiner";
import { checkConcurrency, checkFields } from "./field-checks";

/** Options for {@link checkMachine}. */
export interface CheckMachineOptions {
  /** The longest that one call may take. Default 30,000. */
  timeoutMs?: number;
  /** How long a call may stay open after an abort. Default 100. */
  abortGraceMs?: number;
  /** The most spins to try, whatever the machine's size. Default 128. */
  maxSize?: number;
  /** Chooses the problems. Default 0. */
  seed?: number;
}

/** What {@link checkMachine} found. */
export interface MachineReport {
  /** Whether no mistake was found. */
  ok: boolean;
  /** One entry for each kind of mistake. */
  failures: CheckFailure[];
  /** The calls that were made. */
  calls: number;
}

/** Small, yet past the 10 at which labels that are sorted as text fall out of order. */
const SMALL = 12;

/**
 * Tries a machine on easy problems with known answers, and names the mistakes of its adapter.
 * Noise is tolerated. It needs no test framework, and rejects only if its options are bad.
 *
 * @example
 * ```ts
 * const { ok, failures } = await checkMachine(machine);
 * ```
 */
export async function checkMachine(
  machine: IsingMachine,
  options: CheckMachineOptions = {},
): Promise<MachineReport> {
  checkOptions("options", options, {
    timeoutMs: TIMEOUT,
    abortGraceMs: TIMEOUT,
    maxSize: integerRule(1, 10_000),
    seed: integerRule(0),
  });
  const { timeoutMs = 30_000, abortGraceMs = 100, maxSize = 128, seed = 0 } = options;
  const examiner = new Examiner(machine, seed, timeoutMs);
  try {
    checkInterface(machine);
    const size = Math.min(machine.size, maxSize);
    await examine(examiner, size);
    // Last, as a machine that fails this is still busy.
    await checkAbort(examiner, Math.min(size, SMALL), abortGraceMs);
  } catch (error) {
    if (!(error instanceof FatalMistake)) throw error;
    examiner.fail(error.check, error.message);
  }
  const { failures, calls } = examiner;
  return { ok: failures.length === 0, failures, calls };
}

function checkInterface(machine: IsingMachine): void {
  try {
    checkMachineShape("machine", machine);
  } catch (error) {
    throw new FatalMistake("interface", messageOf(error));
  }
}

async function examine(examiner: Examiner, fullSize: number): Promise<void> {
  const size = Math.min(fullSize, SMALL);
  const isClean = (): boolean => examiner.failures.length === 0;
  const isMisordered = (): boolean => examiner.failures.some(({ check }) => check === "spin-order");
  await checkShapes(examiner, size);
  await checkFields(examiner, size);
  if (size > 1 && !isMisordered()) await checkCouplings(examiner, size);
  // The rest would only echo a mistake that is already named.
  if (isClean() && size > 1) await checkBalance(examiner, size);
  if (isClean() && fullSize > size) await checkFields(examiner, fullSize);
  if (isClean() && fullSize > size) await checkCouplings(examiner, fullSize);
  if (isClean()) await checkConcurrency(examiner, size);
}
