import fc from "fast-check";
import { IsingModel, solveQubo } from "icd2s";
import { expect, it } from "vitest";
import { eliminate } from "../../../src/search/sparse/elimination";
import { eliminationOrderOf } from "../../../src/search/sparse/elimination-order";
import { Random } from "../../../src/support/random";
import { complete } from "../../../src/support/steps";
import { graphFor, groundEnergy, naiveGraphEnergy, sparseProblems } from "../../support/graphs";
import { allStates } from "../../support/problems";

it("elimination finds a ground state of any small graph", () => {
  fc.assert(
    fc.property(sparseProblems(11), (matrix) => {
      const graph = graphFor(matrix);
      const state = complete(eliminate(graph, complete(eliminationOrderOf(graph, 11))));
      expect(naiveGraphEnergy(graph, state)).toBe(groundEnergy(graph));
    }),
  );
});

it("gives no order for a graph that is wider than allowed", () => {
  const couplings = [0, 1, 2, 3, 4].flatMap((i) => [...Array(i).keys()].map((j) => [i, j, 1]));
  const clique = graphFor(IsingModel.from({ h: new Int8Array(5), couplings }).toQubo());
  expect(complete(eliminationOrderOf(clique, 3))).toBeUndefined();
  expect(complete(eliminationOrderOf(clique, 4)).cells).toBe(31);
});

it("proves the ground state of a long strip, as a transfer matrix gives it", async () => {
  const [width, length] = [6, 200];
  const random = new Random(1);
  const draw = (count) => Array.from({ length: count }, () => 2 * random.below(2) - 1);
  const [h, across, along] = [0, 1, 2].map(() => draw(width * length));
  const next = (i) => i - (i % width) + ((i + 1) % width);
  const couplings = h.flatMap((_, i) => [
    [i, next(i), across[i]],
    ...(i < width ? [] : [[i, i - width, along[i]]]),
  ]);
  const rows = [...allStates(width)].map((bits) => Array.from(bits, (bit) => 2 * bit - 1));
  let least = rows.map(() => 0);
  for (let first = 0; first < h.length; first += width) {
    const own = (row) =>
      row.reduce((sum, s, k) => sum + s * (h[first + k] + across[first + k] * row[next(k)]), 0);
    const link = (a, b) =>
      first === 0 ? 0 : a.reduce((sum, s, k) => sum + along[first + k] * s * b[k], 0);
    least = rows.map(
      (row) => own(row) + Math.min(...rows.map((last, r) => least[r] + link(row, last))),
    );
  }
  const result = await solveQubo(IsingModel.from({ h, couplings }), { seed: 1 });
  expect(result).toMatchObject({ energy: Math.min(...least), stopReason: "optimal" });
});
