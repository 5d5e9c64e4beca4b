import { checkMachineShape } from "../machine/answers";
import type { IsingMachine } from "../machine/ising-machine";
import { BOOLEAN, type Rule } from "../model/checks";
import { badValue } from "../model/errors";

/** The options of {@link solveQubo} that concern the machine. */
export interface MachineOptions {
  /** Hardware or software for the sub-problems. Default: {@link heuristicMachine}. */
  machine?: IsingMachine;
  /** `false` calls no machine: the paper's No_IM. */
  useMachine?: boolean;
}

/** What the machine did in a run. */
export interface MachineStats {
  /** Calls made to the machine, the built-in one included. */
  machineCalls: number;
  /** Calls whose answer lowered the energy of the solution they came from. */
  machineImprovements: number;
  /** The sum of the times that the machine reported. */
  deviceTimeMs: number;
}

export const MACHINE_RULES: Record<keyof MachineOptions, Rule> = {
  machine: { expected: "an IsingMachine", accepts: (): boolean => true },
  useMachine: BOOLEAN,
};

export function checkMachineOptions({ machine, useMachine }: MachineOptions): void {
  if (machine === undefined) return;
  checkMachineShape("options.machine", machine);
  if (useMachine === false) {
    throw badValue("INVALID_OPTION", "options.useMachine", false, "true, as a machine is given");
  }
}

export function startingMachineStats(): MachineStats {
  return { machineCalls: 0, machineImprovements: 0, deviceTimeMs: 0 };
}
