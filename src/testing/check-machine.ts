import { checkMachineShape } from "../machine/answers";
import type { IsingMachine } from "../machine/ising-machine";
import { TIMEOUT } from "../machine/waiting";
import { checkOptions, integerRule } from "../support/checks";
import { messageOf } from "../support/errors";
import { checkAbort, checkShapes } from "./conduct-checks";
import { checkBalance, checkCouplings } from "./coupling-checks";
import { checkConcurrency, checkFields } from "./field-checks";
import { type CheckFailure, FatalMistake, MachineTester } from "./machine-tester";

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
  const tester = new MachineTester(machine, seed, timeoutMs);
  try {
    checkInterface(machine);
    const size = Math.min(machine.size, maxSize);
    await runChecks(tester, size);
    // Last, as a machine that fails this is still busy.
    await checkAbort(tester, Math.min(size, SMALL), abortGraceMs);
  } catch (error) {
    if (!(error instanceof FatalMistake)) throw error;
    tester.fail(error.check, error.message);
  }
  const { failures, calls } = tester;
  return { ok: failures.length === 0, failures, calls };
}

function checkInterface(machine: IsingMachine): void {
  try {
    checkMachineShape("machine", machine);
  } catch (error) {
    throw new FatalMistake("interface", messageOf(error));
  }
}

async function runChecks(tester: MachineTester, fullSize: number): Promise<void> {
  const size = Math.min(fullSize, SMALL);
  const isClean = (): boolean => tester.failures.length === 0;
  const isMisordered = (): boolean => tester.failures.some(({ check }) => check === "spin-order");
  await checkShapes(tester, size);
  await checkFields(tester, size);
  if (size > 1 && !isMisordered()) await checkCouplings(tester, size);
  // The rest would only echo a mistake that is already named.
  if (isClean() && size > 1) await checkBalance(tester, size);
  if (isClean() && fullSize > size) await checkFields(tester, fullSize);
  if (isClean() && fullSize > size) await checkCouplings(tester, fullSize);
  if (isClean()) await checkConcurrency(tester, size);
}
