import { expect, it } from "vitest";
import { gridGroups, withOneHotGroups } from "../../support/graphs";
import { range } from "../../support/models";
import { expectUnsuited, solveAlone } from "./alone";
import { plantedDense } from "./problems";

it("one-hot finds the shortest tour of cities on a circle", async () => {
  const size = 9;
  const place = (step, city) => size * (step % size) + city;
  const { rows, columns } = gridGroups(size, size, place);
  const legs = range(size ** 3).flatMap((k) => {
    const [step, from, to] = [k % size, Math.floor(k / size) % size, Math.floor(k / size ** 2)];
    const distance = Math.min(Math.abs(from - to), size - Math.abs(from - to));
    return from === to ? [] : [[place(step, from), place(step + 1, to), distance]];
  });
  const tour = withOneHotGroups(size * size, [...rows, ...columns], 50, legs);
  expect((await solveAlone("one-hot", tour)).energy).toBe(size);
  await expectUnsuited("one-hot", plantedDense(80).problem);
});
