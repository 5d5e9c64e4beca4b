import { describe, expect, it } from "vitest";
import { BIT_SPACE } from "../../src/problem/solution-space";
import { ElitePool } from "../../src/search/elite-pool";
import { randomBits } from "../support/problems";

const basin = (seed, energy) => ({ solution: randomBits(400, seed), energy });
const beside = ({ solution }, energy) => ({ solution: solution.with(0, 1 - solution[0]), energy });
const energies = (pool) => pool.members.map(({ energy }) => energy);

describe("the elite pool", () => {
  it("drops its worst member for a better one from a new basin", () => {
    const pool = new ElitePool(BIT_SPACE, 2);
    const ranks = [basin(1, -5), basin(2, -3), basin(3, -4), basin(4, -1)].map((c) =>
      pool.offer(c),
    );
    expect(ranks).toEqual([0, 1, 1, undefined]);
    expect(energies(pool)).toEqual([-5, -4]);
  });

  it("keeps one member from a basin, its mirror image included", () => {
    const pool = new ElitePool(BIT_SPACE, 4);
    const first = basin(1, -5);
    pool.offer(first);
    expect(pool.offer(beside(first, -4))).toBeUndefined();
    expect(
      pool.offer({ solution: first.solution.map((bit) => 1 - bit), energy: -5 }),
    ).toBeUndefined();
    expect(pool.offer(beside(first, -6))).toBe(0);
    expect(energies(pool)).toEqual([-6]);
  });
});
