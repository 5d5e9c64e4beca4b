import { describe, expect, it } from "vitest";
import { solveQubo } from "../../src";
import { Lanes } from "../../src/kernel/lanes";
import { readProblemFile } from "../../src/node/files";
import { layOut } from "../support/lanes";
import { DATA, HAS_DATA, KNOWN } from "../support/sample-files";

/** A function that solves the file until it reaches the published value, and gives its best. */
async function solverFor(name) {
  expect(HAS_DATA, `the data sets in ${DATA}`).toBe(true);
  const { file, format, value } = KNOWN.find(({ file }) => file.includes(`/${name}.`));
  const { matrix } = await readProblemFile(`${DATA}/${file}`, { format });
  expect(layOut(matrix).image.lanes, "the narrowest SIMD lanes").toBe(Lanes.bytes);
  const solve = async (options) => {
    const limits = { targetEnergy: value, maxEpochs: 1000 };
    const { solution } = await solveQubo(matrix, { sense: "max", seed: 0, ...limits, ...options });
    return matrix.energy(solution);
  };
  return { solve, value };
}

it.each(["paper", "auto"])("%s reaches 1515944 on Q1 for 10 seeds of 10", async (strategy) => {
  const { solve } = await solverFor("bqp2500_1");
  for (let seed = 0; seed < 10; seed++) {
    expect(await solve({ strategy, seed }), `seed ${seed}`).toBe(1_515_944);
  }
});

describe.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])("the published value of bqp1000_%i", (number) => {
  it.each(["auto", "paper"])("is reached by %s with its defaults", async (strategy) => {
    const { solve, value } = await solverFor(`bqp1000_${number}`);
    expect(await solve({ strategy, maxEpochs: 1500 })).toBe(value);
  });
});

it.each([
  ["ising2.5-150_5555", 4_363_532],
  ["ising3.0-300_7777.gz", 8_242_904],
])("Biq Mac's chain %s reaches its optimum, %i, within 20 epochs", async (name, value) => {
  const path = `${DATA}/../models/biqmac/${name}`;
  const { matrix } = await readProblemFile(path, { format: "maxcut" });
  for (let seed = 0; seed < 5; seed++) {
    const options = { sense: "max", seed, targetEnergy: value, maxEpochs: 20 };
    expect((await solveQubo(matrix, options)).energy, `seed ${seed}`).toBe(value);
  }
});
