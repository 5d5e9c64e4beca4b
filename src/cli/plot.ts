import { basename } from "node:path";
import { plotSvg } from "../pictures/chart";
import { pictureOf } from "../pictures/picture-of";
import { DEFAULT_WIDTH, stackedSvg } from "../pictures/svg";
import { inputName } from "./input";
import type { Finished } from "./results";
import { lastSnapshot } from "./search";
import { valueName } from "./summary";

/** What `--plot` writes: the run against time, then against a machine's calls, then the solution. */
export function plotOf({ file, problem, outcome, history }: Finished, target?: number): string {
  const valueLabel = valueName(problem);
  const last = lastSnapshot(outcome);
  history.add(last);
  const options = {
    title: `${basename(inputName(file))}: best ${valueLabel.toLowerCase()} ${last.value}`,
    valueLabel,
    reference: target === undefined ? undefined : { name: `target ${target}`, value: target },
  };
  const parts = [history.plot(options)];
  if (!last.feasible) return parts[0];
  if (last.byCalls) {
    const title = "The same against calls to the machine";
    const series = [{ name: "best", points: last.byCalls }];
    parts.push(plotSvg(series, { ...options, title, timeUnit: "Calls" }));
  }
  const picture = pictureOf(problem);
  if (picture) parts.push(picture(outcome, DEFAULT_WIDTH));
  return parts.length > 1 ? stackedSvg(parts) : parts[0];
}
