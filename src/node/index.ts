export { readProblemFile, writeFileAtomically } from "./files";
export {
  type SubprocessMachine,
  type SubprocessMachineOptions,
  subprocessMachine,
} from "./subprocess-machine";
