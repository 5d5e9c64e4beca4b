import { Model, sum } from "icd2s";
import type { Knapsack } from "../../examples/support/quadratic-knapsack";

export function knapsackModel({ profits, weights, capacity }: Knapsack): Model {
  const model = new Model();
  const taken = weights.map((_, i) => model.binary(`item ${i + 1}`));
  model.maximize(
    sum(
      profits.flatMap((row, i) => row.map((profit, j) => taken[i].times(taken[j]).times(profit))),
    ),
  );
  const load = sum(taken.map((item, i) => item.times(weights[i])));
  return model.constrain("capacity", load, { atMost: capacity });
}
