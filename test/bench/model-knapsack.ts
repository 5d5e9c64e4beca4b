// The time that `Model` takes to reach the optimum of a jeu_* knapsack, on one thread:
//   npm run bench -- model-knapsack FILE OPTIMUM [SEEDS]
import { readFileSync } from "node:fs";
import { parseKnapsack } from "../../examples/support/quadratic-knapsack";
import { knapsackModel } from "../support/knapsack-model";

const [file, optimum, seeds = "10"] = process.argv.slice(2);
const model = knapsackModel(parseKnapsack(readFileSync(file, "utf8")));
const outcomes: string[] = [];
for (let seed = 0; seed < Number(seeds); seed++) {
  const options = { seed, threads: 1, timeLimitMs: 10_000, targetObjective: Number(optimum) };
  const { stopReason, objective, elapsedMs, epochs } = await model.solve(options);
  const reached = `${(elapsedMs / 1000).toFixed(2)} s (${epochs} epochs)`;
  outcomes.push(stopReason === "target" ? reached : `missed (${objective})`);
}
console.log(outcomes.join(", "));
