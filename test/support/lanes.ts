import { borrowArenaFor, buildImage } from "../../src/kernel/image";
import { QuboMatrix } from "../../src/problem/qubo-matrix";
import { complete } from "../../src/support/steps";
import { integersUpTo } from "./problems";

/** Options of `randomRows` that lead to each kind of lanes, on 33 to 255 variables. */
export const SHAPES = {
  bytes: { weight: integersUpTo(100) },
  shorts: { weight: integersUpTo(30_000) },
  integers: { weight: integersUpTo(1_000_000) },
  doubles: { weight: (u) => Math.sinh(20 * (u - 0.5)) },
  sparse: { weight: integersUpTo(100), density: 0.02 },
};

/** Lays out rows, or a matrix, for the kernel. */
export function layOut(problem) {
  const { terms } = Array.isArray(problem) ? QuboMatrix.fromDense(problem) : problem;
  const arena = borrowArenaFor(terms);
  return { arena, image: complete(buildImage(arena, terms)) };
}

/** What flipping each bit would add to xᵀQx, with nothing of the library in it. */
export function naiveGains(rows, bits) {
  return rows.map((row, i) => {
    let pull = row[i];
    for (let j = 0; j < rows.length; j++) if (j !== i) pull += (row[j] + rows[j][i]) * bits[j];
    return (1 - 2 * bits[i]) * pull;
  });
}
