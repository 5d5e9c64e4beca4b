import { type Axis, extent, linearAxis, logAxis } from "./axes";
import { type Key, legend } from "./legend";
import {
  type Attributes,
  at,
  colourOf,
  DEFAULT_WIDTH,
  element,
  fitted,
  INK,
  line,
  numberText,
  type Point,
  rounded,
  svgDocument,
  text,
  tooltip,
  widthOf,
} from "./svg";

/** A value over time. Each value holds until the next point, as a best-so-far does. */
export interface Series {
  readonly name: string;
  /** `[seconds, value]`, in order of time. */
  readonly points: readonly Point[];
  /** Default: a solid line in a colour of its own. */
  readonly pen?: Attributes;
}

export interface PlotOptions {
  readonly title: string;
  /** Leaves the title and the values' label off the chart, for a page that shows its own. */
  readonly isBare?: boolean;
  /** Default "Energy". */
  readonly valueLabel?: string;
  readonly logTime?: boolean;
  /** What the first number of a point counts, if not seconds. */
  readonly timeUnit?: string;
  /** A level to draw as a dashed line, such as a target. */
  readonly reference?: { readonly name: string; readonly value: number };
  /** The gains that each source found, which get a symbol of its own. */
  readonly marks?: readonly Series[];
  /** The values that must be in view. Default: all. Lines beyond the axis are cut off. */
  readonly focus?: readonly number[];
  readonly width?: number;
}

interface Frame extends Readonly<Record<"left" | "right" | "top" | "bottom", number>> {
  readonly time: Axis;
  readonly value: Axis;
  x(seconds: number): number;
  y(value: number): number;
}

const MARKS_HEADING = "Found by";
const DASHED = { stroke: INK.soft, "stroke-dasharray": "6 4" };
/** A circle, a square, a diamond and a triangle, each from its centre. */
const SYMBOLS = [
  "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  "m-3.6-3.6h7.2v7.2h-7.2z",
  "m0-5l5 5l-5 5l-5-5z",
  "m0-5l5 9h-10z",
];

/** A chart of values against time. */
export function plotSvg(series: readonly Series[], options: PlotOptions): string {
  const { title, reference, marks = [], width = DEFAULT_WIDTH } = options;
  const frame = frameFor(series, options);
  const { left, right, bottom } = frame;
  const pens = series.map(({ pen }, k) => pen ?? { stroke: colourOf(k), "stroke-width": 2 });
  const keys = [
    ...(series.length > 1 ? series.map(({ name }, k) => lineKey(name, pens[k])) : []),
    ...(reference ? [lineKey(reference.name, DASHED)] : []),
  ];
  const indent = options.isBare ? 0 : left;
  const lineKeys = legend(keys, [indent, bottom + 48], right);
  const markKeys = legend(
    marks.map(({ name }, k): Key => ({ name, draw: (centre) => symbol(centre, k) })),
    [indent + widthOf(MARKS_HEADING), lineKeys.bottom],
    right,
  );
  return svgDocument(
    title,
    [width, markKeys.bottom],
    [
      ...headings(frame, options),
      ...grid(frame),
      ...(reference ? [line(`M${at([left, frame.y(reference.value)])}H${right}`, DASHED)] : []),
      ...series.flatMap(({ points }, k) => staircase(frame, points, pens[k], marks.length === 0)),
      ...marks.flatMap((kind, k) => symbols(frame, kind, k)),
      ...lineKeys.parts,
      ...(marks.length > 0
        ? [text(indent, lineKeys.bottom + 14, MARKS_HEADING, { fill: INK.soft })]
        : []),
      ...markKeys.parts,
    ],
  );
}

function frameFor(series: readonly Series[], options: PlotOptions): Frame {
  const { logTime, reference, focus, isBare, width = DEFAULT_WIDTH } = options;
  const points = series.flatMap((one) => one.points);
  const [start, end] = extent(points.map(([seconds]) => seconds).filter((seconds) => seconds > 0));
  const values = (focus ?? points.map(([, value]) => value)).concat(reference?.value ?? []);
  const time = logTime ? logAxis(start, end) : linearAxis(0, end, { steps: width < 500 ? 3 : 6 });
  const value = linearAxis(...extent(values), { isWhole: values.every(Number.isInteger) });
  const labelRoom = Math.max(...value.ticks.map(({ label }) => widthOf(label)));
  const [left, right] = [Math.ceil(labelRoom) + (isBare ? 12 : 44), width - 24];
  const top = isBare ? 10 : 48;
  const bottom = top + Math.round(Math.max(200, Math.min(312, 0.6 * width)));
  return {
    ...{ time, value, left, right, top, bottom },
    x: (seconds) => rounded(left + (right - left) * time.fractionOf(seconds)),
    y: (level) => rounded(bottom + (top - bottom) * value.fractionOf(level)),
  };
}

function* headings({ left, right, top, bottom }: Frame, options: PlotOptions): Generator<string> {
  const { title, valueLabel = "Energy", logTime, timeUnit = "Seconds", isBare } = options;
  const centred = { "text-anchor": "middle", fill: INK.soft };
  yield text((left + right) / 2, bottom + 38, timeUnit + (logTime ? " (log scale)" : ""), centred);
  if (isBare) return;
  const heading = fitted(title, 0.82 * (right - left));
  yield text(left, 28, heading, { "font-size": 15, "font-weight": "bold" });
  yield text(-(top + bottom) / 2, 20, valueLabel, { ...centred, transform: "rotate(-90)" });
}

function* grid({ time, value, x, y, left, right, top, bottom }: Frame): Generator<string> {
  for (const tick of time.ticks) {
    yield line(`M${x(tick.value)} ${top}V${bottom}`, { stroke: INK.rule });
    yield text(x(tick.value), bottom + 19, tick.label, { "text-anchor": "middle", fill: INK.soft });
  }
  for (const tick of value.ticks) {
    yield line(`M${left} ${y(tick.value)}H${right}`, { stroke: INK.rule });
    yield text(left - 8, y(tick.value) + 4, tick.label, { "text-anchor": "end", fill: INK.soft });
  }
}

function isInView({ y, top, bottom }: Frame, value: number): boolean {
  return y(value) >= top && y(value) <= bottom;
}

function staircase(
  frame: Frame,
  points: readonly Point[],
  pen: Attributes,
  hasDot: boolean,
): string[] {
  const { x, y, top, bottom } = frame;
  if (!points.some(([, value]) => isInView(frame, value))) return [];
  const steps = points.map(([seconds, value], k) => {
    const level = Math.max(top, Math.min(bottom, y(value)));
    if (k === 0) return `M${x(seconds)} ${level}`;
    // A stretch that is out of view is skipped, or it would seem to lie on the axis's end.
    if (isInView(frame, points[k - 1][1])) return `H${x(seconds)}V${level}`;
    return `M${x(seconds)} ${y(points[k - 1][1]) < top ? top : bottom}V${level}`;
  });
  const [end, last] = points[points.length - 1];
  const dot = element("circle", { cx: x(end), cy: y(last), r: 3.5, fill: pen.stroke });
  return [line(steps.join(""), pen), ...(hasDot && isInView(frame, last) ? [dot] : [])];
}

function symbols(frame: Frame, { name, points }: Series, kind: number): string[] {
  // A run may have thousands of gains, so those on one pixel share a symbol.
  const byPixel = new Map(
    points.map((point) => [
      `${Math.round(frame.x(point[0]))} ${Math.round(frame.y(point[1]))}`,
      point,
    ]),
  );
  return [...byPixel.values()]
    .filter(([, value]) => isInView(frame, value))
    .map(([seconds, value]) => {
      const about = tooltip(`${name}: ${numberText(value)} at ${seconds.toFixed(3)} s`);
      return symbol([frame.x(seconds), frame.y(value)], kind, [about]);
    });
}

function symbol(centre: Point, kind: number, children?: readonly string[]): string {
  const d = `M${at(centre)}${SYMBOLS[kind % SYMBOLS.length]}`;
  return element("path", { d, fill: colourOf(kind), stroke: "#fff" }, children);
}

function lineKey(name: string, pen: Attributes): Key {
  return { name, draw: ([x, y]) => line(`M${at([x - 9, y])}h18`, pen) };
}
