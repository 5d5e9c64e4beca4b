import { IsingModel, QuboMatrix } from "icd2s";
import { enumerate } from "../../src/search/enumeration";
import { MatrixObjective } from "../../src/solve/matrix-objective";
import { complete } from "../../src/support/steps";
import { integersUpTo, randomRows, uniformStream } from "./problems";

const listOf = (length, item) => Array.from({ length }, (_, k) => item(k));

/** An Ising model with no fields, whose couplings are `weight(u, i, j)` for uniform u. */
export function glass(size, seed, weight, density = 1) {
  const next = uniformStream(seed);
  const pairs = listOf(size, (j) => listOf(j, (i) => [i, j])).flat();
  const couplings = pairs
    .filter(() => next() < density)
    .map(([i, j]) => [i, j, weight(next(), i, j)]);
  return IsingModel.from({ h: listOf(size, () => 0), couplings });
}

const matrix = (options) => (size, seed) => QuboMatrix.fromDense(randomRows(size, seed, options));
const sign = (u) => (u < 0.5 ? -1 : 1);

/** Kinds of problem by size and seed. Between them they have ties, decimals, no unit, and wide ranges. */
export const KINDS = {
  "whole numbers": matrix(),
  "small whole numbers": matrix({ weight: integersUpTo(1) }),
  "large whole numbers": matrix({ weight: integersUpTo(2e9) }),
  hundredths: matrix({ weight: (u) => integersUpTo(100)(u) / 100 }),
  reals: matrix({ weight: (u) => Math.tan(u - 0.5) }),
  "tiny reals": matrix({ weight: (u) => 1e-200 * (u - 0.5) }),
  "a wide range": matrix({ weight: (u) => (u - 0.5) * 10 ** (Math.floor(1e4 * u) % 7) }),
  "a sparse matrix": matrix({ density: 0.3 }),
  "a cut": (size, seed) => glass(size, seed, () => 1, 0.5),
  "signs over a root": (size, seed) => glass(size, seed, (u) => sign(u) / Math.sqrt(7)),
  "a sparse glass": (size, seed) => glass(size, seed, (u) => u - 0.5, 8 / size),
  "a partition": (size, seed) => {
    const next = uniformStream(seed);
    const numbers = listOf(size, () => 1 + Math.floor(1000 * next()));
    return glass(size, seed, (_, i, j) => numbers[i] * numbers[j]);
  },
  "squares of low rank": (size, seed) => {
    const next = uniformStream(seed);
    const rows = listOf(size >> 1, () => listOf(size, () => next() - 0.5));
    return glass(size, seed, (_, i, j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0));
  },
  "a squared row": (size, seed) =>
    QuboMatrix.fromDense(
      randomRows(size, seed).map((row, i) =>
        row.map((value, j) => value + (j > i ? 1000 : j === i ? -7500 : 0)),
      ),
    ),
};

/** The best energy, from a look at every state. */
export function optimumOf(problem, sense = "min") {
  const objective = new MatrixObjective(problem, sense);
  const [{ solution }] = complete(enumerate(objective.terms, 1));
  return objective.signed(objective.assess(solution).energy);
}
