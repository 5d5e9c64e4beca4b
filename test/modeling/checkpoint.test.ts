import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { assignmentModel } from "../support/models";

it("resumes a model's version 1 checkpoint, with its solution and counters", async () => {
  const resume = JSON.parse(readFileSync(new URL("checkpoint-v1.json", import.meta.url), "utf8"));
  const opened = await assignmentModel(5, 40, 1).solve({ resume, maxEpochs: 2 });
  expect(opened).toMatchObject({
    objective: resume.energy,
    epochs: 2,
    seed: 11,
    stats: { moves: resume.stats.moves },
  });
  const continued = await assignmentModel(5, 40, 1).solve({ resume, maxEpochs: 4 });
  expect(continued.objective).toBeLessThanOrEqual(resume.energy);
});
