export { type ExactMachineOptions, exactMachine } from "./exact-machine";
export { type HeuristicMachineOptions, heuristicMachine } from "./heuristic-machine";
export type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";
