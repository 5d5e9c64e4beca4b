import type { IsingModel } from "../problem/ising-model";
import { check, checkOptions } from "../support/checks";
import { checkMachineShape } from "./answers";
import { capacityOf } from "./capacity";
import { machineFault } from "./faults";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";
import { TIMEOUT, unlessAborted } from "./waiting";

/** Options for {@link withDeadline}. */
export interface DeadlineOptions {
  /** The longest that one call may take. */
  timeoutMs: number;
}

/**
 * Fails any call that takes too long, with an error that is worth a retry. The machine's signal
 * fires, and a late answer is dropped. No timer can interrupt a driver that blocks the thread.
 */
export function withDeadline(machine: IsingMachine, options: DeadlineOptions): IsingMachine {
  checkMachineShape("machine", machine, "INVALID_INPUT");
  checkOptions("options", options, { timeoutMs: TIMEOUT });
  const { timeoutMs } = options;
  check("options.timeoutMs", timeoutMs, TIMEOUT, "INVALID_OPTION");
  return {
    ...capacityOf(machine),
    solve: (problem: IsingModel, context: MachineContext): Promise<IsingAnswer> =>
      within(timeoutMs, context, (signal) => machine.solve(problem, { ...context, signal })),
  };
}

/** Makes a call under a signal of its own, which also fires when time is up. */
export async function within(
  timeoutMs: number,
  { signal, report }: MachineContext,
  call: (signal: AbortSignal) => IsingAnswer | Promise<IsingAnswer>,
  details: () => string = () => "",
): Promise<IsingAnswer> {
  const controller = new AbortController();
  const timer = setTimeout(() => {
    const message = `The machine is still silent; expected an answer within ${timeoutMs} ms.${details()}`;
    controller.abort(machineFault(message, { retryable: true }));
    report?.({ kind: "timeout", message });
  }, timeoutMs);
  try {
    return await unlessAborted(signal, () =>
      unlessAborted(controller.signal, () => call(controller.signal)),
    );
  } finally {
    clearTimeout(timer);
    if (signal.aborted) controller.abort(signal.reason);
  }
}
