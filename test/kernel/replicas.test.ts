import { describe, expect, it } from "vitest";
import { Arena } from "../../src/kernel/arena";
import { kernelModule } from "../../src/kernel/module";
import { Replicas } from "../../src/kernel/replicas";
import { IsingModel } from "../../src/problem/ising-model";
import { replicaEnergies } from "../../src/search/sparse/recombination";
import { Random } from "../../src/support/random";
import { Scratch } from "../../src/support/scratch";
import { complete } from "../../src/support/steps";
import { graphFor, naiveGraphEnergy } from "../support/graphs";
import { allStates, uniformStream } from "../support/problems";

const stateOf = (words, r) => Uint8Array.from(words, (word: number) => (word >> r) & 1);

function annealer(graph) {
  const replicas = new Replicas(Arena.borrow(kernelModule(), 0), graph.size);
  const rows = complete(replicas.rowsOf(graph));
  return {
    rows,
    anneal: (cooling, seed, start?) =>
      complete(replicas.anneal(rows, cooling, new Random(seed), start)),
  };
}

/** A random graph in which vertex 0 is a hub, too heavy for 8 bits. */
function hubGraph(weight) {
  const next = uniformStream(1);
  const size = 301;
  const pairs = Array.from({ length: size - 1 }, (_, k) => [
    [0, k + 1],
    [k + 1, Math.floor(next() * (k + 1))],
    [k + 1, Math.floor(next() * (k + 1))],
  ]).flat();
  const h = Array.from({ length: size }, () => weight(next()));
  const couplings = pairs.map(([i, j]) => [i, j, weight(next())] as const);
  return graphFor(IsingModel.from({ h, couplings }).toQubo());
}

/** A ring too large for the cache, with a chord from each vertex. */
function longRing(chordOf) {
  const [size, next] = [200_000, uniformStream(1)];
  const couplings = Array.from({ length: size }, (_, i) =>
    [i + 1, chordOf(i)].map((j) => [i, j % size, next() < 0.5 ? -1 : 1] as const),
  ).flat();
  return graphFor(IsingModel.from({ h: new Int8Array(size), couplings }).toQubo());
}

describe("the annealer of replicas", () => {
  it("sweeps a huge graph slice by slice if its edges are short, and cools it as far", () => {
    expect(annealer(longRing((i) => i + 54_321)).rows.passes).toBe(1);
    const graph = longRing((i) => i + 300);
    const replicas = new Replicas(Arena.borrow(kernelModule(), 0), graph.size);
    const rows = complete(replicas.rowsOf(graph));
    expect(rows.passes).toBeGreaterThan(1);
    const [inSlices, whole] = [rows, { ...rows, passes: 1 }].map((one) => {
      const cooling = { sweeps: 43, hot: 0.4, cold: 0.1 };
      const words = complete(replicas.anneal(one, cooling, new Random(1)));
      return naiveGraphEnergy(graph, stateOf(words, 0));
    });
    expect(inSlices / whole).toBeCloseTo(1, 2);
    expect(replicas.moves).toBe(2 * 43 * 16 * 200_000);
  });

  it.each([
    ["±1", (u) => (u < 0.5 ? -1 : 1)],
    ["large integers", (u) => Math.floor(u * 2e6) - 1e6],
    ["tiny floats", (u) => (u - 0.5) * 1e-120],
  ])("cools to local minima, and rates them, with weights of %s", (_, weight) => {
    const graph = hubGraph(weight);
    const { anneal, rows } = annealer(graph);
    const words = anneal({ sweeps: 20, hot: 0.5, cold: 0.1 }, 1);
    const energies = complete(replicaEnergies(graph, words, Scratch.NONE));
    const grain = rows.typicalField / 100;
    for (let r = 0; r < 16; r++) {
      const energy = naiveGraphEnergy(graph, stateOf(words, r));
      expect(energies[r] / energy).toBeCloseTo(1, 10);
    }
    const cold = anneal({ sweeps: 40, hot: 0, cold: 0 }, 2);
    for (const r of [0, 7, 8, 15]) {
      const state = stateOf(cold, r);
      const energy = naiveGraphEnergy(graph, state);
      const neighbours = Array.from({ length: graph.size - 1 }, (_, i) =>
        naiveGraphEnergy(graph, state.with(i, 1 - state[i])),
      );
      expect(Math.min(...neighbours)).toBeGreaterThan(energy - grain);
    }
  });

  it.each([
    ["8-bit", 1],
    ["16-bit", 1.0137],
  ])("climbs as often as Metropolis says in %s rows", (_, second) => {
    const graph = graphFor(
      IsingModel.from({ h: [1, second, 1, second, 1.0 * second ** 2] }).toQubo(),
    );
    const { anneal, rows } = annealer(graph);
    // One sweep is all tail, and so runs at a thirtieth of `cold`.
    const temperature = 0.9;
    const cooling = { sweeps: 1, hot: 0, cold: (30 * temperature) / rows.typicalField };
    const [start] = allStates(graph.size);
    start[graph.size - 1] = 1;
    let climbs = 0;
    for (let seed = 0; seed < 500; seed++) {
      const words = anneal(cooling, seed, start);
      for (let r = 0; r < 16; r++) climbs += (words[1] >> r) & 1;
    }
    expect(Math.abs(climbs / 8000 - Math.exp(-second / temperature))).toBeLessThan(0.02);
  });
});
