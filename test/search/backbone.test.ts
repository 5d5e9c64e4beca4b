import fc from "fast-check";
import { IsingModel, QuboMatrix, solveQubo } from "icd2s";
import { describe, expect, it } from "vitest";
import { borrowArenaFor, buildImage } from "../../src/kernel/image";
import { anchored, unanchored } from "../../src/problem/graph-conversion";
import { energyOf } from "../../src/problem/spin-graph";
import { backboneOf, clusterBackbones } from "../../src/search/dense/backbone";
import { clusterLift } from "../../src/search/sparse/contraction";
import { complete } from "../../src/support/steps";
import { randomBits, randomRows, uniformStream } from "../support/problems";

/** A ring whose couplings fade with distance. None is broken in the ground state, so that is known. */
function fadingRing(size, seed, unit = 1) {
  const next = uniformStream(seed);
  const hidden = Array.from(randomBits(size, seed), (bit) => 2 * bit - 1);
  const couplings = [];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const strength = Math.ceil((1e7 * next()) / Math.min(i - j, size - i + j) ** 4);
      couplings.push([i, j, -unit * strength * hidden[i] * hidden[j]]);
    }
  }
  const model = IsingModel.from({ h: new Float64Array(size), couplings });
  return { model, lowest: model.energy(hidden) };
}

describe("a full matrix's backbone", () => {
  it("holds the near couplings of a ring", () => {
    const { size, columns, rowStart } = complete(
      backboneOf(fadingRing(200, 1).model.toQubo().terms),
    );
    expect(size).toBe(201);
    expect(columns.length).toBeLessThan(5 * 200);
    expect([...columns.subarray(rowStart[50], rowStart[51])]).toEqual(
      expect.arrayContaining([49, 51]),
    );
  });

  it.each([1, 0.2])("is not made of even weights, at a density of %d", (density) => {
    const { terms } = QuboMatrix.fromDense(randomRows(200, 1, { density }));
    expect(terms.couplings.kind).toBe("dense");
    expect(complete(backboneOf(terms))).toBeUndefined();
  });

  it("weighs the flips of two clusters as the matrix does", () => {
    fc.assert(
      fc.property(fc.nat(), fc.array(fc.nat(2), { minLength: 3, maxLength: 70 }), (seed, drawn) => {
        const matrix = QuboMatrix.fromDense(randomRows(drawn.length + 2, seed));
        const labels = Uint32Array.from([...drawn, 0, 1, 2]);
        const leaders = Uint32Array.of(0, 1, 2).map((k) => matrix.size - 2 + k);
        const opposed = randomBits(labels.length, seed).fill(0, -3);
        const arena = borrowArenaFor(matrix.terms);
        const contracted = clusterBackbones(arena, complete(buildImage(arena, matrix.terms)));
        const graph = complete(contracted({ labels, opposed, leaders }));
        arena.release();
        const differences = [
          [0, 0],
          [0, 1],
          [1, 0],
          [1, 1],
        ].map((bits) => {
          const state = anchored(Uint8Array.from(bits));
          const solution = unanchored(clusterLift(labels, opposed)(state));
          return matrix.energy(solution) - complete(energyOf(graph, state));
        });
        expect(new Set(differences).size).toBe(1);
      }),
    );
  });

  it.each([1, 2 ** -700, 2 ** 700])("straightens a ring in units of %d", async (unit) => {
    const { model, lowest } = fadingRing(400, 2, unit);
    const { energy, stats } = await solveQubo(model, { seed: 1, maxEpochs: 3, threads: 1 });
    expect(energy).toBe(lowest);
    expect(stats.methods.annealing.improvements).toBeGreaterThan(0);
  });

  it("gives the same result on two threads as on one", async () => {
    const weight = (u) => Math.round(Math.tan(Math.PI * (u - 0.5)) * 10);
    const matrix = QuboMatrix.fromDense(randomRows(500, 3, { weight }));
    const [one, two] = await Promise.all(
      [1, 2].map((threads) => solveQubo(matrix, { seed: 1, maxEpochs: 8, threads })),
    );
    expect(one.stats.methods.contraction.tasks).toBeGreaterThan(0);
    expect([two.solution, two.stats.methods]).toEqual([one.solution, one.stats.methods]);
  });
});
