import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type Knapsack, parseKnapsack } from "../../../examples/support/quadratic-knapsack";
import { Model, sum } from "../../../src";
import { readProblemFile } from "../../../src/node";

export interface ModelEntry {
  readonly name: string;
  readonly path: string;
  readonly format: string;
  readonly sense: "min" | "max";
  /** The best published objective. */
  readonly value: number | null;
}

/** What the folder's best-known.json lists: by default, the models with constraints. */
export function modelEntries(folder: string, format?: string): ModelEntry[] {
  return JSON.parse(readFileSync(join(folder, "best-known.json"), "utf8"))
    .filter((entry) => (format ? entry.format === format : entry.constraints > 0))
    .map(({ file, ...rest }) => ({
      ...rest,
      name: basename(file).replace(/\.(mps|opb|lp|qs|txt)(\.[gx]z)?$/, ""),
      path: join(folder, file),
    }));
}

const range = (count: number): number[] => [...Array(count).keys()];
type Take = (count: number) => number[];

const BUILDERS: Record<string, (model: Model, take: Take) => void> = {
  gap(model, take) {
    const [agents, jobs] = take(2);
    const [costs, needs] = [0, 1].map(() => range(agents).map(() => take(jobs)));
    const agentOf = range(jobs).map((job) => model.oneOf(`job${job}`, range(agents)));
    const total = (weights: number[], agent: number) =>
      sum(agentOf.map((choice, job) => choice.is(agent).times(weights[job])));
    model.minimize(sum(costs.map(total)));
    for (const [agent, atMost] of take(agents).entries())
      model.constrain(`agent${agent}`, total(needs[agent], agent), { atMost });
  },
  scp(model, take) {
    const [rows, columns] = take(2);
    const taken = range(columns).map((column) => model.binary(`x${column}`));
    model.minimize(sum(take(columns).map((cost, column) => taken[column].times(cost))));
    for (const row of range(rows)) {
      model.constrain(`row${row}`, sum(take(take(1)[0]).map((column) => taken[column - 1])), {
        atLeast: 1,
      });
    }
  },
  qap(model, take) {
    const places = range(take(1)[0]);
    const [flows, distances] = [0, 1].map(() => places.map(() => take(places.length)));
    const at = places.map((i) => model.oneOf(`facility${i}`, places));
    const pairs = places.flatMap((i) => places.map((j) => [i, j]));
    const terms = pairs
      .filter(([i, j]) => flows[i][j] !== 0)
      .flatMap(([i, j]) =>
        pairs
          .filter(([k, l]) => (i === j) === (k === l) && distances[k][l] !== 0)
          .map(([k, l]) =>
            at[i]
              .is(k)
              .times(at[j].is(l))
              .times(flows[i][j] * distances[k][l]),
          ),
      );
    model.minimize(sum(terms));
    for (const k of places)
      model.constrain(`place${k}`, sum(at.map((choice) => choice.is(k))), { equals: 1 });
  },
};

function knapsackModel({ profits, weights, capacity }: Knapsack): Model {
  const model = new Model();
  const taken = weights.map((_, i) => model.binary(`x${i}`));
  const pairs = profits.flatMap((row, i) =>
    row.map((profit, j) => taken[i].times(taken[j]).times(profit)),
  );
  model.maximize(sum(pairs));
  model.constrain("capacity", sum(taken.map((item, i) => item.times(weights[i]))), {
    atMost: capacity,
  });
  return model;
}

export async function loadModel({ path, format }: ModelEntry): Promise<Model> {
  if (format === "qkp") return knapsackModel(parseKnapsack(readFileSync(path, "utf8")));
  if (!(format in BUILDERS)) {
    const problem = await readProblemFile(path);
    if ("model" in problem) return problem.model;
    throw new Error(`${path} holds no model.`);
  }
  const numbers = readFileSync(path, "utf8").trim().split(/\s+/).map(Number);
  let next = 0;
  const model = new Model();
  BUILDERS[format](model, (count) => {
    next += count;
    return numbers.slice(next - count, next);
  });
  return model;
}
