import { expect, it } from "vitest";
import { RowsBuilder } from "../../../src/problem/sparse-rows";
import { holdsAtEvenPoint } from "../../../src/search/continuous/even-point";
import { complete } from "../../../src/support/steps";

/** Four vertices that each take one of three colours, of which each clique may have each colour once. */
function holds(cliques, forbidden = []) {
  const colours = [0, 1, 2];
  const rows = new RowsBuilder();
  const addRow = (columns, low) => {
    for (const j of columns) rows.add(j, 1);
    rows.endRow(low, 1, 1, 0);
  };
  const optionsOf = (vertex) => colours.map((colour) => 3 * vertex + colour);
  const inColour = (clique, colour) => clique.map((vertex) => 3 * vertex + colour);
  for (const vertex of [0, 1, 2, 3]) addRow(optionsOf(vertex), 1);
  for (const clique of cliques)
    for (const colour of colours) addRow(inColour(clique, colour), -Infinity);
  const upper = Float64Array.from({ length: 12 }, (_, j) => Number(!forbidden.includes(j)));
  return complete(holdsAtEvenPoint(rows.build(), { lower: new Float64Array(12), upper }));
}

it("holds where no clique has more vertices than there are colours", () => {
  expect(holds([[0, 1, 2]])).toBe(true);
});

it("does not hold for a larger clique, which the relaxation refutes", () => {
  expect(holds([[0, 1, 2, 3]])).toBe(false);
});

it("spreads a row only over the columns that the box leaves open", () => {
  expect(holds([[0, 1]], [0, 3])).toBe(true);
  expect(holds([[0, 1, 2]], [0, 3, 6])).toBe(false);
});
