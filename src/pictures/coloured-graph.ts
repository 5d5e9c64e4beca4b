import { type Edge, ringLayout, stressLayout } from "./graph-layout";
import { dotRadius, fitting, heightFor } from "./places";
import { at, colourOf, element, INK, line, type Point, svgDocument, text, tooltip } from "./svg";

/** A graph whose nodes count from 0. */
export interface Graph {
  readonly size: number;
  readonly edges: readonly Edge[];
  /** The number that the picture gives node 0. Default 0. */
  readonly firstNumber?: number;
  /** Default: worked out from the edges. */
  readonly places?: readonly Point[];
}

/** A larger graph takes too long to lay out, and a denser one has no shape to show. Either goes on a ring. */
const [MOST_LAID_OUT, MOST_EDGES_PER_NODE] = [1000, 6];
/** More lines than this are a blot, so an even sample of them is drawn. */
const [MOST_LINES, MOST_CHORDS] = [6000, 1500];
const NUMBERS_FROM_RADIUS = 9;

/**
 * Gives a function that draws the graph with a colour, counted from 0, for each node. An edge whose
 * ends have the same colour is red, if `marksClashes`.
 */
export function graphDrawer(
  { size, edges, places, firstNumber = 0 }: Graph,
  marksClashes: boolean,
): (colours: readonly number[] | undefined, width: number) => string {
  const hasShape = size <= MOST_LAID_OUT && edges.length <= MOST_EDGES_PER_NODE * size;
  const fixed = places ?? (hasShape ? stressLayout(size, edges) : undefined);
  return (colours, width) => {
    const frame: Point = [width, heightFor(width)];
    const points = fitting(fixed ?? ringLayout(colours ?? new Array(size).fill(0)), frame);
    const radius = fixed
      ? dotRadius(size, frame, places ? 0.2 : 0.13)
      : Math.max(3, Math.min(12, (1.3 * frame[1]) / size));
    const lines = (some: readonly Edge[], stroke: string, thickness: number): string => {
      const every = Math.ceil(some.length / (fixed ? MOST_LINES : MOST_CHORDS));
      const drawn = some.filter((_, k) => k % every === 0);
      const outline = drawn.map(([a, b]) => `M${at(points[a])}L${at(points[b])}`).join("");
      const isCrowded = !fixed && drawn.length > 200;
      return line(outline, {
        stroke,
        "stroke-width": isCrowded ? `${(7 / drawn.length ** 0.5).toFixed(2)}` : thickness,
      });
    };
    const clashes =
      colours && marksClashes ? edges.filter(([a, b]) => colours[a] === colours[b]) : [];
    const nodes = points.map(([cx, cy], node) => {
      const fill = colours ? colourOf(colours[node]) : "#98a2b3";
      const dot = element("circle", { cx, cy, r: radius, fill }, [
        tooltip(`Node ${firstNumber + node}`),
      ]);
      if (radius < NUMBERS_FROM_RADIUS || size > 99) return dot;
      const ink = { fill: "#fff", "font-size": 10, "text-anchor": "middle" };
      return dot + text(cx, cy + 3.5, `${firstNumber + node}`, ink);
    });
    const used = colours ? `, in ${new Set(colours).size} colours` : "";
    return svgDocument(`A graph of ${size} nodes and ${edges.length} edges${used}`, frame, [
      lines(edges, fixed ? "#c3cad6" : "#8792a5", 1.2),
      ...(clashes.length > 0 ? [lines(clashes, INK.fault, 1.6)] : []),
      ...nodes,
    ]);
  };
}
