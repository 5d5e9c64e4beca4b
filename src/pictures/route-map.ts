import { dotRadius, fitting, heightFor } from "./places";
import { at, colourOf, element, INK, line, type Point, svgDocument, tooltip } from "./svg";

export interface RouteMap {
  /** Where each stop lies, by its number. */
  readonly places: ReadonlyMap<number, Point>;
  readonly depot?: number;
  /** The stops of each route, without the depot. */
  readonly routes: ReadonlyMap<string, readonly number[]>;
}

const GRID_STEP = 40;

/** Draws each route as a closed trip, through the depot if there is one. */
export function routeMapSvg({ places, depot, routes }: RouteMap, width: number): string {
  const size: Point = [width, heightFor(width)];
  const points = fitting([...places.values()], size);
  const pointOf = new Map(Array.from(places.keys(), (stop, k) => [stop, points[k]]));
  const outline = (stops: readonly number[]): string =>
    `M${stops.map((stop) => at(pointOf.get(stop) as Point)).join("L")}`;
  const used = [...routes].filter(([, stops]) => stops.length > 0);
  const colours = new Map(used.flatMap(([, stops], k) => stops.map((stop) => [stop, colourOf(k)])));
  const radius = Math.min(5, dotRadius(places.size, size, 0.085));

  const trips = used.map(([name, stops], k) => {
    const pen = { stroke: colourOf(k), "stroke-width": radius < 3 ? 1.5 : 2.2 };
    const d = `${outline(depot === undefined ? stops : [depot, ...stops])}Z`;
    const tint = { fill: depot === undefined ? "none" : colourOf(k), "fill-opacity": "0.07" };
    const about = tooltip(`${name}: ${stops.length} stops`);
    return element("path", { d, ...pen, ...tint, "stroke-linejoin": "round" }, [about]);
  });
  const dots = [...pointOf]
    .filter(([stop]) => stop !== depot)
    .map(([stop, [cx, cy]]) => {
      const paint = {
        fill: colours.get(stop) ?? INK.soft,
        stroke: radius < 3 ? undefined : "#fff",
      };
      return element("circle", { cx, cy, r: radius, ...paint }, [tooltip(`Stop ${stop}`)]);
    });
  const home = depot === undefined ? [] : [depotSign(pointOf.get(depot) as Point)];
  const title = `A map of ${dots.length} stops, with ${used.length} ${used.length === 1 ? "route" : "routes"}`;
  return svgDocument(title, size, [...ground(size), ...trips, ...dots, ...home]);
}

function ground([width, height]: Point): string[] {
  const offsets = (length: number): number[] =>
    Array.from({ length: Math.floor(length / GRID_STEP) }, (_, k) => (k + 0.5) * GRID_STEP);
  const lines = [
    ...offsets(width).map((x) => `M${x} 0V${height}`),
    ...offsets(height).map((y) => `M0 ${y}H${width}`),
  ];
  return [
    element("rect", { width, height, rx: 8, fill: "#f3f6f4" }),
    line(lines.join(""), { stroke: "#fff", "stroke-width": 2 }),
  ];
}

function depotSign(centre: Point): string {
  const house = { d: `M${at(centre)}m0-12l11 10v11h-22v-11z`, fill: INK.text, stroke: "#fff" };
  return element("path", { ...house, "stroke-width": 2 }, [tooltip("Depot")]);
}
