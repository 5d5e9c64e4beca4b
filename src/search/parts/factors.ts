import { NONE } from "../../kernel/constants";
import { forEachNeighbour, weightBetween } from "../../problem/couplings";
import type { Program } from "../../problem/program";
import type { Terms } from "../../problem/terms";
import { TermsBuilder } from "../../problem/terms-builder";
import { scatteredIndices } from "../../support/random";
import { inSlices, type Steps } from "../../support/steps";
import type { Grid } from "./grid";

const SAMPLED_CELLS = 16;
/** Of each sampled cell's couplings, about this many are looked at. */
const SAMPLED_COUPLINGS = 32;
const ROUNDING = 1e-9;
/** With more pairs left over than this many for each variable, the factors are of no use. */
const MOST_LEFT_PER_VARIABLE = 2;

/** Two items cost their flow times the distance of their places. Both are square tables. */
export interface Layer {
  readonly flow: Float64Array;
  readonly distance: Float64Array;
}

/** A grid's couplings as a quadratic assignment problem. */
export interface Factors {
  readonly grid: Grid;
  /** A symmetric layer, and an antisymmetric one if it is needed. */
  readonly layers: readonly Layer[];
  /** The couplings that the layers do not explain. */
  readonly remainder: Terms;
}

/** Items i and j at places p and q. */
type Placing = readonly [i: number, j: number, p: number, q: number];

/** Nothing unless nearly all couplings of the grid are flows times distances. */
export function* factorise({ objective }: Program, grid: Grid): Steps<Factors | undefined> {
  const cellOf = new Int32Array(objective.size).fill(NONE);
  for (const [cell, j] of grid.variable.entries()) if (j !== NONE) cellOf[j] = cell;
  const sample = samplePlacings(objective, grid, cellOf);
  const symmetric = layerOf(objective, grid, sample, 1);
  if (!symmetric) return undefined;
  yield;
  const antisymmetric = layerOf(objective, grid, sample, -1);
  const layers = antisymmetric ? [symmetric, antisymmetric] : [symmetric];
  const remainder = yield* remainderOf(objective, grid, layers, cellOf);
  return remainder && { grid, layers, remainder };
}

/** Coupled placings. Those whose items and places have no missing cell are preferred. */
function samplePlacings({ couplings }: Terms, grid: Grid, cellOf: Int32Array): Placing[] {
  const { items, places, variable } = grid;
  const [itemLacks, placeLacks] = [new Uint8Array(items), new Uint8Array(places)];
  variable.forEach((j, cell) => {
    if (j === NONE) itemLacks[Math.floor(cell / places)] = placeLacks[cell % places] = 1;
  });
  const sample = scatteredIndices(SAMPLED_CELLS, variable.length).flatMap((cell) => {
    const [i, p] = [Math.floor(cell / places), cell % places];
    const found: Placing[] = [];
    if (variable[cell] === NONE) return found;
    forEachNeighbour(couplings, variable[cell], (other) => {
      const [j, q] = [Math.floor(cellOf[other] / places), cellOf[other] % places];
      if (cellOf[other] !== NONE && j !== i && q !== p) found.push([i, j, p, q]);
    });
    return scatteredIndices(Math.min(found.length, SAMPLED_COUPLINGS), found.length).map(
      (k) => found[k],
    );
  });
  const complete = sample.filter(
    ([i, j, p, q]) => !(itemLacks[i] || itemLacks[j] || placeLacks[p] || placeLacks[q]),
  );
  return complete.length > 0 ? complete : sample;
}

/** The part of the couplings that is multiplied by `parity` when two items swap places. */
function layerOf(
  { couplings }: Terms,
  { items, places, variable }: Grid,
  sample: readonly Placing[],
  parity: number,
): Layer | undefined {
  const weightOf = (a: number, b: number): number =>
    variable[a] === NONE || variable[b] === NONE
      ? 0
      : weightBetween(couplings, variable[a], variable[b]);
  const partOf = (i: number, j: number, p: number, q: number): number => {
    if (i === j || p === q) return 0;
    const straight = weightOf(i * places + p, j * places + q);
    const part = (straight + parity * weightOf(i * places + q, j * places + p)) / 2;
    return Math.abs(part) > ROUNDING * Math.abs(straight) ? part : 0;
  };
  const ranked = sample
    .map((placing) => ({ placing, part: partOf(...placing) }))
    .filter(({ part }) => part !== 0)
    .sort((a, b) => Math.abs(a.part) - Math.abs(b.part));
  if (ranked.length === 0) return undefined;
  // The median is unlikely to be a term that does not belong.
  const { placing, part } = ranked[ranked.length >> 1];
  const [i, j, p, q] = placing;
  return {
    flow: tableOf(items, (a, b) => partOf(a, b, p, q) / part),
    distance: tableOf(places, (a, b) => partOf(i, j, a, b)),
  };
}

export function tableOf(
  size: number,
  entry: (row: number, column: number) => number,
): Float64Array {
  const table = new Float64Array(size * size);
  for (let row = 0; row < size; row++)
    for (let column = 0; column < size; column++) table[row * size + column] = entry(row, column);
  return table;
}

/** For each row, the columns at which any of the tables is not 0. */
export function supportOf(tables: readonly Float64Array[], size: number): number[][] {
  const all = Array.from({ length: size }, (_, k) => k);
  return all.map((row) => all.filter((k) => tables.some((table) => table[row * size + k] !== 0)));
}

/** Pairs in one row or column of the grid are never both set, so they are left out. */
function* remainderOf(
  { size, couplings }: Terms,
  { items, places, variable }: Grid,
  layers: readonly Layer[],
  cellOf: Int32Array,
): Steps<Terms | undefined> {
  const [first, second] = layers;
  const flows = supportOf(
    layers.map(({ flow }) => flow),
    items,
  );
  const distances = supportOf(
    layers.map(({ distance }) => distance),
    places,
  );
  const itemOf = cellOf.map((cell) => (cell === NONE ? NONE : Math.floor(cell / places)));
  const placeOf = cellOf.map((cell) => (cell === NONE ? NONE : cell % places));
  const builder = new TermsBuilder(size);
  let room = MOST_LEFT_PER_VARIABLE * size;
  const explained = (a: number, b: number): number => {
    const pair = itemOf[a] * items + itemOf[b];
    const leg = placeOf[a] * places + placeOf[b];
    const symmetric = first.flow[pair] * first.distance[leg];
    const antisymmetric = second ? second.flow[pair] * second.distance[leg] : 0;
    const sum = symmetric + antisymmetric;
    return Math.abs(sum) > ROUNDING * Math.abs(symmetric) ? sum : 0;
  };
  const compare = (a: number, b: number, weight: number, expected: number): void => {
    if (Math.abs(weight - expected) <= ROUNDING * Math.abs(weight)) return;
    builder.add(a, b, weight - expected);
    room--;
  };
  const lastCoupled = new Int32Array(size).fill(NONE);
  let a = 0;
  const visit = (b: number, weight: number): void => {
    if (b < a) return;
    lastCoupled[b] = a;
    if (itemOf[a] === NONE && itemOf[b] === NONE) return;
    if (itemOf[a] === NONE || itemOf[b] === NONE) builder.add(a, b, weight);
    else if (itemOf[a] !== itemOf[b] && placeOf[a] !== placeOf[b])
      compare(a, b, weight, explained(a, b));
  };
  const check = (_: number, to: number): void => {
    for (; a < to && room >= 0; a++) {
      forEachNeighbour(couplings, a, visit);
      if (itemOf[a] === NONE) continue;
      for (const item of flows[itemOf[a]]) {
        for (const place of distances[placeOf[a]]) {
          const b = variable[item * places + place];
          if (b > a && lastCoupled[b] !== a) compare(a, b, 0, explained(a, b));
        }
      }
    }
  };
  yield* inSlices(size, check, Math.ceil(2 ** 17 / (1 + couplings.values.length / size)));
  return room >= 0 ? yield* builder.buildInSlices() : undefined;
}
