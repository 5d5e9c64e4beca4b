import type { Dialect } from "./triple-list";

/** Repeats are not defined, and a file that lists both triangles would count every pair double. */
export const BIQMAC: Dialect = {
  firstIndex: 1,
  pair: "twice",
  repeatedPair: "refuse",
  repeatedDiagonal: "refuse",
};
