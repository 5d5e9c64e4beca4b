import { QuboMatrix } from "icd2s";
import { Random } from "../../src/support/random";
import { KINDS } from "../search/recovery/kinds";
import { leastSquares, textbookQubo } from "../search/recovery/textbook";
import { gridGroups, independentSet, withOneHotGroups } from "../support/graphs";
import { randomRows } from "../support/problems";

const grid = gridGroups(10, 10, (r, c) => 10 * r + c);
const flows = randomRows(100, 2, { density: 0.3 }).flatMap((row, i) =>
  row.map((value, j) => [i, j, Math.abs(value)]),
);
function knapsacks() {
  const { size, objective, rows } = KINDS["knapsacks with unary slack"](new Random(1));
  return textbookQubo(size, objective, rows).matrix;
}
const real = (u) => u - 0.55;

export const DENSE = QuboMatrix.fromDense(randomRows(260, 1));
export const SPARSE = QuboMatrix.fromDense(randomRows(900, 1, { density: 0.009, weight: real }));

/** Between them, these take every kind of task and every form of prepared problem. */
export const CASES = [
  ["a dense problem", DENSE, { sense: "max" }],
  [
    "rounded weights",
    QuboMatrix.fromDense(randomRows(220, 3, { density: 0.09, weight: real })),
    {},
  ],
  ["a graph that presolve shrinks", SPARSE, {}],
  ["an Ising model", DENSE.toIsing(), { populationSize: 12 }],
  ["an assignment", withOneHotGroups(100, [...grid.rows, ...grid.columns], 2000, flows), {}],
  ["an independent set", independentSet(120, 0.2, 1), {}],
  ["knapsacks with their slack", knapsacks(), {}],
  ["least squares", leastSquares(80, 60, 1).matrix, {}],
  ["the paper's strategy", SPARSE, { strategy: "paper", movesPerSearch: 200 }],
];

export const essence = ({ solutions, stopReason, epochs, stats }) => ({
  solutions,
  stopReason,
  epochs,
  moves: stats.moves,
  methods: stats.methods,
});
