import { Model } from "../../modeling/model";
import { QuboError } from "../../support/errors";
import { withObjective } from "../model/objective";
import type { FileModel } from "../problem";
import type { ReadContext } from "../text/read-context";
import { type Distance, METRICS, type Point } from "./distances";
import type { Layout } from "./layouts";
import { type Deliveries, routesModel } from "./routes";
import { missing, type TsplibHeader } from "./tsplib-header";
import type { ListSection, NodeSection, Numbering, WeightSection } from "./tsplib-sections";
import { enoughVans } from "./vans";

/** A TSPLIB or CVRPLIB file, whose sections are each complete. */
export interface TsplibFile {
  header: TsplibHeader;
  numbering: Numbering;
  layout?: Layout;
  matrix?: WeightSection;
  points?: NodeSection;
  display?: NodeSection;
  demands?: NodeSection;
  depot?: ListSection;
  fixedEdges?: ListSection;
}

export type TsplibModel = FileModel & { readonly format: "tsplib" | "cvrplib" };

const ONLY_FOR_TOURS = ["FIXED_EDGES_SECTION"];
const ONLY_FOR_ROUTES = [
  "CAPACITY",
  "VEHICLES",
  "DISTANCE",
  "SERVICE_TIME",
  "DEMAND_SECTION",
  "DEPOT_SECTION",
];

/** `lines` has the line of each keyword. The file's own TYPE tells a tour from routes. */
export function tsplibModel(
  file: TsplibFile,
  lines: ReadonlyMap<string, number>,
  context: ReadContext,
): TsplibModel {
  const type = file.header.words.get("TYPE") ?? (lines.has("CAPACITY") ? "CVRP" : "TSP");
  const isTour = type.endsWith("TSP");
  const stray = (isTour ? ONLY_FOR_ROUTES : ONLY_FOR_TOURS).find((key) => lines.has(key));
  if (stray) {
    throw new QuboError(
      "PARSE_ERROR",
      `Line ${lines.get(stray)} has ${stray}; expected it only with TYPE: ${isTour ? "CVRP" : "TSP or ATSP"}.`,
    );
  }
  const distance = distanceIn(file);
  const coordinates = (file.points ?? file.display)?.rows;
  const isGeographical = !!file.points && file.header.words.get("EDGE_WEIGHT_TYPE") === "GEO";
  if (isTour) {
    const model = tourModel(file, distance, type === "ATSP", context);
    return { format: "tsplib", model, coordinates, isGeographical };
  }
  const deliveries = deliveriesIn(file, distance, context);
  const model = routesModel(deliveries, vansFor(file, deliveries, context), context.options.sense);
  return { format: "cvrplib", model, coordinates, isGeographical, depot: deliveries.depot };
}

function distanceIn({ header, numbering, layout, matrix, points }: TsplibFile): Distance {
  const { size, first } = numbering;
  const type = header.words.get("EDGE_WEIGHT_TYPE") as string;
  const metric = METRICS.get(type);
  if (metric && points) {
    const at = byNode(points);
    return (from, to) => (from === to ? 0 : metric.between(at[from], at[to]));
  }
  if (!layout || !matrix)
    throw missing(metric ? "NODE_COORD_SECTION" : "EDGE_WEIGHT_SECTION", `with ${type}`);
  const weights = matrix.weights.view();
  return (from, to) => (from === to ? 0 : weights[layout.place(size, from - first, to - first)]);
}

function byNode({ rows }: NodeSection): Point[] {
  return Array.from({ length: rows.size + 1 }, (_, node) => rows.get(node) ?? [0]);
}

function tourModel(
  { numbering, fixedEdges }: TsplibFile,
  distance: Distance,
  isDirected: boolean,
  { options }: ReadContext,
): Model {
  const model = new Model();
  const tour = model.permutation("tour", numbering.nodes());
  withObjective(model, tour.travel(distance), options.sense);
  const keyOf = (from: number, to: number): number =>
    isDirected || from <= to ? from * (numbering.size + 1) + to : keyOf(to, from);
  const ends = fixedEdges?.nodes ?? [];
  const fixed = new Set(ends.flatMap((to, k) => (k % 2 === 1 ? [keyOf(ends[k - 1], to)] : [])));
  if (fixed.size === 0) return model;
  const used = tour.travel((from, to) => Number(fixed.has(keyOf(from, to))));
  return model.require(used.atLeast(fixed.size), { name: "fixed edges" });
}

function deliveriesIn(file: TsplibFile, distance: Distance, { warnings }: ReadContext): Deliveries {
  const { numbers } = file.header;
  const [capacity, limit] = [numbers.get("CAPACITY"), numbers.get("DISTANCE")];
  if (capacity === undefined) throw missing("CAPACITY", "for routes");
  if (!file.demands) throw missing("DEMAND_SECTION", "for routes");
  if (!file.depot) throw missing("DEPOT_SECTION", "for routes");
  const [depot] = file.depot.nodes;
  const customers = file.numbering.nodes().filter((node) => node !== depot);
  if (customers.length === 0) throw missing("customer", "beside the depot");
  const demands = byNode(file.demands).map(([demand]) => demand);
  const service = numbers.get("SERVICE_TIME") ?? 0;
  if (demands[depot] > 0) warnings.add("The depot's own demand was skipped.");
  if (service > 0 && limit === undefined)
    warnings.add("SERVICE_TIME has no effect, as there is no DISTANCE to limit a route.");
  const hasFractions = [...(file.points?.rows.values() ?? [])].flat().some((x) => x % 1 !== 0);
  if (!file.matrix && (hasFractions || limit !== undefined)) {
    warnings.add(
      "Distances were made whole, as EDGE_WEIGHT_TYPE says. Values published for such files are often of exact distances.",
    );
  }
  const duration = limit === undefined ? undefined : { limit, service };
  return { depot, customers, distance, demands, capacity, duration };
}

function vansFor(
  { header }: TsplibFile,
  deliveries: Deliveries,
  { warnings }: ReadContext,
): number {
  const given = header.numbers.get("VEHICLES");
  if (given !== undefined) return given;
  const vans = enoughVans(deliveries);
  warnings.add(
    `The file does not limit the vehicles, so up to ${vans} are used. VEHICLES sets another number.`,
  );
  return vans;
}
