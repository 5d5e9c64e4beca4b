import { ROUTING_LAYOUT, type RoutingHandle } from "../../kernel/bindings.generated";
import { placeRecord } from "../../kernel/record";
import { inSlices, type Steps } from "../../support/steps";
import { tableOf } from "./factors";
import { type Claim, type Costs, isWorthwhile, type Part, placePart, type Whole } from "./part";

/** A move's typical cost is that of the way to a stop's neighbour of this rank. */
const TYPICAL_NEIGHBOUR = 4;

/** A load or a time, which grows along a route. */
export interface Resource {
  /** At `from·stopCount + to`. Row 0 has the lower bounds, and column 0 minus the upper ones. */
  readonly growth: Float64Array;
  /** Each stop's variable, or `NONE`. The resource is `sign` times it. */
  readonly variable: Int32Array;
  readonly sign: number;
}

/** Routes from a depot, which is stop 0, that visit every other stop once. */
export interface Routes {
  readonly stopCount: number;
  readonly leastRoutes: number;
  readonly mostRoutes: number;
  /** At `from·stopCount + to`. NaN where there is no arc. */
  readonly cost: Float64Array;
  /** By arc; or else by position and stop, where only in a ring the depot has a position. */
  readonly variable: Int32Array;
  readonly layout: "arcs" | "line" | "ring";
  readonly resources: readonly Resource[];
  readonly claim: Claim;
  readonly restCosts: Costs;
}

export interface RoutingPart extends Part {
  readonly record: RoutingHandle;
  readonly stopCount: number;
}

export function* placeRouting(whole: Whole, routes: Routes): Steps<RoutingPart | undefined> {
  const { stopCount, leastRoutes, mostRoutes, variable, layout, resources, claim } = routes;
  if (!isWorthwhile(whole, claim)) return undefined;
  const dearest = routes.cost.reduce((most, cost) => Math.max(most, Math.abs(cost) || 0), 1);
  const penalty = 2 * stopCount * dearest;
  const cost = routes.cost.map((own) => (Number.isNaN(own) ? penalty : own));
  const { nearest, typicalCost } = yield* neighboursOf(cost, stopCount, penalty);
  const growth = new Float64Array(resources.length * cost.length);
  for (const [k, resource] of resources.entries()) growth.set(resource.growth, k * cost.length);
  const record = yield* placeRecord(whole.arena, ROUTING_LAYOUT, {
    penalty,
    stopCount,
    leastRoutes,
    mostRoutes,
    cost,
    costInto: tableOf(stopCount, (to, from) => cost[from * stopCount + to]),
    nearest,
    resourceCount: resources.length,
    growth,
    resourceVariable: Int32Array.from(resources.flatMap((resource) => [...resource.variable])),
    resourceSign: Float64Array.from(resources, ({ sign }) => sign),
    variable,
    isByPosition: Number(layout !== "arcs"),
    isCyclic: Number(layout === "ring"),
  });
  return { ...(yield* placePart(whole, claim, routes.restCosts, typicalCost)), record, stopCount };
}

/** What it costs to leave a stop, or to enter one, whatever the arc, says nothing about nearness. */
function* neighboursOf(
  cost: Float64Array,
  stopCount: number,
  penalty: number,
): Steps<{ nearest: Int32Array; typicalCost: number }> {
  const stops = Array.from({ length: stopCount - 1 }, (_, k) => k + 1);
  const leastOf = (own: number, costWith: (other: number) => number): number =>
    stops.reduce((least, k) => (k === own ? least : Math.min(least, costWith(k))), costWith(0));
  const leaving = [0, ...stops].map((from) => leastOf(from, (to) => cost[from * stopCount + to]));
  const entering = [0, ...stops].map((to) =>
    leastOf(to, (from) => cost[from * stopCount + to] - leaving[from]),
  );
  const reduced = (from: number, to: number): number =>
    cost[from * stopCount + to] - leaving[from] - entering[to];
  const nearest = new Int32Array(cost.length);
  const typical: number[] = [];
  const sort = (from: number, to: number): void => {
    for (const stop of stops.slice(from, to)) {
      const keys = [0, ...stops].map((k) => Math.min(reduced(stop, k), reduced(k, stop)));
      const others = stops.filter((k) => k !== stop).sort((a, b) => keys[a] - keys[b]);
      nearest.set(others, stop * stopCount);
      const apart = others.map((k) => keys[k]).filter((key) => key > 0 && key < penalty / 2);
      if (apart.length > 0) typical.push(apart[Math.min(TYPICAL_NEIGHBOUR, apart.length) - 1]);
    }
  };
  yield* inSlices(stops.length, sort, Math.ceil(2 ** 13 / stopCount));
  return { nearest, typicalCost: typical.sort((a, b) => a - b)[typical.length >> 1] ?? 0 };
}
