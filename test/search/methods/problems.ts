// Problems whose optimum is known by construction.
import { IsingModel, Model, sum } from "icd2s";
import { range } from "../../support/models";
import { randomBits, uniformStream } from "../../support/problems";

/** Every coupling agrees with hidden spins, which are therefore a ground state. */
function planted(size, isCoupled, scaleOf = () => 1) {
  const next = uniformStream(size);
  const hidden = randomBits(size, 1);
  const spins = Array.from(hidden, (bit) => 2 * bit - 1);
  const couplings = range(size).flatMap((i) =>
    range(i)
      .filter((j) => isCoupled(i, j, next))
      .map((j) => [i, j, -spins[i] * spins[j] * scaleOf(i) * scaleOf(j) * Math.ceil(9 * next())]),
  );
  const problem = IsingModel.from({ h: new Float64Array(size), couplings });
  return { problem, hidden, lowest: problem.energy(spins) };
}

export const plantedDense = (size, scaleOf?) => planted(size, () => true, scaleOf);

export const plantedSparse = (size) => planted(size, (_i, _j, next) => next() < 12 / size);

/** Every way to give `length` of the items a place each. */
export function arrangements(items, length = items.length) {
  if (length === 0) return [[]];
  return items.flatMap((first) =>
    arrangements(
      items.filter((item) => item !== first),
      length - 1,
    ).map((rest) => [first, ...rest]),
  );
}

/** Each `width` neighbours on a ring need one of them chosen. The least cover has ⌈size / width⌉. */
export function ringCover(size, width) {
  const model = new Model();
  const x = range(size).map((j) => model.binary(`x${j}`));
  for (const j of range(size))
    model.constrain(`at ${j}`, sum(range(width).map((k) => x[(j + k) % size])), { atLeast: 1 });
  return model.minimize(sum(x));
}

/** Counts the pairs within two places on a ring that share one of three colours: 0 if 3 divides `size`. */
export function ringColouring(size) {
  const model = new Model();
  const colours = range(size).map((j) => model.oneOf(`x${j}`, range(3)));
  const clashes = colours.flatMap((own, j) =>
    [1, 2].flatMap((k) => range(3).map((c) => own.is(c).times(colours[(j + k) % size].is(c)))),
  );
  return model.minimize(sum(clashes));
}
