export {
  type CheckMachineOptions,
  checkMachine,
  type MachineReport,
} from "./check-machine";
export type { CheckFailure } from "./machine-tester";
