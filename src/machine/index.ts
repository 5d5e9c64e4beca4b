export type { BridgeOptions } from "./bridge-options";
export { type DeadlineOptions, withDeadline } from "./deadline";
export { type ExactMachineOptions, exactMachine } from "./exact-machine";
export type { FaultHints } from "./faults";
export { type HeuristicMachineOptions, heuristicMachine } from "./heuristic-machine";
export { type HttpMachineOptions, httpMachine } from "./http-machine";
export type {
  IsingAnswer,
  IsingMachine,
  MachineContext,
  MachineEvent,
  MachineEventKind,
} from "./ising-machine";
