import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anchored, quboOf, unanchored } from "../../../src/problem/graph-conversion";
import { IsingModel } from "../../../src/problem/ising-model";
import { evaluate } from "../../../src/problem/terms";
import { Agreement } from "../../../src/search/sparse/agreement";
import { clustersOfSolvedComponents } from "../../../src/search/sparse/components";
import { presolve, simplify } from "../../../src/search/sparse/presolve";
import { findStars, removeStars } from "../../../src/search/sparse/star-triangle";
import { Scratch } from "../../../src/support/scratch";
import { complete } from "../../../src/support/steps";
import {
  graphFor,
  groundEnergy,
  naiveGraphEnergy,
  plantedTorus,
  sparseProblems,
} from "../../support/graphs";
import { allStates, randomBits } from "../../support/problems";

/** Full of old bytes, and so small that the later arrays overflow it. */
function usedScratch() {
  const scratch = new Scratch(512);
  scratch.uint8(500).fill(255);
  scratch.used = 0;
  return scratch;
}

function expectExactLift(graph, reduction) {
  const states = [...allStates(reduction.graph.size)];
  expect(states.map((state) => naiveGraphEnergy(graph, reduction.lift(state)) + 0)).toEqual(
    states.map((state) => naiveGraphEnergy(reduction.graph, state) + 0),
  );
}

describe("a QUBO's graph", () => {
  it("has the QUBO's energy in every state and its complement, and converts back", () => {
    fc.assert(
      fc.property(sparseProblems(7), (matrix) => {
        const graph = graphFor(matrix);
        const back = complete(quboOf(graph));
        for (const bits of allStates(matrix.size)) {
          const complement = anchored(bits).map((bit) => 1 - bit);
          expect(naiveGraphEnergy(graph, complement)).toBe(matrix.energy(bits));
          expect(unanchored(complement)).toEqual(bits);
          expect(evaluate(back, bits)).toBe(matrix.energy(bits));
        }
      }),
    );
  });

  it("converts back when it is large and has fields", () => {
    const couplings = plantedTorus(40, 1).model.couplings();
    const matrix = IsingModel.from({ h: randomBits(1600, 2), couplings }).toQubo();
    const back = complete(quboOf(graphFor(matrix)));
    expect(back.couplings.kind).toBe("sparse");
    expect(evaluate(back, randomBits(1600, 3))).toBe(matrix.energy(randomBits(1600, 3)));
  });
});

describe.each([
  ["presolve", (graph) => complete(presolve(graph))],
  ["the degree rules", (graph) => complete(simplify(graph, usedScratch()))],
  [
    "removing stars",
    (graph) =>
      complete(removeStars(graph, complete(findStars(graph, usedScratch())), usedScratch())),
  ],
  [
    "solving small parts",
    (graph) => complete(complete(clustersOfSolvedComponents(graph)).contract(graph)),
  ],
])("%s", (_, reduce) => {
  it("keeps the optimum and maps every energy exactly", () => {
    let removed = 0;
    fc.assert(
      fc.property(sparseProblems(10), (matrix) => {
        const graph = graphFor(matrix);
        const reduction = reduce(graph);
        removed += graph.size - reduction.graph.size;
        expect(groundEnergy(reduction.graph)).toBe(groundEnergy(graph));
        expectExactLift(graph, reduction);
      }),
      { numRuns: 300 },
    );
    expect(removed).toBeGreaterThan(100);
  });
});

describe("contraction", () => {
  it("keeps every parent, and maps every energy exactly", () => {
    fc.assert(
      fc.property(
        sparseProblems(9),
        fc.nat(),
        fc.integer({ min: 1, max: 4 }),
        (matrix, seed, count) => {
          const graph = graphFor(matrix);
          const parents = Array.from({ length: count }, (_, r) => randomBits(graph.size, seed + r));
          const words = Uint32Array.from(parents[0], (_, i) =>
            parents.reduce((word, parent, r) => word | (parent[i] << r), 0),
          );
          const agreement = complete(Agreement.of(graph, words, 2 ** count - 1, usedScratch()));
          const reduction = complete(agreement.contract());
          for (const parent of parents)
            expect(reduction.lift(reduction.project(parent))).toEqual(parent);
          expectExactLift(graph, reduction);
        },
      ),
    );
  });

  it("heeds only the chosen states", () => {
    const graph = graphFor(plantedTorus(10, 1).model.toQubo());
    const [noise, bits] = [randomBits(101, 1), randomBits(101, 2)];
    const words = Uint32Array.from(bits, (bit, i) => noise[i] | (bit << 3) | ((1 - bit) << 16));
    const agreement = complete(Agreement.of(graph, words, 2 ** 3 + 2 ** 16, Scratch.NONE));
    const reduction = complete(agreement.contract());
    expect(reduction.graph.size).toBe(2);
    expect(reduction.lift(reduction.project(bits))).toEqual(bits);
  });

  it("makes one vertex of a patch in which two parents differ, and one of the rest", () => {
    const graph = graphFor(plantedTorus(10, 1).model.toQubo());
    const words = Uint32Array.from(randomBits(101, 1), (bit, i) => (3 * bit) ^ (i < 30 ? 2 : 0));
    const anchor = 1;
    expect(complete(Agreement.of(graph, words, 3, Scratch.NONE)).count).toBe(2 + anchor);
  });
});
