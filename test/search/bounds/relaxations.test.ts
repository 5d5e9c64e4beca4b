import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Arena } from "../../../src/kernel/arena";
import { kernelModule } from "../../../src/kernel/module";
import { EdgeList, magnitudeOf } from "../../../src/problem/spin-graph";
import { CycleRelaxation } from "../../../src/search/bounds/cycles";
import { SemidefiniteRelaxation } from "../../../src/search/bounds/semidefinite";
import { SphereDecoding } from "../../../src/search/bounds/sphere-decoding";
import { Clusters } from "../../../src/search/sparse/contraction";
import { complete } from "../../../src/support/steps";
import { allStates } from "../../support/problems";

/** Whole weights, whose sums are exact. So a bound that is off by one rounding is seen. */
const graphs = fc
  .record({ size: fc.integer({ min: 3, max: 9 }), most: fc.constantFrom(1, 9, 2 ** 40) })
  .chain(({ size, most }) => {
    const vertex = fc.nat(size - 1);
    const edges = fc.array(fc.tuple(vertex, vertex, fc.integer({ min: -most, max: most })), {
      minLength: 3 * size,
    });
    const tie = fc.tuple(vertex, vertex, fc.nat(1));
    return fc.record({ size: fc.constant(size), edges, ties: fc.array(tie, { maxLength: 2 }) });
  });

function graphOf(size, edges) {
  const list = new EdgeList(size, edges.length, 0);
  for (const [i, j, weight] of edges) if (i !== j) list.add(i, j, weight);
  return complete(list.build());
}

function contractionOf(graph, ties) {
  const clusters = new Clusters(graph.size);
  for (const tie of ties) clusters.join(...tie);
  return complete(clusters.contract(graph));
}

function withRelaxation(Kind, graph, use) {
  const arena = Arena.borrow(kernelModule(), 1);
  const relaxation = new Kind(arena, graph, complete(magnitudeOf(graph)));
  relaxation.restart(1);
  const result = use(relaxation);
  arena.release();
  return result;
}

const energyAt = (edges, bits) =>
  edges.reduce((sum, [i, j, w]) => sum + (i === j ? 0 : bits[i] === bits[j] ? w : -w), 0);
const isSameUpToSign = (a, b) => a.every((bit, i) => (bit ^ a[0]) === (b[i] ^ b[0]));

describe.each([
  ["the semidefinite relaxation", SemidefiniteRelaxation],
  ["the relaxation with odd cycles", CycleRelaxation],
])("%s", (_, Kind) => {
  /** Checks the claims about one contraction. */
  function expectSound(relaxation, edges, node) {
    const energyOf = (state) => energyAt(edges, node.lift(state));
    const rounded = relaxation.rounded();
    const others = [...allStates(node.graph.size)].filter(
      (state) => !isSameUpToSign(state, rounded),
    );
    const least = Math.min(...others.map(energyOf));
    expect(complete(relaxation.proves(least + 0.5))).toBe(false);
    expect(complete(relaxation.bound())).toBeLessThanOrEqual(least);
    const cutoff = least + 1;
    const [, , ...forced] = complete(relaxation.ties(cutoff));
    for (const bits of others.filter((state) => energyOf(state) < cutoff).map(node.lift)) {
      for (let k = 0; k < forced.length; k += 2)
        expect(bits[forced[k]]).toBe(bits[forced[k + 1] >> 1] ^ (forced[k + 1] & 1));
    }
  }

  it("claims no more than brute force finds, after any number of rounds and from another node's state", () => {
    const property = fc.property(graphs, fc.nat(12), ({ size, edges, ties }, rounds) => {
      const graph = graphOf(size, edges);
      const nodes = [contractionOf(graph, []), contractionOf(graph, ties)];
      fc.pre(nodes[1].graph.columns.length > 0);
      withRelaxation(Kind, graph, (relaxation) => {
        const saved = [];
        for (const node of nodes) {
          complete(relaxation.load(node, saved.at(-1)));
          for (let round = 0; round < rounds; round++) complete(relaxation.tighten());
          expectSound(relaxation, edges, node);
          saved.push(relaxation.save());
        }
      });
    });
    fc.assert(property, { numRuns: 300 });
  });

  it("is as sound from a state that is nonsense", () => {
    const numbers = fc.array(
      fc.oneof(fc.nat(7), fc.nat(20), fc.double({ min: -1e15, max: 1e15, noNaN: true })),
      { minLength: 30, maxLength: 200 },
    );
    const property = fc.property(graphs, numbers, fc.nat(2), ({ size, edges }, state, rounds) => {
      const graph = graphOf(size, edges);
      fc.pre(graph.columns.length > 0);
      withRelaxation(Kind, graph, (relaxation) => {
        const node = contractionOf(graph, []);
        complete(relaxation.load(node, Float64Array.from(state)));
        for (let round = 0; round < rounds; round++) complete(relaxation.tighten());
        expectSound(relaxation, edges, node);
      });
    });
    fc.assert(property, { numRuns: 300 });
  });
});

// Without cuts they give −6.3 and −7.
it.each([SemidefiniteRelaxation, CycleRelaxation])(
  "bounds an odd ring by its ground state, −5 (%#)",
  (Kind) => {
    const graph = graphOf(
      7,
      Array.from({ length: 7 }, (_, i) => [i, (i + 1) % 7, 1]),
    );
    const bound = withRelaxation(Kind, graph, (relaxation) => {
      complete(relaxation.load(contractionOf(graph, [])));
      for (let round = 0; round < 30; round++) complete(relaxation.tighten());
      return complete(relaxation.bound());
    });
    expect(bound).toBeGreaterThan(-5.2);
    expect(bound).toBeLessThanOrEqual(-5);
  },
);

describe("sphere decoding", () => {
  it("keeps a valid bound, and finds the best state if that is below the cutoff", () => {
    const property = fc.property(
      graphs,
      fc.constantFrom(0.5, 3, 2 ** 41, Infinity),
      ({ size, edges, ties }, room) => {
        const graph = graphOf(size, edges);
        const node = contractionOf(graph, ties);
        fc.pre(node.graph.columns.length > 0);
        const energyOf = (state) => energyAt(edges, node.lift(state));
        const least = Math.min(...Array.from(allStates(node.graph.size), energyOf));
        withRelaxation(SphereDecoding, graph, (decoding) => {
          complete(decoding.load(node));
          complete(decoding.tighten(least + room));
          expect(complete(decoding.bound())).toBeLessThanOrEqual(least);
          expect(complete(decoding.proves(least + room))).toBe(true);
          expect(energyOf(decoding.rounded())).toBe(least);
        });
      },
    );
    fc.assert(property, { numRuns: 500 });
  });
});
