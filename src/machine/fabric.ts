import type { IsingModel } from "../problem/ising-model";
import { checkOptions, integerRule, numberRule } from "../support/checks";
import { badValue } from "../support/errors";
import { checkFits, checkMachineShape } from "./answers";
import { Dispatcher } from "./dispatcher";
import { FabricDevice } from "./fabric-device";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";

/** Options for {@link machineFabric}. */
export interface FabricOptions {
  /** A device's rest after a failure. It doubles with each in a row, up to a minute. Default 50. */
  restMs?: number;
  /** The fabric fails a call once every device has failed this many times in a row. Default 5. */
  maxFailures?: number;
}

/**
 * Many devices as one: the paper's multi-machine fabric. Each call goes to the smallest free device
 * that holds it. A device that throws or answers with junk is set aside for a while, and its call
 * goes to another. Wrap a device that may hang in {@link withDeadline}.
 */
export function machineFabric(
  machines: readonly IsingMachine[],
  options: FabricOptions = {},
): IsingMachine {
  if (!Array.isArray(machines) || machines.length === 0) {
    throw badValue("INVALID_INPUT", "machines", machines, "an array of one or more machines");
  }
  checkOptions("options", options, { restMs: numberRule(1, 60_000), maxFailures: integerRule(1) });
  const { restMs = 50, maxFailures = 5 } = options;
  const devices = Array.from(machines, (machine, k) => {
    checkMachineShape(`machines[${k}]`, machine, "INVALID_INPUT");
    return new FabricDevice(`machines[${k}]`, machine, restMs);
  });
  const callSizes = devices.flatMap((device) => device.callSizes).sort((a, b) => b - a);
  const size = Math.max(...devices.map((device) => device.size));
  const dispatcher = new Dispatcher(devices, maxFailures);
  return {
    size,
    concurrency: callSizes.length,
    callSizes,
    async solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
      checkFits(problem, size);
      return dispatcher.solve(problem, context);
    },
  };
}
