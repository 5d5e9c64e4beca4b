export { type DwaveMachine, type DwaveOptions, dwaveMachine } from "./dwave-machine";
