import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Model, not, sum } from "../../src";
import { assignmentModel, range } from "../support/models";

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

it("gives decimals, reals and shared expressions the fingerprint of version 1", async () => {
  const model = new Model();
  const x = range(30).map((k) => model.integer(`x${k}`, -2, 7));
  const [flow, isOpen] = [model.real("flow", -0.5, Infinity), model.binary("open")];
  const shared = sum(x.map((one, k) => one.times(0.1 * k)))
    .plus(0.1)
    .plus(0.2);
  model.minimize(shared.plus(shared.times(0.05)).squared().plus(flow));
  model.constrain("cancels", sum([flow.times(0.1), flow.times(0.2), shared]), { atLeast: 1 / 3 });
  model.constrain("product", x[0].times(x[1]).times(0.7), { atMost: 6.3, when: not(isOpen) });
  model.constrain("wish", shared.minus(x[3].times(0.3)), { equals: 2.5, weight: 0.5 });
  const saved = [];
  await model.solve({ maxEpochs: 1, onCheckpoint: ({ fingerprint }) => saved.push(fingerprint) });
  expect(saved).toEqual(["model-32-54981497fa63f09d"]);
});
