// Small models of each kind whose rows are to be found again in their QUBOs.
import type { RecoveredRules } from "../../../src";
import type { Random } from "../../../src/support/random";
import type { TextbookRow } from "./textbook";

interface Kind {
  size: number;
  objective: number[][];
  rows: TextbookRow[];
  found: Partial<RecoveredRules>;
}

const range = (count: number): number[] => [...Array(count).keys()];
const draws = (random: Random, count: number, most: number): number[] =>
  range(count).map(() => 1 + random.below(most));
const costs = (random: Random, size: number, sign = 1): number[][] =>
  draws(random, size, 50).map((cost, i) => [i, i, sign * cost]);
/** Weights from −20 to 20 on one pair in `rarity`. */
const pairs = (random: Random, size: number, rarity: number): number[][] =>
  range(size).flatMap((i) =>
    range(i).flatMap((j) => (random.below(rarity) ? [] : [[i, j, random.below(41) - 20]])),
  );
const exactly = (variables: number[], count: number, weight: number): TextbookRow => ({
  variables,
  low: count,
  high: count,
  weight,
});
const weighted = (random: Random, variables: number[], total: number, most = 20): TextbookRow => ({
  ...exactly(variables, total, 200),
  factors: draws(random, variables.length, most),
});
const gridRows = (height: number, width: number): number[][] =>
  range(height).map((row) => range(width).map((column) => row * width + column));
const gridColumns = (height: number, width: number): number[][] =>
  range(width).map((column) => range(height).map((row) => row * width + column));

const knapsacks =
  (count: number, slack: TextbookRow["slack"], rarity?: number) =>
  (random: Random): Kind => ({
    size: 30,
    objective: [...costs(random, 30, -1), ...(rarity ? pairs(random, 30, rarity) : [])],
    rows: range(count).map((row) => ({
      variables: range(30),
      factors: draws(random, 30, 9),
      high: 40,
      weight: 300 * (1 + row),
      slack,
    })),
    found: {
      inequalities: count,
      slackVariables: count * { binary: 6, unary: 40, "one-hot": 41 }[slack ?? "binary"],
    },
  });

export const KINDS: Record<string, (random: Random) => Kind> = {
  "an assignment": (random) => ({
    size: 100,
    objective: costs(random, 100),
    rows: [...gridRows(10, 10), ...gridColumns(10, 10)].map((row) => exactly(row, 1, 51)),
    found: { oneHot: 20, conflicts: 0 },
  }),
  "a tour, with another weight on stops than on cities": (random) => ({
    size: 81,
    objective: range(9).flatMap((a) =>
      range(a).flatMap((b) => {
        const length = 1 + random.below(50);
        return range(9).flatMap((stop) =>
          [1, 8].map((step) => [9 * a + stop, 9 * b + ((stop + step) % 9), length]),
        );
      }),
    ),
    rows: [
      ...gridRows(9, 9).map((row) => exactly(row, 1, 101)),
      ...gridColumns(9, 9).map((row) => exactly(row, 1, 260)),
    ],
    found: { oneHot: 18, conflicts: 0 },
  }),
  "agents who take four jobs each": (random) => ({
    size: 100,
    objective: costs(random, 100),
    rows: [
      ...gridRows(5, 20).map((row) => exactly(row, 4, 51)),
      ...gridColumns(5, 20).map((row) => exactly(row, 1, 51)),
    ],
    found: { oneHot: 20, cardinalities: 5 },
  }),
  "a Latin square": (random) => ({
    size: 125,
    objective: costs(random, 125),
    rows: [1, 5, 25].flatMap((step) =>
      range(125)
        .filter((i) => Math.floor(i / step) % 5 === 0)
        .map((first) =>
          exactly(
            range(5).map((k) => first + k * step),
            1,
            51,
          ),
        ),
    ),
    found: { oneHot: 75 },
  }),
  "a partition into overlapping sets": (random) => ({
    size: 200,
    objective: costs(random, 200),
    rows: range(24).map((item) =>
      exactly([item, ...range(200).filter((i) => i >= 24 && random.below(10) === 0)], 1, 60),
    ),
    found: { oneHot: 24 },
  }),
  "agents with capacities": (random) => ({
    size: 80,
    objective: costs(random, 80),
    rows: [
      ...gridRows(4, 20).map((variables) => ({
        variables,
        factors: draws(random, 20, 20),
        high: 50,
        weight: 200,
      })),
      ...gridColumns(4, 20).map((row) => exactly(row, 1, 200)),
    ],
    found: { oneHot: 20, inequalities: 4, slackVariables: 24 },
  }),
  "a covering, with rows of two and more": (random) => ({
    size: 60,
    objective: costs(random, 60),
    rows: range(70).map((row) => ({
      variables: random.shuffle(range(60)).slice(0, 2 + (row % 9)),
      low: 1,
      weight: 51,
    })),
    found: { inequalities: 70, products: 0 },
  }),
  "a cardinality under a full objective": (random) => ({
    size: 60,
    objective: pairs(random, 60, 1),
    rows: [exactly(range(60), 12, 240)],
    found: { cardinalities: 1, oneHot: 0 },
  }),
  "a weighted equality under a full objective": (random) => ({
    size: 60,
    objective: pairs(random, 60, 1),
    rows: [{ ...exactly(range(60), 200, 240), factors: draws(random, 60, 30) }],
    found: { equalities: 1 },
  }),
  "one-hot groups under a cardinality of some of their variables": (random) => ({
    size: 60,
    objective: [...costs(random, 60), ...pairs(random, 60, 8)],
    rows: [
      ...gridRows(12, 5).map((row) => exactly(row, 1, 300)),
      exactly(gridColumns(12, 5)[0], 4, 200),
    ],
    found: { oneHot: 12, cardinalities: 1 },
  }),
  "one-hot groups under a weighted equality": (random) => ({
    size: 75,
    objective: costs(random, 75),
    rows: [...gridRows(15, 5).map((row) => exactly(row, 1, 300)), weighted(random, range(75), 150)],
    found: { oneHot: 15, equalities: 1 },
  }),
  "a cardinality and a weighted equality of the same variables": (random) => ({
    size: 60,
    objective: costs(random, 60),
    rows: [exactly(range(60), 15, 900), weighted(random, range(60), 150)],
    // Any two sums of the rows say the same.
    found: { oneHot: 0, inequalities: 0 },
  }),
  "weighted equalities that overlap in part": (random) => ({
    size: 90,
    objective: [...costs(random, 90), ...pairs(random, 90, 4)],
    rows: [0, 25, 50].map((first) =>
      weighted(
        random,
        range(40).map((k) => first + k),
        150,
      ),
    ),
    found: { equalities: 3 },
  }),
  "many short weighted equalities": (random) => ({
    size: 120,
    objective: costs(random, 120),
    rows: range(12).map(() => {
      const row = weighted(random, random.shuffle(range(120)).slice(0, 12), 0, 5);
      const total = row.variables.reduce((sum, i, k) => sum + (i % 2) * (row.factors?.[k] ?? 0), 0);
      return { ...row, low: total, high: total };
    }),
    found: { equalities: 12 },
  }),
  "flows that balance at each node": (random) => {
    const arcs = range(20).flatMap((from) => [1, 3, 7].map((step) => [from, (from + step) % 20]));
    const balance = (node: number): TextbookRow => {
      const variables = range(60).filter((arc) => arcs[arc].includes(node));
      const factors = variables.map((arc) => (arcs[arc][0] === node ? 1 : -1));
      return { ...exactly(variables, Number(node === 0) - Number(node === 12), 300), factors };
    };
    return {
      size: 60,
      objective: costs(random, 60),
      rows: range(20).map(balance),
      found: { equalities: 20 },
    };
  },
  "a market split": (random) => ({
    size: 30,
    objective: [],
    rows: range(3).map(() => {
      const factors = draws(random, 30, 99);
      const total = factors.reduce((sum, factor, i) => sum + factor * (i % 2), 0);
      return { ...exactly(range(30), total, 1), factors };
    }),
    found: { equalities: 3 },
  }),
  "a knapsack": knapsacks(1, "binary"),
  "knapsacks with binary slack, under a quadratic objective": knapsacks(3, "binary", 2),
  "knapsacks with unary slack": knapsacks(2, "unary"),
  "a knapsack with one-hot slack": knapsacks(1, "one-hot"),
  "knapsacks with one-hot slack, under a quadratic objective": knapsacks(2, "one-hot", 2),
};
