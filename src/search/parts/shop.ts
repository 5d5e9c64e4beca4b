// Times that follow one another, and machines whose order is open: a disjunctive graph.
import { SHOP_LAYOUT, type ShopFields, type ShopHandle } from "../../kernel/bindings.generated";
import { NONE } from "../../kernel/constants";
import { type Contents, placeRecord } from "../../kernel/record";
import type { Program } from "../../problem/program";
import { excessOf } from "../../problem/sparse-rows";
import type { Steps } from "../../support/steps";
import type { Difference } from "./differences";
import { findMachines, findOrders, type Orders } from "./machines";
import {
  type Claim,
  emptyClaim,
  IMPLIED,
  isWorthwhile,
  KEPT,
  type Part,
  placePart,
  type Whole,
  withoutLinearCosts,
} from "./part";
import { isOneHot } from "./unit-rows";

/** A unit of time past an upper bound costs this many times as much as delaying every goal. */
const LATENESS_FACTOR = 10;
/** A power of two, so that whole times stay exact. */
const LEAST_LAG = 2 ** -10;
const MOST_SHIFT_PASSES = 50;

/** An arc into a node or out of it. */
export interface Arc {
  readonly node: number;
  readonly lag: number;
}

export interface ShopPart extends Part {
  readonly record: ShopHandle;
  /** Each node's variable. The fixed arcs lead from lower nodes to higher ones. */
  readonly variable: Int32Array;
  /** A node's time is its variable plus this. */
  readonly shift: Float64Array;
  readonly arcsInto: readonly (readonly Arc[])[];
  /** The mean lag between two nodes on a machine. */
  readonly meanLag: number;
}

type Slots = Pick<Contents<ShopFields>, `slot${"Count" | "Node"}` | `machine${"Begin" | "End"}`>;
type Pairs = Pick<Contents<ShopFields>, `pair${"Count" | "Offset" | "Lag" | "Variable" | "Value"}`>;

export function* placeShop(
  whole: Whole,
  differences: readonly Difference[],
): Steps<ShopPart | undefined> {
  const { arena, program } = whole;
  const orders = findOrders(withoutArcs(program, differences));
  yield;
  const machines = findMachines(orders);
  if (machines.length === 0) return undefined;
  const fixed = differences.filter(
    ({ bit, earlier, later }) => bit === NONE && earlier !== NONE && later !== NONE,
  );
  // A greatest gap makes a cycle with the least one, and is then left to the rest.
  const shiftOf = shiftsFor(program, [
    ...orderingOf(orders),
    ...(acyclic(machines, fixed) ? fixed : []),
  ]);
  const lagOf = ({ earlier, later, gap }: Difference): number =>
    gap + shiftOf[later] - shiftOf[earlier];
  const graph =
    acyclic(machines, fixed) ??
    acyclic(
      machines,
      fixed.filter((one) => lagOf(one) > 0),
    );
  if (!graph) return undefined;
  const { variable, precedences } = graph;
  const claim = claimOf(program, variable, precedences, orders);
  if (!isWorthwhile(whole, claim)) return undefined;
  yield;

  const nodeOf = new Int32Array(program.lower.length);
  for (const [node, j] of variable.entries()) nodeOf[j] = node;
  const [arcsInto, arcsFrom] = [0, 1].map(() => Array.from(variable, (): Arc[] => []));
  for (const one of precedences) {
    arcsInto[nodeOf[one.later]].push({ node: nodeOf[one.earlier], lag: lagOf(one) });
    arcsFrom[nodeOf[one.earlier]].push({ node: nodeOf[one.later], lag: lagOf(one) });
  }
  const slots = slotsOf(machines, nodeOf);
  const pairs = pairsOf(machines, orders, lagOf);
  const [into, from] = [arcsInto, arcsFrom].map((arcs) => listed(arcs, slots.slotNode));
  const inSlot = new Int32Array(into.node.length).fill(NONE);
  for (const [slot, arc] of into.slotArc.entries()) inSlot[arc] = slot;
  const { linear } = program.objective;
  const goal = Int32Array.from(variable.keys()).filter((node) => linear[variable[node]] > 0);
  const goalCost = Float64Array.from(goal, (node) => linear[variable[node]]);
  const totalCost = goalCost.reduce((sum, cost) => sum + cost, 0) || 1;
  const shift = Float64Array.from(variable, (j) => shiftOf[j]);
  const record = yield* placeRecord(arena, SHOP_LAYOUT, {
    latenessCost: LATENESS_FACTOR * totalCost,
    nodeCount: variable.length,
    variable,
    shift,
    lower: shift.map((own, node) => program.lower[variable[node]] + own),
    dueTail: shift.map((own, node) => -program.upper[variable[node]] - own),
    goalCount: goal.length,
    goal,
    goalCost,
    goalTail: Float64Array.from(variable, (j) => (linear[j] > 0 ? 0 : -Infinity)),
    firstIn: into.first,
    inNode: into.node,
    inLag: into.lag,
    firstOut: from.first,
    outNode: from.node,
    outLag: from.lag,
    inSlot,
    slotIn: into.slotArc,
    slotOut: from.slotArc,
    ...slots,
    ...pairs,
  });
  const isGoal = new Uint8Array(linear.length);
  for (const node of goal) isGoal[variable[node]] = 1;
  const meanLag = pairs.pairLag.reduce((sum, lag) => sum + lag, 0) / pairs.pairCount;
  const typicalCost = (meanLag * totalCost) / (goal.length || 1);
  const part = yield* placePart(whole, claim, withoutLinearCosts(program, isGoal), typicalCost);
  return { ...part, record, variable, shift, arcsInto, meanLag };
}

/**
 * Shifts of the times after which every lag is positive, if there are any. The search tells cycles by
 * that, and a model counts each time from its own lower bound.
 */
function shiftsFor({ lower }: Program, differences: readonly Difference[]): Float64Array {
  const shifts = new Float64Array(lower.length);
  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_SHIFT_PASSES; pass++) {
    hasChanged = false;
    for (const { earlier, later, gap } of differences) {
      if (gap + shifts[later] - shifts[earlier] > 0) continue;
      shifts[later] = shifts[earlier] - gap + LEAST_LAG;
      hasChanged = true;
    }
  }
  return shifts;
}

function orderingOf(orders: Orders): Difference[] {
  return [...orders.values()].flatMap((own) => [...own.values()]);
}

/** A bit that is one of many choices says which stop comes next, and not just which is earlier. */
function withoutArcs(program: Program, differences: readonly Difference[]): Difference[] {
  const { count, start, column } = program.rows;
  const isChoice = new Uint8Array(program.lower.length);
  for (let row = 0; row < count && differences.length > 0; row++) {
    if (start[row + 1] - start[row] <= 2 || !isOneHot(program, row)) continue;
    for (let k = start[row]; k < start[row + 1]; k++) isChoice[column[k]] = 1;
  }
  return differences.filter(({ bit }) => bit === NONE || !isChoice[bit]);
}

/** The times in a topological order, or nothing if the precedences have a cycle. */
function acyclic(
  machines: readonly number[][],
  precedences: readonly Difference[],
): { variable: Int32Array; precedences: readonly Difference[] } | undefined {
  const nodes = new Map<number, { waiting: number; next: number[] }>();
  const nodeAt = (j: number): { waiting: number; next: number[] } =>
    nodes.get(j) ?? (nodes.set(j, { waiting: 0, next: [] }).get(j) as never);
  for (const j of machines.flat()) nodeAt(j);
  for (const { earlier, later } of precedences) {
    nodeAt(earlier).next.push(later);
    nodeAt(later).waiting++;
  }
  const order = [...nodes.keys()].filter((j) => nodeAt(j).waiting === 0);
  for (const j of order)
    for (const next of nodeAt(j).next) if (--nodeAt(next).waiting === 0) order.push(next);
  return order.length === nodes.size
    ? { variable: Int32Array.from(order), precedences }
    : undefined;
}

function claimOf(
  program: Program,
  times: Int32Array,
  precedences: readonly Difference[],
  orders: Orders,
): Claim {
  const { rows } = program;
  const claim = emptyClaim(program);
  const ordering = orderingOf(orders);
  for (const j of times) claim.variables[j] = 1;
  for (const { row, isWholeRow } of [...precedences, ...ordering])
    claim.rows[row] = isWholeRow ? KEPT : IMPLIED;
  const byBit = new Map(ordering.map((one) => [one.bit, one]));
  for (const bit of byBit.keys()) claim.variables[bit] = 1;
  // With a bit for each order, a row says that one of the two holds.
  for (let row = 0; row < rows.count; row++) {
    const k = rows.start[row];
    const [a, b] = [byBit.get(rows.column[k]), byBit.get(rows.column[k + 1])];
    if (rows.start[row + 1] !== k + 2 || !a || !b || orders.get(a.later)?.get(a.earlier) !== b)
      continue;
    const holds = (x: number, y: number): boolean =>
      excessOf(rows, row, rows.weight[k] * x + rows.weight[k + 1] * y) === 0;
    if (holds(a.value, 1 - b.value) && holds(1 - a.value, b.value)) claim.rows[row] = KEPT;
  }
  return claim;
}

function slotsOf(machines: readonly number[][], nodeOf: Int32Array): Slots {
  const slotNode = Int32Array.from(machines.flat(), (j) => nodeOf[j]);
  const [machineBegin, machineEnd] = [slotNode.slice(), slotNode.slice()];
  let begin = 0;
  for (const { length } of machines) {
    machineBegin.fill(begin, begin, begin + length);
    machineEnd.fill(begin + length, begin, begin + length);
    begin += length;
  }
  return { slotCount: slotNode.length, slotNode, machineBegin, machineEnd };
}

/** A pair that has no rows gets the least lag of its first node. */
function pairsOf(
  machines: readonly number[][],
  orders: Orders,
  lagOf: (one: Difference) => number,
): Pairs {
  const [offsets, lags, variables, values]: number[][] = [[], [], [], []];
  for (const members of machines) {
    const begin = offsets.length;
    for (const a of members) {
      const own = members.map((b) => orders.get(a)?.get(b));
      const least = own.reduce((lag, one) => (one ? Math.min(lag, lagOf(one)) : lag), Infinity);
      offsets.push(lags.length - begin);
      for (const one of own) {
        lags.push(one ? lagOf(one) : least);
        variables.push(one?.bit ?? NONE);
        values.push(one?.value ?? 0);
      }
    }
  }
  return {
    pairCount: lags.length,
    pairOffset: Int32Array.from(offsets),
    pairLag: Float64Array.from(lags),
    pairVariable: Int32Array.from(variables),
    pairValue: Float64Array.from(values),
  };
}

/** The arcs by node, with one more for each slot, which the search points at the slot's neighbour. */
function listed(
  fixed: readonly (readonly Arc[])[],
  slotNode: Int32Array,
): { first: Int32Array; node: Int32Array; lag: Float64Array; slotArc: Int32Array } {
  const arcs = fixed.map((own) => [...own]);
  const places = slotNode.map((node) => arcs[node].push({ node: arcs.length, lag: 0 }) - 1);
  const first = new Int32Array(arcs.length + 1);
  for (const [node, { length }] of arcs.entries()) first[node + 1] = first[node] + length;
  return {
    first,
    node: Int32Array.from(arcs.flat(), ({ node }) => node),
    lag: Float64Array.from(arcs.flat(), ({ lag }) => lag),
    slotArc: places.map((place, slot) => first[slotNode[slot]] + place),
  };
}
