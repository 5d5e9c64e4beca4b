import { type Entry, QuboMatrix } from "icd2s";
import { seededRandom } from "../support/seeded-random";
import { COLOURS, drawDots, drawLines, HEIGHT, type Line, type Point, WIDTH } from "./drawing";
import type { Puzzle } from "./puzzle";

type Edge = readonly [number, number];

const COLUMNS = 72;
const ROWS = 48;
const DIAGONAL_SHARE = 0.6;

/** Max-cut on a shaken grid. Its diagonals close triangles, of which no cut takes every edge. */
export function cutSample(): Puzzle {
  const random = seededRandom(1);
  const points: Point[] = [];
  const edges: Edge[] = [];
  const shaken = (cell: number): number => cell + 0.25 + 0.5 * random.unit();
  for (let i = 0; i < COLUMNS * ROWS; i++) {
    const [column, row] = [i % COLUMNS, Math.floor(i / COLUMNS)];
    points.push([(shaken(column) * WIDTH) / COLUMNS, (shaken(row) * HEIGHT) / ROWS]);
    if (column > 0) edges.push([i - 1, i]);
    if (row > 0) edges.push([i - COLUMNS, i]);
    if (column === 0 || row === 0) continue;
    if (random.unit() < DIAGONAL_SHARE) edges.push([i - COLUMNS - 1, i]);
    if (random.unit() < DIAGONAL_SHARE) edges.push([i - COLUMNS, i - 1]);
  }
  // xᵢ + xⱼ − 2xᵢxⱼ is 1 when the ends differ, and 0 when they agree.
  const entries = edges.flatMap(([i, j]): Entry[] => [
    [i, i, 1],
    [j, j, 1],
    [i, j, -2],
  ]);
  const lineOf = ([i, j]: Edge): Line => [points[i], points[j]];

  return {
    name: `Max-cut of ${points.length.toLocaleString("en")} nodes`,
    problem: { matrix: QuboMatrix.fromEntries(points.length, entries), sense: "max" },
    measure: "Edges cut",
    caption: `Blue and amber are the two sides. Of ${edges.length.toLocaleString("en")} edges, the red ones are not cut.`,
    draw(pen: CanvasRenderingContext2D, sides: ArrayLike<number>): void {
      drawLines(pen, edges.map(lineOf), COLOURS.faint, 1.5);
      if (sides.length === 0) return;
      drawLines(pen, edges.filter(([i, j]) => sides[i] === sides[j]).map(lineOf), COLOURS.red, 2);
      for (const [side, colour] of [COLOURS.amber, COLOURS.blue].entries()) {
        drawDots(
          pen,
          points.filter((_, i) => sides[i] === side),
          colour,
          4,
        );
      }
    },
  };
}
