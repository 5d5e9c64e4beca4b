import { forEachNeighbour, rowSum, weightBetween } from "../../problem/couplings";
import type { Terms } from "../../problem/terms";
import { scatteredIndices } from "../../support/random";
import type { Steps } from "../../support/steps";
import { descend } from "../descent";

/** Variables of which a penalty allows at most one to be set. */
export type Group = readonly number[];

const SMALLEST_GROUP = 3;
/** A descent leaves up to half of the vertices of a hard colouring without a colour. */
const LEAST_FILLED = 0.4;
const SAMPLED_VARIABLES = 16;
/** A variable may be in several cliques, such as a row and a column. This many are compared. */
const CLIQUES_TRIED = 4;
/** More are tried from variables whose couplings weigh the same in all, as a vertex's colours do. */
const CLIQUES_OF_TWINS_TRIED = 64;
/** A penalty is even across its group, though some of the objective may lie on top of it. */
const UNEVENNESS = 1.25;
/**
 * A penalty outweighs what a second variable would gain. It need only reach these shares, as other
 * penalties add to the diagonal, and few attractive neighbours are set at once.
 */
const SHARE_OF_DIAGONAL = 0.2;
const SHARE_OF_ATTRACTION = 0.2;

/** Groups that good solutions seem to fill. */
export interface Choices {
  readonly groups: readonly Group[];
  /** If a second family crosses them: the rows, each in the order of the columns. */
  readonly grid?: readonly Group[];
  /** The mean number of the grid's other rows that the objective couples a variable to. */
  readonly links?: number;
}

/** Most problems have none. */
export function* findChoices(terms: Terms): Steps<Choices | undefined> {
  const groups = yield* findGroups(terms);
  if (groups.length === 0) return undefined;
  const columns = yield* findGroups(terms, groups);
  // A tour links each stop to two others, but each city to all.
  const [crossing] = [asGrid(terms.size, groups, columns), asGrid(terms.size, columns, groups)]
    .filter((grid): grid is Group[] => grid !== undefined && grid.length <= grid[0].length)
    .map((grid) => ({ grid, links: sampledLinks(terms, grid) }))
    .sort((a, b) => a.links - b.links);
  return { groups, ...crossing };
}

function sampledLinks({ size, couplings }: Terms, grid: readonly Group[]): number {
  const [rowOf, columnOf] = [new Uint32Array(size), new Uint32Array(size)];
  for (const [row, members] of grid.entries())
    for (const [column, i] of members.entries()) [rowOf[i], columnOf[i]] = [row, column];
  const links = new Set<number>();
  const sample = new Set(scatteredIndices(SAMPLED_VARIABLES, size));
  for (const i of sample) {
    forEachNeighbour(couplings, i, (j) => {
      if (columnOf[j] !== columnOf[i] && rowOf[j] !== rowOf[i])
        links.add(i * grid.length + rowOf[j]);
    });
  }
  return links.size / sample.size;
}

/**
 * Disjoint groups that cover at least half of the variables, or none. With `across`, each group
 * takes at most one variable from each of those. A wrong guess costs time, never correctness.
 */
export function* findGroups(terms: Terms, across: readonly Group[] = []): Steps<Group[]> {
  const { size, couplings } = terms;
  const rowOf = Int32Array.from({ length: across.length > 0 ? size : 0 }, (_, i) => -1 - i);
  for (const [row, members] of across.entries()) for (const i of members) rowOf[i] = row;
  const isTaken = new Uint8Array(size);
  const mayJoin = (i: number, j: number): boolean =>
    !isTaken[j] && (across.length === 0 || rowOf[i] !== rowOf[j]);

  const sampledSizes = Array.from(
    scatteredIndices(SAMPLED_VARIABLES, size),
    (i) => largestClique(terms, i, mayJoin).length,
  ).filter((length) => length >= SMALLEST_GROUP);
  if (sampledSizes.length < SAMPLED_VARIABLES / 3) return [];
  const usual = Math.max(...sampledSizes);
  if (across.length === 0 && !(yield* fillsGroups(terms, usual))) return [];

  const groups: Group[] = [];
  const pauseEvery = couplings.kind === "dense" ? 8 : 256;
  let covered = 0;
  for (let i = 0; i < size; i++) {
    if (i % pauseEvery === 0) yield;
    const clique = isTaken[i] ? [] : largestClique(terms, i, mayJoin, usual);
    if (clique.length < SMALLEST_GROUP) continue;
    for (const j of clique) isTaken[j] = 1;
    groups.push(clique.sort((a, b) => a - b));
    covered += clique.length;
  }
  return 2 * covered >= size ? groups : [];
}

/**
 * Whether a quick solution sets enough variables to give many groups of `groupSize` one. A problem
 * of independent sets is full of cliques too, but leaves nearly all of them empty.
 */
function* fillsGroups(terms: Terms, groupSize: number): Steps<boolean> {
  // From all ones, as variables that pay only in pairs would never be set from all zeros.
  const solution = new Uint8Array(terms.size).fill(1);
  yield* descend(terms, solution);
  const ones = solution.reduce((sum, bit) => sum + bit, 0);
  return ones * groupSize >= LEAST_FILLED * terms.size;
}

interface Rival {
  readonly variable: number;
  readonly weight: number;
}

/** A clique of twins that has the `usual` size ends the search. */
function largestClique(
  terms: Terms,
  i: number,
  mayJoin: (i: number, j: number) => boolean,
  usual: number = Infinity,
): number[] {
  let rivals = rivalsOf(terms, i).filter(({ variable }) => mayJoin(i, variable));
  const { rowMagnitudes } = terms.couplings;
  const isTwin = (j: number): boolean => rowMagnitudes[j] === rowMagnitudes[i];
  const meritOf = (clique: number[]): number => clique.length + Number(clique.every(isTwin)) / 2;
  let largest = [i];
  for (let tries = 0; rivals.length >= largest.length && meritOf(largest) <= usual; tries++) {
    const isUsual = tries < CLIQUES_TRIED;
    // Groups are usually numbered in a run, so the nearest rival gets the first try.
    const seed = isUsual
      ? rivals.reduce((a, b) => (tries > 0 && b.weight > a.weight ? b : a))
      : rivals.find(({ variable }) => isTwin(variable));
    if (!seed || tries >= CLIQUES_OF_TWINS_TRIED) break;
    const isEven = (weight: number): boolean =>
      weight * UNEVENNESS >= seed.weight && weight <= seed.weight * UNEVENNESS;
    const clique = [i, seed.variable];
    for (const { variable: j, weight } of rivals) {
      const fits = (k: number): boolean =>
        k === i || (mayJoin(k, j) && isEven(weightBetween(terms.couplings, k, j)));
      if (isEven(weight) && clique.every(fits)) clique.push(j);
    }
    if (meritOf(clique) > meritOf(largest)) largest = clique;
    const members = new Set(clique);
    rivals = rivals.filter(({ variable }) => !members.has(variable));
  }
  return largest;
}

/** The neighbours whose weight is large enough to be a penalty, nearest first. */
function rivalsOf({ linear, couplings }: Terms, i: number): Rival[] {
  const scale = Math.abs(couplings.scale);
  const sum = rowSum(couplings, i);
  const attraction = (scale * couplings.rowMagnitudes[i] - sum) / 2;
  const least = SHARE_OF_DIAGONAL * Math.max(0, -linear[i]) + SHARE_OF_ATTRACTION * attraction;
  // A penalty keeps most variables unset. A cut has triangles too, but favours neither value.
  if (linear[i] + sum / 2 <= 1e-9 * least || least > scale * couplings.largest) return [];
  const rivals: Rival[] = [];
  forEachNeighbour(couplings, i, (variable, weight) => {
    if (weight > 0 && weight >= least) rivals.push({ variable, weight });
  });
  return rivals.sort((a, b) => Math.abs(a.variable - i) - Math.abs(b.variable - i));
}

/** `rows`, each put in the order of `columns`, if every row meets every column exactly once. */
function asGrid(
  size: number,
  rows: readonly Group[],
  columns: readonly Group[],
): Group[] | undefined {
  const isFull =
    rows.length * columns.length === size &&
    rows.every((row) => row.length === columns.length) &&
    columns.every((column) => column.length === rows.length);
  if (!isFull) return undefined;
  const columnOf = new Uint32Array(size);
  for (const [column, members] of columns.entries()) for (const i of members) columnOf[i] = column;
  return rows.map((row) => row.toSorted((a, b) => columnOf[a] - columnOf[b]));
}
