import { NONE } from "../../kernel/constants";
import type { Difference } from "./differences";

/** `orders.get(a).get(b)` holds if a goes before b. Then there is one for b before a too. */
export type Orders = ReadonlyMap<number, ReadonlyMap<number, Difference>>;

/** The pairs of times of which either goes first, by one bit or by a bit for each order. */
export function findOrders(differences: readonly Difference[]): Orders {
  const orders = new Map<number, Map<number, Difference>>();
  const uses = new Map<number, number>();
  const literalOf = ({ bit, value }: Difference): number => 2 * bit + value;
  const conditional = differences.filter(
    ({ bit, earlier, later }) => bit !== NONE && earlier !== NONE && later !== NONE,
  );
  for (const one of conditional) uses.set(literalOf(one), 1 + (uses.get(literalOf(one)) ?? 0));
  for (const one of conditional) {
    if (uses.get(literalOf(one)) !== 1) continue;
    orders.set(one.earlier, (orders.get(one.earlier) ?? new Map()).set(one.later, one));
  }
  for (const [a, own] of orders) {
    for (const [b, { bit, value, gap }] of own) {
      const reverse = orders.get(b)?.get(a);
      const isSameCondition = reverse?.bit === bit && reverse.value === value;
      if (!reverse || isSameCondition || gap + reverse.gap < 0) own.delete(b);
    }
  }
  return orders;
}

/**
 * Sets of times that go one after another, which together have every pair. A set may lack some pairs,
 * as presolve removes those whose order it can tell.
 */
export function findMachines(orders: Orders): number[][] {
  const open = new Map([...orders].map(([a, own]) => [a, new Set(own.keys())]));
  const machines: number[][] = [];
  for (const [seed, partners] of open) {
    while (partners.size > 0) {
      const members = new Set([seed]);
      const links = new Map<number, number>();
      const add = (member: number): void => {
        members.add(member);
        for (const other of open.get(member) ?? []) links.set(other, 1 + (links.get(other) ?? 0));
      };
      add(seed);
      for (const other of partners) if (links.get(other) === members.size) add(other);
      for (const [other, count] of links)
        if (!members.has(other) && 2 * count > members.size) add(other);
      for (const a of members) for (const b of members) open.get(a)?.delete(b);
      machines.push([...members]);
    }
  }
  return machines;
}

export function orderingOf(orders: Orders): Difference[] {
  return [...orders.values()].flatMap((own) => [...own.values()]);
}
