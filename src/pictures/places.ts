import { extent } from "./axes";
import type { Point } from "./svg";

const MARGIN = 18;

/** The height of a map or a graph. A narrow one is square, so that it is not too small. */
export function heightFor(width: number): number {
  return Math.round(width < 500 ? width : 0.66 * width);
}

/** Scales points, whose y goes up, to fill a picture without changing their shape. */
export function fitting(points: readonly Point[], [width, height]: Point): Point[] {
  const [left, right] = extent(points.map(([x]) => x));
  const [bottom, top] = extent(points.map(([, y]) => y));
  const most = Math.min(
    (width - 2 * MARGIN) / (right - left),
    (height - 2 * MARGIN) / (top - bottom),
  );
  const scale = Number.isFinite(most) ? most : 0;
  return points.map(([x, y]) => [
    width / 2 + scale * (x - (left + right) / 2),
    height / 2 - scale * (y - (bottom + top) / 2),
  ]);
}

/** The radius of dots, such that `count` of them leave most of a picture free. */
export function dotRadius(count: number, [width, height]: Point, share: number): number {
  return Math.max(1, Math.min(12, share * Math.sqrt((width * height) / count)));
}
