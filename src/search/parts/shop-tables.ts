// A shop's machines and arcs, in the arrays that the kernel reads.
import type { ShopFields } from "../../kernel/bindings.generated";
import { NONE } from "../../kernel/constants";
import type { Contents } from "../../kernel/record";
import type { Difference } from "./differences";
import type { Orders } from "./machines";

/** An arc into a node or out of it. */
export interface Arc {
  readonly node: number;
  readonly lag: number;
}

type Slots = Pick<Contents<ShopFields>, `slot${"Count" | "Node"}` | `machine${"Begin" | "End"}`>;
type Pairs = Pick<Contents<ShopFields>, `pair${"Count" | "Offset" | "Lag" | "Variable" | "Value"}`>;

export function slotsOf(machines: readonly number[][], nodeOf: Int32Array): Slots {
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
export function pairsOf(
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
export function listed(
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
