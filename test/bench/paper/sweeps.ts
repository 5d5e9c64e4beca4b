import type { Method } from "./experiment";
import { BEASLEY_SIZE } from "./problems";

/** The paper's defaults, c = n/150, z = 4 and α = 5n, each changed alone. */
export const SWEEPS: Method[] = [
  ...[500, 250, 100, 50].map((divisor) => ({
    name: `c = n/${divisor}`,
    options: { tenure: Math.floor(BEASLEY_SIZE / divisor) },
  })),
  { name: "c = n/150, plus a random 0 to 10", options: { tenureSpread: 10 } },
  ...[2, 6, 10].map((populationSize) => ({
    name: `z = ${populationSize}`,
    options: { populationSize },
  })),
  ...[1, 2, 10].map((factor) => ({
    name: `α = ${factor}n`,
    options: { movesPerSearch: factor * BEASLEY_SIZE },
  })),
];
