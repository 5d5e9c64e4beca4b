import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { plotSvg, type Series } from "../../../src/pictures/chart";
import type { Comparison, Contender } from "./comparison";
import { median } from "./figures";
import { type RatedInstance, relativeGapOf } from "./instances";

/** A plot reaches at least this far from the best known, as a share of it. */
const NARROWEST_VIEW = 0.001;

/** Writes a plot of energy against time for each instance, and returns Markdown that shows them. */
export function writePlots(docsFolder: string, { instances, contenders }: Comparison): string {
  mkdirSync(join(docsFolder, "plots"), { recursive: true });
  const longestOfEach = contenders.filter(({ solver, seconds }) =>
    contenders.every((other) => other.solver !== solver || other.seconds <= seconds),
  );
  const links = instances.map((instance, k) => {
    const file = `plots/${instance.name}.svg`;
    const svg = plotSvg(seriesFor(instance, k, longestOfEach), {
      title: `${instance.name}: the best so far (${instance.sense === "max" ? "higher" : "lower"} is better)`,
      logTime: true,
      reference: { name: "Best known", value: instance.bestKnown },
    });
    writeFileSync(join(docsFolder, file), svg);
    return `[${instance.name}](${file})`;
  });
  return `!${links.at(-1)}\n\nPlots of the first seed: ${links.join(", ")}.`;
}

function seriesFor(instance: RatedInstance, k: number, contenders: Contender[]): Series[] {
  const runs = contenders.map(({ outcomes }) => outcomes[k][0]);
  // The first, nearly random, solutions would squash the rest of the plot into one line.
  const finalGaps = runs.map(({ energy }) => relativeGapOf(instance, energy));
  const widestGap = Math.max(NARROWEST_VIEW, 4 * median(finalGaps), ...finalGaps);
  return runs.map((run, index) => ({
    name: contenders[index].solver,
    points: [...run.history, run]
      .filter(({ energy }) => relativeGapOf(instance, energy) <= widestGap)
      .filter((sample, at, all) => sample === run || sample.energy !== all[at - 1]?.energy)
      .map(({ elapsedMs, energy }) => [elapsedMs / 1000, energy]),
  }));
}
