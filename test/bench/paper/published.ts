// Quoted from the paper, to stand beside our figures. Each list is D-Wave, D²TS, IC-D²S.
import { Q1 } from "./problems";

/** Table 2: epochs to the optimum. */
export const PUBLISHED_EPOCHS: Record<string, number[]> = { [Q1]: [1, 1, 1] };

/** Table 3: runs of ten that reached the optimum. */
export const PUBLISHED_HITS: Record<string, number[]> = {
  [Q1]: [10, 10, 10],
  "p5000.1": [3, 6, 8],
  "p5000.2": [4, 7, 7],
  "p5000.3": [4, 8, 8],
  "p5000.4": [2, 4, 6],
  "p5000.5": [7, 9, 9],
  "p7000.1": [4, 4, 7],
  "p7000.2": [5, 7, 8],
  "p7000.3": [3, 3, 6],
};
