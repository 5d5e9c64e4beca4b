import {
  balancingModel,
  plantedDurations,
  randomParty,
  seatingModel,
} from "../../support/textbook-models";
import { decimal, mean } from "../harness/figures";
import { seedsUpTo } from "../harness/flags";
import { table } from "../harness/report";
import { plainSeatingJoy } from "./plain-seating";

/** Generated problems of filling bins, a new one for each seed. */
export async function binsTable(seeds: number, timeLimitMs: number): Promise<string> {
  const [makespans, joys, plainJoys]: number[][] = [[], [], []];
  for (const seed of seedsUpTo(seeds)) {
    const options = { seed, threads: 1, timeLimitMs };
    const party = randomParty(150, 10, seed);
    const seating = await seatingModel(party).solve(options);
    makespans.push(
      (await balancingModel(plantedDurations(8, 100, seed), 8).solve(options)).objective,
    );
    joys.push(seating.feasible ? seating.objective : Number.NaN);
    plainJoys.push(plainSeatingJoy(party, seed, timeLimitMs));
  }
  return table(
    ["Mean objective", "Model", "For comparison"],
    [
      ["24 jobs on 8 machines, minimised", decimal(mean(makespans), 1), "100, the optimum"],
      [
        "150 guests at tables, maximised",
        decimal(mean(joys)),
        `${decimal(mean(plainJoys))}, by plain annealing with swaps`,
      ],
    ],
  );
}
