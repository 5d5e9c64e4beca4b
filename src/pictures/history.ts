import { type PlotOptions, plotSvg, type Series } from "./chart";
import { INK, numberText, type Point } from "./svg";

/** A run at one moment: after a gain, after an epoch, or at its end. */
export interface Moment {
  readonly elapsedMs: number;
  readonly value: number;
  readonly feasible: boolean;
  readonly bound?: number;
  /** What found the value, if this is the moment at which it did. */
  readonly source?: string;
}

/** From this ratio of last to first time, a linear axis would squash the early gains. */
const LOG_TIME_FROM = 30;
/** A value is left out of view if it is this many times as far from the best as those after it. */
const FAR = 8;
/** A bound within this share of the best value is always in view. */
const NEAR_SHARE = 0.25;
const BEST_PEN = { stroke: INK.text, "stroke-width": 1.5 };
const BOUND_PEN = { stroke: INK.fault, "stroke-width": 2, "stroke-dasharray": "5 3" };

/** The course of a run: each new best feasible value with what found it, and each new bound. */
export class History {
  readonly #values: Point[] = [];
  readonly #bounds: Point[] = [];
  readonly #gainsBySource: Map<string, Point[]> = new Map();
  #seconds: number = 0;

  get hasAnswer(): boolean {
    return this.#values.length > 0;
  }

  add({ elapsedMs, value, feasible, bound = Infinity, source }: Moment): void {
    this.#seconds = Math.max(this.#seconds, elapsedMs / 1000);
    if (Number.isFinite(bound) && bound !== this.#bounds.at(-1)?.[1])
      this.#bounds.push([this.#seconds, bound]);
    if (!feasible) return;
    const point: Point = [this.#seconds, value];
    if (value !== this.#values.at(-1)?.[1]) this.#values.push(point);
    if (source === undefined) return;
    if (!this.#gainsBySource.get(source)?.push(point)) this.#gainsBySource.set(source, [point]);
  }

  plot(options: PlotOptions): string {
    if (!this.hasAnswer)
      return plotSvg([], { ...options, title: "No feasible solution was found" });
    const untilNow = (points: readonly Point[]): Point[] => [
      ...points,
      [this.#seconds, points[points.length - 1][1]],
    ];
    const values = withoutFarStart(this.#values);
    const best = values[values.length - 1][1];
    const reach = Math.max(FAR * Math.abs(values[0][1] - best), NEAR_SHARE * Math.abs(best));
    const focus = values.map(([, value]) => value);
    const series: Series[] = [{ name: "best", points: untilNow(this.#values), pen: BEST_PEN }];
    const bound = this.#bounds.at(-1)?.[1];
    if (bound !== undefined) {
      // With one value there are no gains for a distant bound to squash.
      const near = this.#bounds.filter(
        ([, one]) => Math.abs(one - best) <= reach || (values.length === 1 && one === bound),
      );
      for (const [, one] of near) focus.push(one);
      const name = near.length > 0 ? "bound" : `bound, off the scale at ${numberText(bound)}`;
      series.push({ name, points: untilNow(this.#bounds), pen: BOUND_PEN });
    }
    const marks = Array.from(this.#gainsBySource, ([name, points]) => ({ name, points }));
    const logTime = this.#seconds >= LOG_TIME_FROM * values[0][0];
    return plotSvg(series, { ...options, logTime, marks, focus });
  }
}

/** A first guess is often so poor that it would squash every later gain into one line. */
function withoutFarStart(values: readonly Point[]): readonly Point[] {
  const distanceAt = (k: number): number => Math.abs(values[k][1] - values[values.length - 1][1]);
  const lastFar = [1, 0].find(
    (k) => k + 3 < values.length && distanceAt(k) > FAR * distanceAt(k + 1),
  );
  return values.slice((lastFar ?? -1) + 1);
}
