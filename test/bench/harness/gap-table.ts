import type { Comparison, Contender } from "./comparison";
import { decimal, duration, mean, percent, rounded, tally } from "./figures";
import { gapOf, type RatedInstance, relativeGapOf } from "./instances";
import { table } from "./report";

/** A row for each contender, with its mean gap on each instance and over all of them. */
export function gapTable({ instances, contenders }: Comparison): string {
  const names = instances.map(({ name }) => name);
  const header = ["Solver", "Budget", "Longest run", ...names, "Mean gap", "Mean gap, %", "Hits"];
  const bestKnown = instances.map((instance) => decimal(instance.bestKnown));
  const rows = contenders.map((contender) => {
    const gaps = gapsOf(contender, instances, gapOf);
    return [
      contender.solver,
      `${contender.seconds} s`,
      longestRun(contender),
      ...gaps.map((ofInstance) => rounded(mean(ofInstance))),
      rounded(mean(gaps.flat())),
      percent(mean(gapsOf(contender, instances, relativeGapOf).flat())),
      tally(gaps.flat(), (gap) => gap <= 0),
    ];
  });
  return table(header, [["Best known", "", "", ...bestKnown, "", "", ""], ...rows]);
}

export function longestRun({ outcomes }: Contender): string {
  return duration(Math.max(...outcomes.flat().map(({ elapsedMs }) => elapsedMs)));
}

function gapsOf(
  { outcomes }: Contender,
  instances: readonly RatedInstance[],
  measure: typeof gapOf,
): number[][] {
  return instances.map((instance, k) => outcomes[k].map(({ energy }) => measure(instance, energy)));
}
