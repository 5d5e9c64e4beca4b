import { readFileSync } from "node:fs";
import { heuristicMachine, QuboMatrix, solveQubo } from "icd2s";
import { describe, expect, it } from "vitest";
import { checksumOf } from "../../src/solve/checkpoint/checkpoint";
import { gridGroups, withOneHotGroups } from "../support/graphs";
import { randomRows } from "../support/problems";

const rows = randomRows(260, 1);
const glass = QuboMatrix.fromDense(
  randomRows(1500, 1, { density: 0.004, weight: (u) => u - 0.55 }),
);
const grid = gridGroups(12, 12, (r, c) => 12 * r + c);
const flows = randomRows(144, 2, { density: 0.3 }).flatMap((row, i) =>
  row.map((value, j) => [i, j, Math.abs(value)]),
);
const assignment = withOneHotGroups(144, [...grid.rows, ...grid.columns], 2000, flows);

/** A run, and its checkpoint after each epoch as it would come back from a file. */
async function recorded(problem, options) {
  const checkpoints = [];
  const onCheckpoint = (checkpoint) => checkpoints.push(JSON.parse(JSON.stringify(checkpoint)));
  const result = await solveQubo(problem, { ...options, onCheckpoint, checkpointEveryMs: 0 });
  return { result, checkpoints };
}

const essence = ({ solutions, stopReason, epochs, seed, stats }) => ({
  solutions,
  stopReason,
  epochs,
  seed,
  stats: { ...stats, threads: 0 },
});

const resealed = ({ checksum: _, ...body }) => ({ ...body, checksum: checksumOf(body) });

describe("a resumed run", () => {
  it.each([
    ["a dense problem", rows, { sense: "max" }, {}],
    ["a graph that presolve shrinks", glass, {}, {}],
    ["an assignment", assignment, {}, {}],
    [
      "a machine",
      rows,
      { useControlParameters: false },
      { machine: heuristicMachine({ size: 8 }) },
    ],
    ["the paper's strategy", rows, { strategy: "paper", movesPerSearch: 20 }, {}],
  ])("ends as an undisturbed one does, with %s", async (_, problem, settings, rest) => {
    const options = { ...rest, maxEpochs: 7 };
    const { result, checkpoints } = await recorded(problem, {
      ...settings,
      ...options,
      seed: 5,
      keep: 6,
    });
    expect(checkpoints.map(({ epochs }) => epochs)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    for (const resume of [checkpoints[0], checkpoints[3], checkpoints[6]]) {
      const again = await recorded(problem, { ...options, resume, threads: 1 });
      expect(essence(again.result)).toEqual(essence(result));
      expect(again.checkpoints).toEqual(checkpoints.slice(resume.epochs));
    }
  });

  it("keeps count of its patience, and of a seed that was drawn", async () => {
    const { result, checkpoints } = await recorded(rows, { patience: 5 });
    const resume = checkpoints.at(-3);
    expect(essence(await solveQubo(rows, { patience: 5, resume }))).toEqual(essence(result));
  });

  it("returns the saved best even when it gets no time", async () => {
    const { result, checkpoints } = await recorded(rows, { maxEpochs: 2 });
    const again = await solveQubo(rows, { resume: checkpoints[1], timeLimitMs: 0 });
    expect(again.energy).toBeLessThanOrEqual(result.energy);
  });

  it("goes on from the solutions of a search that it cannot read", async () => {
    const { result, checkpoints } = await recorded(glass, { maxEpochs: 4, seed: 1 });
    const resume = resealed({ ...checkpoints[3], searchRevision: 0, search: null });
    const again = await solveQubo(glass, { resume, maxEpochs: 5 });
    expect(again.epochs).toBe(5);
    expect(again.energy).toBeLessThanOrEqual(result.energy);
  });

  it("knows its problem in another form, and a checkpoint whose keys were reordered", async () => {
    const { checkpoints } = await recorded(rows, { maxEpochs: 1 });
    const transposed = QuboMatrix.fromDense(rows.map((_, i) => rows.map((row) => row[i])));
    const resume = Object.fromEntries(Object.entries(checkpoints[0]).reverse());
    expect((await solveQubo(transposed, { resume, maxEpochs: 2 })).epochs).toBe(2);
  });
});

describe("a checkpoint is refused", async () => {
  const [good] = (await recorded(rows, { maxEpochs: 1, seed: 1 })).checkpoints;
  const other = rows.with(3, rows[3].with(200, rows[3][200] + 1));

  it.each([
    ["for another problem", other, { resume: good }, "INVALID_CHECKPOINT", /another problem/],
    ["if damaged", rows, { resume: { ...good, epochs: 2 } }, "INVALID_CHECKPOINT", /is damaged/],
    [
      "if newer",
      rows,
      { resume: { ...good, version: 2 } },
      "INVALID_CHECKPOINT",
      /version is 2.*upgrade/,
    ],
    ["if it is none", rows, { resume: null }, "INVALID_CHECKPOINT", /resume is null/],
    [
      "with another seed",
      rows,
      { resume: good, seed: 2 },
      "INVALID_OPTION",
      /seed is 2; expected 1/,
    ],
    [
      "with another sense",
      rows,
      { resume: good, sense: "max" },
      "INVALID_OPTION",
      /expected "min"/,
    ],
  ])("%s", async (_, problem, options, code, message) => {
    await expect(solveQubo(problem, options)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});

describe("a version 1 checkpoint", () => {
  it("opens whole", async () => {
    const text = readFileSync(new URL("checkpoint-v1.json", import.meta.url), "utf8");
    const resume = JSON.parse(text);
    const problem = randomRows(80, 7);
    const opened = await solveQubo(problem, { resume, maxEpochs: 3 });
    expect(opened).toMatchObject({
      energy: resume.energy,
      epochs: 3,
      seed: 11,
      stats: { moves: resume.stats.moves },
    });
    expect(opened.solutions).toHaveLength(3);
    const continued = await solveQubo(problem, { resume, maxEpochs: 6 });
    expect(continued.epochs).toBe(6);
    expect(continued.energy).toBeLessThanOrEqual(resume.energy);
  });
});
