import { NONE } from "../../kernel/constants";
import type { Program } from "../../problem/program";
import { type Factors, supportOf, tableOf } from "./factors";
import { withoutLinearCosts } from "./part";
import type { Routes } from "./routing";

const ROUNDING = 1e-9;

/** A tour whose variables say which stop has which position. */
export interface Tour extends Routes {
  /** Whether any stop may have any position, at no cost of its own. */
  readonly isPlain: boolean;
}

/** Positions in a line or a ring, each linked to the next by the same weight in each table. */
interface Chain {
  readonly order: readonly number[];
  readonly isCyclic: boolean;
  readonly weights: readonly number[];
}

/** A permutation is a tour if its flows, or else its distances, form a chain. */
export function asTour(program: Program, { grid, layers, remainder }: Factors): Tour | undefined {
  const { items: size, places, variable, claim } = grid;
  if (size !== places) return undefined;
  const flows = layers.map(({ flow }) => flow);
  const distances = layers.map(({ distance }) => distance);
  const ofItems = chainOf(flows, size);
  const chain = ofItems ?? chainOf(distances, size);
  if (!chain) return undefined;
  const { order, isCyclic, weights } = chain;
  const legs = ofItems ? distances : flows;
  // A line of positions begins and ends at a depot, which is no variable's stop.
  const first = Number(!isCyclic);
  const stopCount = first + size;
  const cells = Int32Array.from(
    tableOf(stopCount, (position, stop) => {
      if (position < first || stop < first) return NONE;
      const [link, own] = [order[position - first], stop - first];
      return variable[ofItems ? link * size + own : own * size + link];
    }),
  );
  const extra = extraCosts(program.objective.linear, cells, stopCount, first);
  const last = (stopCount - 1) * stopCount;
  const cost = tableOf(stopCount, (from, to) => {
    if (from === to) return 0;
    if (from < first) return cells[stopCount + to] === NONE ? Number.NaN : extra[stopCount + to];
    if (to < first) return cells[last + from] === NONE ? Number.NaN : extra[last + from];
    const leg = (from - first) * size + to - first;
    return legs.reduce((sum, table, k) => sum + weights[k] * table[leg], 0);
  });
  const { objective, squares } = withoutLinearCosts(program, claim.variables);
  let isPlain = remainder.couplings.pairs === 0;
  for (let cell = 2 * first * stopCount; cell < cells.length - first * stopCount; cell++) {
    if (cell % stopCount < first) continue;
    if (cells[cell] !== NONE) objective.linear[cells[cell]] = extra[cell];
    isPlain &&= cells[cell] !== NONE && extra[cell] === 0;
  }
  return {
    stopCount,
    leastRoutes: 1,
    mostRoutes: 1,
    cost,
    variable: cells,
    layout: isCyclic ? "ring" : "line",
    resources: [],
    claim,
    restCosts: { objective: { ...remainder, linear: objective.linear }, squares },
    isPlain,
  };
}

/** Each cell's linear cost, less what its stop and its position cost on any tour. */
function extraCosts(
  linear: Float64Array,
  cells: Int32Array,
  stopCount: number,
  first: number,
): Float64Array {
  const costAt = (position: number, stop: number): number =>
    linear[cells[position * stopCount + stop]] ?? 0;
  const stops = Array.from({ length: stopCount - first }, (_, k) => first + k);
  const hasCell = (position: number, stop: number): boolean =>
    cells[position * stopCount + stop] !== NONE;
  const middle = stops.slice(1, -1).find((k) => stops.every((stop) => hasCell(k, stop))) ?? 2;
  const usual = stops.find((stop) => stops.every((k) => hasCell(k, stop))) ?? first;
  return tableOf(stopCount, (position, stop) => {
    const own = costAt(position, stop) - costAt(middle, stop);
    const extra = own - (costAt(position, usual) - costAt(middle, usual));
    return Math.abs(extra) > ROUNDING * Math.abs(costAt(position, stop)) ? extra : 0;
  });
}

function chainOf(tables: readonly Float64Array[], size: number): Chain | undefined {
  const links = supportOf(tables, size);
  if (links.some(({ length }) => length < 1 || length > 2)) return undefined;
  const end = links.findIndex(({ length }) => length === 1);
  const order = [Math.max(end, 0)];
  while (order.length < size) {
    const next = links[order[order.length - 1]].find((link) => link !== order[order.length - 2]);
    if (next === undefined || next === order[0]) return undefined;
    order.push(next);
  }
  const isCyclic = end < 0;
  const weights = tables.map((table) => table[order[0] * size + order[1]]);
  const isEven = order.slice(0, isCyclic ? size : -1).every((link, k) => {
    const cell = link * size + order[(k + 1) % size];
    return weights.every((own, t) => Math.abs(tables[t][cell] - own) <= ROUNDING * Math.abs(own));
  });
  return isEven ? { order, isCyclic, weights } : undefined;
}
