import type { Dialect } from "./triple-list";

/** Gset, rudy and MQLib graphs. The energy of the matrix is the weight of the cut. */
export const MAXCUT: Dialect = {
  firstIndex: 1,
  pair: "edge",
  repeatedPair: "add",
  repeatedDiagonal: "add",
};
