import { extent, linearAxis } from "./axes";
import { legend, MOST_SWATCHES, swatch } from "./legend";
import {
  colourOf,
  element,
  fitted,
  INK,
  line,
  numberText,
  rounded,
  svgDocument,
  text,
  tooltip,
  widthOf,
} from "./svg";

export interface Bar {
  readonly name: string;
  /** The bars of one job have one colour. */
  readonly job: string;
  readonly start: number;
  readonly end: number;
}

/** A row of the chart: a machine, or a task that is on none. */
export interface Lane {
  readonly name: string;
  readonly bars: readonly Bar[];
}

const TOP = 8;

/** `jobs` gives the order of the colours. */
export function ganttSvg(lanes: readonly Lane[], jobs: readonly string[], width: number): string {
  const longest = lanes.reduce((most, { name }) => Math.max(most, widthOf(name)), 0);
  const [left, right] = [Math.min(longest, width / 4) + 10, width - 24];
  const pitch = Math.max(14, Math.min(42, Math.round((0.56 * width) / lanes.length)));
  const bottom = TOP + pitch * lanes.length;
  const times = lanes.flatMap(({ bars }) => bars.flatMap(({ start, end }) => [start, end]));
  const [first, last] = times.length > 0 ? extent(times) : [0, 10];
  const { ticks } = linearAxis(first, last, { steps: Math.round(width / 100), isWhole: true });
  const x = (time: number): number =>
    rounded(left + ((right - left) * (time - first)) / (last - first || 1));
  const colours = new Map(jobs.map((job, k) => [job, colourOf(k)]));

  const scale = ticks
    .filter(({ value }) => value >= first && value <= last)
    .flatMap(({ value, label }) => [
      line(`M${x(value)} ${TOP}V${bottom + 4}`, { stroke: INK.rule }),
      text(x(value), bottom + 18, label, { "text-anchor": "middle", fill: INK.soft }),
    ]);
  const rows = lanes.flatMap(({ name, bars }, k) => {
    const band = { y: TOP + (k + 0.12) * pitch, height: 0.76 * pitch, rx: 3 };
    return [
      text(left - 8, TOP + (k + 0.5) * pitch + 4, fitted(name, left - 10), {
        "text-anchor": "end",
      }),
      element("rect", { x: left, width: right - left, ...band, fill: INK.rule, opacity: "0.4" }),
      ...bars.map(({ name, job, start, end }) => {
        const place = { x: x(start), width: Math.max(1, x(end) - x(start)), ...band };
        const about = tooltip(`${name}: ${numberText(start)} to ${numberText(end)}`);
        return element("rect", { ...place, fill: colours.get(job), stroke: "#fff" }, [about]);
      }),
    ];
  });
  const keys = jobs.length > MOST_SWATCHES ? [] : jobs.map((job, k) => swatch(job, colourOf(k)));
  const key = legend(keys, [0, bottom + 30], width);
  const title = `A Gantt chart of ${times.length / 2} tasks in ${lanes.length} rows`;
  return svgDocument(title, [width, key.bottom], [...scale, ...rows, ...key.parts]);
}
