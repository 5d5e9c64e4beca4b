export type { IsingAnswer, IsingMachine, MachineContext } from "./machine/ising-machine";
export type { Entry } from "./model/entries";
export { type ErrorCode, QuboError } from "./model/errors";
export { type IsingCoefficients, IsingModel } from "./model/ising-model";
export { LIMITS } from "./model/limits";
export { QuboMatrix, type QuboMatrixOptions } from "./model/qubo-matrix";
