import { NONE } from "../../constants";
import { greater, lesser } from "../constrained/numbers";
import { Indices, Reals, record, vector } from "../constrained/vector";
import { copyVectors } from "../memory";

/** Stops to visit on routes from a depot, which is stop 0. search/parts/routing.ts writes it. */
@unmanaged
export class Routing {
  /** The price of a missing arc, a stop left out, a broken limit or a route too few. */
  penalty: f64;
  stopCount: i32;
  leastRoutes: i32;
  mostRoutes: i32;
  /** At `from·stopCount + to`, and transposed. */
  cost: Reals;
  costInto: Reals;
  /** For each stop, all others but the depot, nearest first, in a row of `stopCount`. */
  nearest: Indices;
  /** Loads and times. For each, a table of the least that it grows along an arc. */
  resourceCount: i32;
  growth: Reals;
  /** At `resource·stopCount + stop`: the variable that holds it, and its sign. */
  resourceVariable: Indices;
  resourceSign: Reals;
  /** The variable of each arc; or, if `isByPosition`, at `position·stopCount + stop`. Or `NONE`. */
  variable: Indices;
  isByPosition: i32;
  /** Whether stop 0 has a position too, so that the tour may begin anywhere. */
  isCyclic: i32;
}

/**
 * Routes as linked lists. Node `stopCount + r` begins route r, and node 0 ends every route. A resource
 * is 0 at the depot, and the growth of the depot's arcs stands for its bounds at each stop.
 */
@unmanaged
export class RoutePlan {
  cost: f64;
  routing: Routing;
  nodeCount: i32;
  /** Routes from this number on have never been used. */
  routeLimit: i32;
  usedRoutes: i32;
  absentCount: i32;
  brokenRoutes: i32;
  /** The position of stop 0 on a cyclic tour. */
  rotation: i32;
  // These five lie in one array, and the next three in another, so that a plan is copied at once.
  next: Indices;
  previous: Indices;
  routeOf: Indices;
  isBroken: Indices;
  absent: Indices;
  /** The cost of the arc that leaves a node, or −∞ if the node is absent. */
  leg: Reals;
  /** At `resource·nodeCount + node`: the least and the most that it can be there. */
  earliest: Reals;
  latest: Reals;

  static create(routing: Routing): RoutePlan {
    const plan = record<RoutePlan>();
    const count = (routing.stopCount + routing.mostRoutes + 3) & ~3;
    plan.routing = routing;
    plan.nodeCount = count;
    plan.next = vector<i32>(5 * count).fill(0, 5 * count);
    plan.previous = plan.next.from(count);
    plan.routeOf = plan.next.from(2 * count);
    plan.isBroken = plan.next.from(3 * count);
    plan.absent = plan.next.from(4 * count);
    plan.leg = vector<f64>(plan.realCount).fill(0, plan.realCount);
    plan.earliest = plan.leg.from(count);
    plan.latest = plan.earliest.from(routing.resourceCount * count);
    return plan;
  }

  @inline get realCount(): i32 {
    return (1 + 2 * this.routing.resourceCount) * this.nodeCount;
  }

  @inline get faults(): i32 {
    const lacking = max(0, this.routing.leastRoutes - this.usedRoutes);
    return this.absentCount + this.brokenRoutes + lacking;
  }

  @inline get price(): f64 {
    return this.cost + this.routing.penalty * <f64>this.faults;
  }

  /** Leaves every stop absent, but lists none as such. */
  clear(): void {
    const stops = this.routing.stopCount;
    this.next.fill(0, 5 * this.nodeCount);
    this.routeOf.fill(NONE, stops);
    this.leg.fill(0, this.realCount).fill(-Infinity, stops);
    for (let route = 0; route < this.routing.mostRoutes; route++)
      this.routeOf[stops + route] = route;
    this.cost = 0;
    this.routeLimit = 0;
    this.usedRoutes = 0;
    this.absentCount = 0;
    this.brokenRoutes = 0;
    this.rotation = 0;
  }

  copy(other: RoutePlan): void {
    const indexBytes = <usize>(20 * this.nodeCount);
    copyVectors(changetype<usize>(this.next), changetype<usize>(other.next), indexBytes);
    copyVectors(changetype<usize>(this.leg), changetype<usize>(other.leg), 8 * this.realCount);
    this.cost = other.cost;
    this.routeLimit = other.routeLimit;
    this.usedRoutes = other.usedRoutes;
    this.absentCount = other.absentCount;
    this.brokenRoutes = other.brokenRoutes;
    this.rotation = other.rotation;
  }

  @inline stopAt(node: i32): i32 {
    return node < this.routing.stopCount ? node : 0;
  }

  /** Makes `to` follow `from`, which must not be absent. */
  @inline link(from: i32, to: i32): void {
    const leg = this.routing.cost[this.stopAt(from) * this.routing.stopCount + to];
    this.cost += leg - this.leg[from];
    this.leg[from] = leg;
    this.next[from] = to;
    this.previous[to] = from;
  }

  insertAfter(node: i32, stop: i32): void {
    const route = this.routeOf[node];
    const following = this.next[node];
    if (following === 0 && node >= this.routing.stopCount) this.usedRoutes++;
    this.routeLimit = max(this.routeLimit, route + 1);
    this.routeOf[stop] = route;
    this.leg[stop] = 0;
    this.link(node, stop);
    this.link(stop, following);
  }

  remove(stop: i32): void {
    const before = this.previous[stop];
    if (this.next[stop] === 0 && before >= this.routing.stopCount) this.usedRoutes--;
    this.link(before, this.next[stop]);
    this.cost -= this.leg[stop];
    this.leg[stop] = -Infinity;
    this.routeOf[stop] = NONE;
    this.absent[this.absentCount++] = stop;
  }

  /** Whether every resource allows `stop` after `node`. */
  @inline fitsAfter(node: i32, stop: i32): bool {
    const routing = this.routing;
    const stops = routing.stopCount;
    const following = this.next[node];
    for (let resource = 0; resource < routing.resourceCount; resource++) {
      const growth = routing.growth.from(resource * stops * stops);
      const first = resource * this.nodeCount;
      const arrival = this.earliest[first + node] + growth[this.stopAt(node) * stops + stop];
      const limit = this.latest[first + following] - growth[stop * stops + following];
      if (greater(arrival, growth[stop]) > lesser(limit, -growth[stop * stops])) return false;
    }
    return true;
  }

  /** Works out a route's resources after a change. Returns the number of stops visited. */
  refresh(route: i32): i32 {
    const routing = this.routing;
    const stops = routing.stopCount;
    let visited = 0;
    let isBroken = false;
    for (let resource = 0; resource < routing.resourceCount; resource++) {
      const growth = routing.growth.from(resource * stops * stops);
      const earliest = this.earliest.from(resource * this.nodeCount);
      const latest = this.latest.from(resource * this.nodeCount);
      let last = 0;
      let amount: f64 = 0;
      for (let stop = this.next[stops + route]; stop !== 0; stop = this.next[stop]) {
        amount = greater(amount + growth[last * stops + stop], growth[stop]);
        earliest[stop] = amount;
        last = stop;
        visited++;
      }
      amount = 0;
      for (let stop = last, after = 0; stop > 0 && stop < stops; stop = this.previous[stop]) {
        amount = lesser(amount - growth[stop * stops + after], -growth[stop * stops]);
        latest[stop] = amount;
        if (amount < earliest[stop]) isBroken = true;
        after = stop;
      }
    }
    this.brokenRoutes += i32(isBroken) - this.isBroken[route];
    this.isBroken[route] = i32(isBroken);
    return visited;
  }
}
