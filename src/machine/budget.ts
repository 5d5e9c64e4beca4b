import type { IsingModel } from "../problem/ising-model";
import { checkOptions, integerRule, numberRule } from "../support/checks";
import { QuboError } from "../support/errors";
import { checkMachineShape } from "./answers";
import { capacityOf } from "./capacity";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";

/** Options for {@link withBudget}. At least one is needed. */
export interface BudgetOptions {
  /** The most calls that reach the machine, failed ones included. */
  maxCalls?: number;
  /** No call starts once this much device time is spent. Calls under way may overshoot it. */
  maxDeviceTimeMs?: number;
}

/** A machine that keeps account. */
export interface BudgetedMachine extends IsingMachine {
  /** What all runs have used so far. A call that reports no device time is charged its duration. */
  readonly spent: { readonly calls: number; readonly deviceTimeMs: number };
}

const TIME = numberRule(0);

/** Refuses calls with `LIMIT_EXCEEDED` once the budget is spent. All runs share the one budget. */
export function withBudget(machine: IsingMachine, options: BudgetOptions): BudgetedMachine {
  checkMachineShape("machine", machine, "INVALID_INPUT");
  checkOptions("options", options, { maxCalls: integerRule(0), maxDeviceTimeMs: TIME });
  if (options.maxCalls === undefined && options.maxDeviceTimeMs === undefined) {
    throw new QuboError(
      "INVALID_OPTION",
      "options sets no limit; expected maxCalls, maxDeviceTimeMs or both.",
    );
  }
  const { maxCalls = Infinity, maxDeviceTimeMs = Infinity } = options;
  let calls = 0;
  let deviceTimeMs = 0;

  function checkBalance({ report }: MachineContext): void {
    if (calls < maxCalls && deviceTimeMs < maxDeviceTimeMs) return;
    const message =
      calls < maxCalls
        ? `The machine has used ${deviceTimeMs} ms; expected less than ${maxDeviceTimeMs} ms, its budget.`
        : `This would be call ${calls + 1}; expected at most ${maxCalls}, the machine's budget.`;
    report?.({ kind: "budget-spent", message });
    throw new QuboError("LIMIT_EXCEEDED", message);
  }

  return {
    ...capacityOf(machine),
    get spent(): BudgetedMachine["spent"] {
      return { calls, deviceTimeMs };
    },
    async solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
      checkBalance(context);
      calls++;
      const began = performance.now();
      let answer: IsingAnswer | undefined;
      try {
        answer = await machine.solve(problem, context);
        return answer;
      } finally {
        const reported = answer?.deviceTimeMs;
        deviceTimeMs += TIME.accepts(reported) ? Number(reported) : performance.now() - began;
      }
    },
  };
}
