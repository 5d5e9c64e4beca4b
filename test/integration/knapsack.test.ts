import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseKnapsack } from "../../examples/support/quadratic-knapsack";
import { knapsackModel } from "../support/knapsack-model";
import { DATA, HAS_DATA, KNOWN } from "../support/sample-files";

describe.skipIf(!HAS_DATA)("knapsacks", () => {
  it.each(KNOWN.filter(({ format }) => format === "qkp"))(
    "$file reaches its optimum with no penalty set",
    async ({ file, value }) => {
      const model = knapsackModel(parseKnapsack(readFileSync(`${DATA}/${file}`, "utf8")));
      for (const seed of [0, 1, 2]) {
        const result = await model.solve({ seed, maxEpochs: 300, targetObjective: value });
        expect(result).toMatchObject({ objective: value, feasible: true, stopReason: "target" });
      }
    },
  );
});
