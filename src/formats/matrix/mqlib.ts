import type { Dialect } from "./triple-list";

export const MQLIB: Dialect = {
  firstIndex: 1,
  pair: "twice",
  repeatedPair: "add",
  repeatedDiagonal: "replace",
};
