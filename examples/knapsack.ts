// Pack the most profit into a knapsack, where some items are worth more together.
// Give it a jeu_* file of Billionnet and Soutif to solve that instead.
import { readFileSync } from "node:fs";
import { Model, sum } from "icd2s";
import { type Knapsack, parseKnapsack } from "./support/quadratic-knapsack";

// Items 1, 2 and 5 weigh 10, and earn 6 + 5 + 2 alone and 7 + 3 in pairs: 23.
const SMALL: Knapsack = {
  capacity: 10,
  weights: [5, 4, 6, 3, 1],
  profits: [
    [6, 7, 0, 0, 0],
    [0, 5, 0, 0, 3],
    [0, 0, 9, 4, 0],
    [0, 0, 0, 4, 0],
    [0, 0, 0, 0, 2],
  ],
};

const [file] = process.argv.slice(2);
const { capacity, weights, profits } = file ? parseKnapsack(readFileSync(file, "utf8")) : SMALL;

const model = new Model();
const taken = weights.map((_, i) => model.binary(`item ${i + 1}`));
model.maximize(
  sum(profits.flatMap((row, i) => row.map((profit, j) => taken[i].times(taken[j]).times(profit)))),
);
const load = sum(taken.map((item, i) => item.times(weights[i])));
model.constrain("capacity", load, { atMost: capacity });

const result = await model.solve({ timeLimitMs: 1500, seed: 1 });

const packed = [...taken.keys()].filter((i) => result.get(taken[i]) === 1);
console.log("Items:", packed.map((i) => i + 1).join(" "));
console.log(`Weight: ${packed.reduce((total, i) => total + weights[i], 0)} of ${capacity}`);
console.log(`Profit: ${result.objective}, feasible: ${result.feasible}`);
