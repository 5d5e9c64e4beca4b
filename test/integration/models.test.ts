import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import loadHighs from "highs";
import { Model, sum } from "icd2s";
import { afterAll, describe, expect, it } from "vitest";
import { readProblem, writeProblem } from "../../src/formats";
import { readProblemFile } from "../../src/node";
import { outputOf } from "../support/commands";
import { temporaryFolder } from "../support/folder";
import { assignmentModel, range } from "../support/models";
import { uniformStream } from "../support/problems";
import { commandIn, killLaunched, until } from "../support/processes";
import { HAS_MODELS, KNOWN_MIPLIB, KNOWN_MODELS, MIPLIB, MODELS } from "../support/sample-files";

const { folder, at, saved } = temporaryFolder();
const icd2s = commandIn(folder);
afterAll(killLaunched);

describe.skipIf(!HAS_MODELS)("public models", () => {
  const named = (name) => KNOWN_MODELS.find(({ file }) => file.includes(name));

  it.each(["gt2", "QPLIB_0067", "labs027.lp", "labs020.qs"])(
    "the command reaches the best-known value of %s",
    async (name) => {
      // No value is published with the OPB files. This is the best that any run has found.
      const { file: path, value: published } = named(name);
      const value = published ?? -110942;
      const { stdout } = await icd2s([
        "solve",
        resolve(MODELS, path),
        "--target",
        value,
        "--seed",
        1,
        "--max-epochs",
        2000,
        "--json",
      ]).ended;
      expect(JSON.parse(stdout).energy).toBe(value);
    },
  );

  it.each(KNOWN_MODELS.filter(({ file }) => /\.(?:mps|opb|lp|qs)\b/.test(file)))(
    "reads $file whole",
    async ({ file: path, variables }) => {
      const { model, matrix } = { ...(await readProblemFile(resolve(MODELS, path))) };
      expect(model?.variables.size ?? matrix.size).toBe(variables);
    },
  );
});

// These have fifths and thirds in their rows, or are proven within the budget.
it.each(KNOWN_MIPLIB.filter(({ file }) => /555884|1223462|flugpl|oban|erdre|case16/.test(file)))(
  "makes no false claim about $file",
  async ({ file, value }) => {
    const { model } = await readProblemFile(resolve(MIPLIB, file));
    const { stopReason, feasible, objective } = await model.solve({ seed: 1, maxEpochs: 8 });
    const room = 1e-6 * Math.max(1, Math.abs(value));
    expect(stopReason).not.toBe("infeasible");
    if (feasible) expect(objective).toBeGreaterThan(value - room);
    if (stopReason === "optimal") expect(objective).toBeLessThan(value + room);
  },
);

it("a model's run that was killed ends as an undisturbed one does", async () => {
  const file = saved("jobs.lp", writeProblem({ model: assignmentModel(10, 60, 1) }, "lp").text());
  const solve = (...flags) => icd2s(["solve", file, "--seed", 4, "--json", ...flags]);
  const flags = ["--checkpoint", at("run.json"), "--resume"];
  const savedEpochs = () =>
    existsSync(at("run.json")) ? JSON.parse(readFileSync(at("run.json"), "utf8")).epochs : 0;
  const searching = solve("--max-epochs", 1e9, ...flags);
  await until(() => savedEpochs() > 1);
  await searching.kill();
  const budget = ["--max-epochs", savedEpochs() + 3];
  const [resumed, whole] = [
    await solve(...budget, ...flags).ended,
    await solve(...budget).ended,
  ].map(({ stdout }) => {
    const { energy, solution, epochs, stats } = JSON.parse(stdout);
    return { energy, solution, epochs, methods: stats.methods };
  });
  expect(resumed).toEqual(whole);
});

/** Binaries, integers and reals in rows of every kind. About one in three has no answer. */
function mixedModel(seed) {
  const next = uniformStream(seed);
  const tenths = (most) => Math.round(10 * most * (2 * next() - 1)) / 10;
  const model = new Model();
  const variables = range(9).map((j) =>
    j < 3
      ? model.binary(`b${j}`)
      : j < 5
        ? model.integer(`n${j}`, -2, 6)
        : model.real(`r${j}`, -1.5, 20),
  );
  const form = () => sum(variables.map((variable) => variable.times(next() < 0.5 ? tenths(9) : 0)));
  for (const row of range(7))
    model.constrain(`row${row}`, form(), {
      [["atLeast", "atMost", "equals"][row % 3]]: tenths(20),
    });
  return model.minimize(form());
}

describe("models with reals, beside other solvers", () => {
  it.each(["lp", "mps"])("have HiGHS's optimum or none, written as %s", async (format) => {
    const highs = await loadHighs();
    for (const seed of range(60)) {
      const model = (
        await readProblem(writeProblem({ model: mixedModel(seed + 1) }, format).text())
      ).model;
      const theirs = highs.solve(writeProblem({ model }, "lp").text(), { mip_rel_gap: 0 });
      const ours = await model.solve({ seed, threads: 1, maxEpochs: 30 });
      expect([seed, ours.stopReason]).toEqual([seed, theirs.Status.toLowerCase()]);
      if (ours.feasible) expect(ours.objective).toBeCloseTo(theirs.ObjectiveValue, 3);
    }
  });

  it("keep their optimum through GLPK's and lp_solve's own writers", async () => {
    const model = mixedModel(2);
    const { objective, feasible } = await model.solve({ seed: 1 });
    expect(feasible).toBe(true);
    const file = saved("ours.mps", writeProblem({ model }, "mps").text());
    const [lp, fixed, free, dialect] = ["glpk.lp", "glpk.mps", "free.mps", "dialect.lp"].map(at);
    await outputOf("glpsol", [
      "--freemps",
      file,
      "--check",
      "--wlp",
      lp,
      "--wmps",
      fixed,
      "--wfreemps",
      free,
    ]);
    const printed = await outputOf("lp_solve", ["-fmps", file, "-wlp", dialect, "-S3"]);
    expect(Number(/function: (\S+)/.exec(printed)[1])).toBeCloseTo(objective, 4);
    for (const path of [lp, fixed, free, dialect])
      expect((await (await readProblemFile(path)).model.solve({ seed: 1 })).objective).toBeCloseTo(
        objective,
        4,
      );
  });
});
