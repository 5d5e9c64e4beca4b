import fc from "fast-check";
import { IsingModel, solveQubo } from "icd2s";
import { expect, it } from "vitest";
import { EdgeList, energyOf } from "../../../src/problem/spin-graph";
import { clustersOfPersistencies } from "../../../src/search/sparse/roof-duality";
import { complete } from "../../../src/support/steps";
import { allStates, uniformStream } from "../../support/problems";

/** The last vertex is the anchor, and its edges have either sign. */
const graphs = (most) =>
  fc.integer({ min: 2, max: 10 }).chain((size) => {
    const edge = fc.tuple(fc.nat(size - 2), fc.nat(size - 2), fc.integer({ min: -6, max: most }));
    const fields = fc.array(fc.integer({ min: -6, max: 6 }), {
      minLength: size - 1,
      maxLength: size - 1,
    });
    return fc
      .tuple(fc.array(edge, { minLength: size, maxLength: 3 * size }), fields)
      .map(([edges, h]) => {
        const list = new EdgeList(size, edges.length + size, 0);
        for (const [i, j, weight] of [...edges, ...h.map((field, k) => [k, size - 1, field])])
          list.add(i, j, weight);
        return complete(list.build());
      });
  });

const leastEnergy = (graph) =>
  Math.min(...Array.from(allStates(graph.size), (state) => complete(energyOf(graph, state))));
const reduced = (graph) => complete(complete(clustersOfPersistencies(graph)).contract(graph)).graph;

it.each([1, 6])("keeps a ground state, with couplings up to %d", (most) => {
  const property = fc.property(
    graphs(most),
    (graph) => leastEnergy(reduced(graph)) === leastEnergy(graph),
  );
  fc.assert(property, { numRuns: 400 });
});

it("settles every vertex where all couplings attract", () => {
  const property = fc.property(graphs(0), (graph) => {
    expect(reduced(graph)).toMatchObject({ size: 1, offset: leastEnergy(graph) });
  });
  fc.assert(property, { numRuns: 200 });
});

it("proves the segmentation of an image, with weights that round", async () => {
  const [side, next] = [60, uniformStream(1)];
  const cells = Array.from({ length: side * side }, (_, k) => k);
  const couplings = cells.flatMap((k) => [
    ...(k % side > 0 ? [[k - 1, k, -1 - next()]] : []),
    ...(k >= side ? [[k - side, k, -1 - next()]] : []),
  ]);
  const image = IsingModel.from({ h: cells.map(() => 6 * next() - 3), couplings });
  const { stopReason, energy, stats } = await solveQubo(image, { seed: 1 });
  expect([stopReason, stats.presolvedVariables]).toEqual(["optimal", side * side]);
  const searched = await solveQubo(image, { seed: 1, strategy: "paper", maxEpochs: 2 });
  expect(energy).toBeLessThanOrEqual(searched.energy);
});
