import { NONE } from "../../constants";
import { RowRoles } from "../constrained/compound-move";
import { roughLog } from "../constrained/numbers";
import { Program } from "../constrained/program";
import { IndexSet, Indices, Reals, record, vector } from "../constrained/vector";
import { PartSearch } from "./part-search";
import { RoutePlan, Routing } from "./route-plan";

const LONGEST_STRING: i32 = 10;
/** One place in this many is passed over when a stop is inserted. */
const BLINK_EVERY: i32 = 100;
/** One step in this many begins by reconnecting routes, between a stop and one of so many nearest. */
const RECONNECT_EVERY: i32 = 4;
const RECONNECTED_NEIGHBOURS: i32 = 8;
const ROTATE_EVERY: i32 = 16;

/**
 * Annealing by ruin and recreate: strings of nearby stops are removed, and each is put back in the
 * cheapest place (Christiaens and Vanden Berghe, 2020). Some steps first reverse or exchange long
 * stretches, which reinsertion alone would not do.
 */
@unmanaged
export class RouteSearch extends PartSearch {
  routing: Routing;
  plan: RoutePlan;
  current: RoutePlan;
  /** The mean number of stops that a step removes. */
  ruinSize: i32;
  changedRoutes: IndexSet;
  sortKeys: Reals;
  /** The variable that is set for each stop's entering arc or position, and then for its way home. */
  chosen: Indices;

  static create(routing: Routing, rest: Program, roles: RowRoles): RouteSearch {
    const search = record<RouteSearch>();
    search.reserveRest(rest, roles);
    search.routing = routing;
    search.plan = RoutePlan.create(routing);
    search.current = RoutePlan.create(routing);
    search.changedRoutes = IndexSet.create(routing.mostRoutes);
    search.sortKeys = vector<f64>(routing.stopCount);
    search.chosen = vector<i32>(2 * routing.stopCount);
    return search;
  }

  /** Starts from the routes that `value` holds, or from none. */
  begin(readsStart: bool, ruinSize: i32): void {
    const routing = this.routing;
    const stops = routing.stopCount;
    const plan = this.plan;
    this.ruinSize = ruinSize;
    plan.clear();
    if (readsStart && routing.isByPosition) this.readPositions();
    else if (readsStart) this.readArcs();
    for (let route = 0; route < plan.routeLimit; route++) plan.refresh(route);
    for (let stop = 1; stop < stops; stop++)
      if (plan.routeOf[stop] === NONE) plan.absent[plan.absentCount++] = stop;
    for (let k = 0; k < stops * stops; k++)
      if (routing.variable[k] !== NONE) this.assign(routing.variable[k], 0);
    this.chosen.fill(NONE, 2 * stops);
    this.recreate();
    this.arrive(plan.price, this.assignPlan());
    this.current.copy(plan);
    this.work += <f64>(3 * stops * stops);
  }

  advance(workLimit: f64, temperature: f64): void {
    const plan = this.plan;
    const current = this.current;
    while (this.work < workLimit) {
      this.moves += 1;
      this.work += <f64>(200 + (plan.realCount >> 1) + plan.nodeCount);
      if (this.countsRest && this.routing.isCyclic && this.below(ROTATE_EVERY) === 0) {
        plan.rotation = this.below(this.routing.stopCount);
      } else {
        this.ruin();
        this.recreate();
      }
      const allowed = current.price - temperature * roughLog(this.fraction());
      if (this.isAccepted(plan.price - allowed)) current.copy(plan);
      else plan.copy(current);
      this.adaptPenalty();
    }
  }

  /** `overshoot` is the plan's own price less the highest that is accepted. */
  private isAccepted(overshoot: f64): bool {
    if (overshoot > this.largestRelief) return false;
    if (!this.needsRecord(this.plan.price)) return true;
    const isBroken = this.assignPlan();
    if (this.countsRest && overshoot + this.priceAssigned() > 0) return false;
    this.arrive(this.plan.price, isBroken);
    return true;
  }

  private ruin(): void {
    const plan = this.plan;
    const stops = this.routing.stopCount;
    const seed = 1 + this.below(stops - 1);
    const nearest = this.routing.nearest.from(seed * stops);
    if (stops > 2 && this.below(RECONNECT_EVERY) === 0)
      this.reconnect(seed, nearest[this.below(min(stops - 2, RECONNECTED_NEIGHBOURS))]);
    const longest = max(1, min(LONGEST_STRING, (stops - 1) / max(1, plan.usedRoutes)));
    const mostStrings = <f64>(4 * this.ruinSize) / <f64>(1 + longest) - 1;
    let strings = 1 + <i32>(mostStrings * this.fraction());
    // With few routes, strings have to come from the same one.
    const mayRepeat = plan.usedRoutes <= strings || this.changedRoutes.count > 0;
    for (let k = -1; k < stops - 2 && strings > 0; k++) {
      const stop = k < 0 ? seed : nearest[k];
      const route = plan.routeOf[stop];
      if (route === NONE || (!mayRepeat && this.changedRoutes.places[route] !== NONE)) continue;
      this.changedRoutes.add(route);
      this.removeString(stop, 1 + this.below(longest));
      strings--;
    }
    for (let k = 0; k < this.changedRoutes.count; k++) this.refresh(this.changedRoutes.members[k]);
    this.changedRoutes.clear();
  }

  /** Removes up to `length` stops in a row around `stop`. At times one among them stays. */
  private removeString(stop: i32, length: i32): void {
    const plan = this.plan;
    const kept = length > 1 && this.below(2) === 0 ? 1 + this.below(length - 1) : NONE;
    let first = stop;
    for (let k = this.below(length); k > 0 && plan.previous[first] < this.routing.stopCount; k--)
      first = plan.previous[first];
    for (let k = 0, at = first; k < length + i32(kept !== NONE) && at !== 0; k++) {
      const following = plan.next[at];
      if (k !== kept) plan.remove(at);
      at = following;
    }
    this.work += <f64>(15 * length);
  }

  /** Makes two stops adjacent: in one route by reversing a stretch, and in two by exchanging their ends. */
  private reconnect(a: i32, b: i32): void {
    const plan = this.plan;
    if (plan.routeOf[a] === NONE || plan.routeOf[b] === NONE) return;
    this.changedRoutes.add(plan.routeOf[a]);
    this.changedRoutes.add(plan.routeOf[b]);
    if (plan.routeOf[a] !== plan.routeOf[b]) {
      this.exchangeEnds(a, plan.previous[b]);
      return;
    }
    let at = a;
    while (at !== 0 && at !== b) at = plan.next[at];
    const first = at === b ? a : b;
    const last = at === b ? b : a;
    if (this.below(2) === 0) this.reverse(plan.next[first], last);
    else this.reverse(first, plan.previous[last]);
  }

  private reverse(first: i32, last: i32): void {
    const plan = this.plan;
    const before = plan.previous[first];
    let after = plan.next[last];
    for (let at = first; after !== last; this.work += 8) {
      const following = plan.next[at];
      plan.link(at, after);
      after = at;
      at = following;
    }
    plan.link(before, last);
  }

  /** Exchanges what follows the stop `a` with what follows the node `b`, which is not nothing. */
  private exchangeEnds(a: i32, b: i32): void {
    const plan = this.plan;
    const afterA = plan.next[a];
    plan.link(a, plan.next[b]);
    plan.link(b, afterA);
    if (afterA === 0 && b >= this.routing.stopCount) plan.usedRoutes--;
    for (let at = plan.next[a]; at !== 0; at = plan.next[at]) plan.routeOf[at] = plan.routeOf[a];
    for (let at = afterA; at !== 0; at = plan.next[at]) plan.routeOf[at] = plan.routeOf[b];
  }

  private recreate(): void {
    const plan = this.plan;
    const count = plan.absentCount;
    this.sortAbsent();
    plan.absentCount = 0;
    for (let k = 0; k < count; k++) {
      const stop = plan.absent[k];
      const node = this.cheapestPlace(stop);
      if (node === NONE) plan.absent[plan.absentCount++] = stop;
      else {
        plan.insertAfter(node, stop);
        this.refresh(plan.routeOf[node]);
      }
    }
  }

  /** At random, by how much of a resource they need, or by their distance from the depot. */
  private sortAbsent(): void {
    const routing = this.routing;
    const stops = routing.stopCount;
    const absent = this.plan.absent;
    const keys = this.sortKeys;
    const order = routing.resourceCount === 0 ? 0 : this.below(11);
    const growth = routing.growth.from(this.below(routing.resourceCount) * stops * stops);
    for (let k = 0; k < this.plan.absentCount; k++) {
      const stop = absent[k];
      let key = routing.cost[stop];
      if (order < 4) key = this.fraction();
      else if (order < 8) key = -growth[stop] - growth[stop * stops];
      else if (order < 10) key = -key;
      let place = k;
      for (; place > 0 && keys[place - 1] > key; place--) {
        keys[place] = keys[place - 1];
        absent[place] = absent[place - 1];
      }
      keys[place] = key;
      absent[place] = stop;
    }
  }

  /** The node after which `stop` costs least, or `NONE` if it fits nowhere. */
  private cheapestPlace(stop: i32): i32 {
    const routing = this.routing;
    const stops = routing.stopCount;
    const plan = this.plan;
    const next = plan.next;
    const leg = plan.leg;
    const costInto = routing.costInto.from(stop * stops);
    const costFrom = routing.cost.from(stop * stops);
    let least: f64 = Infinity;
    let choice = NONE;
    let checks = 0;
    for (let node = 1; node < stops; node++) {
      const change = costInto[node] + costFrom[next[node]] - leg[node];
      if (change >= least) continue;
      checks++;
      if (!plan.fitsAfter(node, stop) || this.below(BLINK_EVERY) === 0) continue;
      least = change;
      choice = node;
    }
    const lacksRoutes = plan.usedRoutes < routing.leastRoutes;
    const end = stops + min(plan.routeLimit + 1, routing.mostRoutes);
    for (let node = stops; node < end; node++) {
      const isWanted = lacksRoutes && next[node] === 0;
      const change = isWanted ? -Infinity : costInto[0] + costFrom[next[node]] - leg[node];
      if (change >= least || !plan.fitsAfter(node, stop)) continue;
      least = change;
      choice = node;
    }
    this.work += <f64>(50 + end + 8 * checks);
    return choice;
  }

  @inline private refresh(route: i32): void {
    this.work += <f64>(8 * this.plan.refresh(route));
  }

  private readArcs(): void {
    const routing = this.routing;
    const stops = routing.stopCount;
    for (let first = 1; first < stops && this.plan.usedRoutes < routing.mostRoutes; first++) {
      let node = stops + this.plan.usedRoutes;
      const isFixed = routing.variable[first] === NONE && routing.cost[first] < routing.penalty;
      let stop = isFixed || this.isSet(0, first) ? first : 0;
      while (stop !== 0 && this.plan.routeOf[stop] === NONE) {
        this.plan.insertAfter(node, stop);
        node = stop;
        stop = this.setIn(stop);
      }
    }
  }

  private readPositions(): void {
    const stops = this.routing.stopCount;
    const plan = this.plan;
    for (let position = 0; position < stops; position++)
      if (this.isSet(position, 0)) plan.rotation = position;
    for (let k = 1, node = stops; k < stops; k++) {
      const stop = this.setIn((plan.rotation + k) % stops);
      if (stop === 0 || plan.routeOf[stop] !== NONE) continue;
      plan.insertAfter(node, stop);
      node = stop;
    }
  }

  @inline private isSet(row: i32, stop: i32): bool {
    const j = this.routing.variable[row * this.routing.stopCount + stop];
    return j !== NONE && this.value[j] === 1;
  }

  /** The stop whose variable is set in a row of the table, or else 0. */
  private setIn(row: i32): i32 {
    let stop = this.routing.stopCount - 1;
    while (stop > 0 && !this.isSet(row, stop)) stop--;
    return stop;
  }

  /** Returns whether the plan breaks a row of its own. */
  private assignPlan(): bool {
    const routing = this.routing;
    const stops = routing.stopCount;
    const plan = this.plan;
    let isWhole = plan.faults === 0;
    if (routing.isByPosition) {
      if (routing.isCyclic && !this.choose(0, plan.rotation, 0)) isWhole = false;
      for (let k = 1, stop = plan.next[stops]; stop !== 0; stop = plan.next[stop], k++)
        if (!this.choose(stop, (plan.rotation + k) % stops, stop)) isWhole = false;
    } else {
      for (let stop = 1; stop < stops; stop++)
        if (plan.routeOf[stop] !== NONE && !this.assignStop(stop)) isWhole = false;
    }
    this.work += <f64>(10 * stops);
    return !isWhole;
  }

  /** Returns whether its arcs exist. */
  private assignStop(stop: i32): bool {
    const routing = this.routing;
    const stops = routing.stopCount;
    const plan = this.plan;
    for (let resource = 0; resource < routing.resourceCount; resource++) {
      const j = routing.resourceVariable[resource * stops + stop];
      const amount = plan.earliest[resource * plan.nodeCount + stop];
      if (j !== NONE) this.assignWithinBounds(j, routing.resourceSign[resource] * amount);
    }
    const before = plan.previous[stop];
    this.choose(stop, plan.stopAt(before), stop);
    this.replace(stops + stop, plan.next[stop] === 0 ? routing.variable[stop * stops] : NONE);
    return plan.leg[before] < routing.penalty && plan.leg[stop] < routing.penalty;
  }

  /** Sets the variable in a cell of the table for `slot`. Returns whether there is one. */
  @inline private choose(slot: i32, row: i32, stop: i32): bool {
    const j = this.routing.variable[row * this.routing.stopCount + stop];
    this.replace(slot, j);
    return j !== NONE;
  }

  private replace(slot: i32, j: i32): void {
    const old = this.chosen[slot];
    if (old === j) return;
    if (old !== NONE) this.assign(old, 0);
    if (j !== NONE) this.assign(j, 1);
    this.chosen[slot] = j;
  }
}
