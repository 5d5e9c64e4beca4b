import { forEachNeighbour } from "../../../problem/couplings";
import type { Terms } from "../../../problem/terms";
import { sharedArray } from "../../../support/shared-array";
import type { Steps } from "../../../support/steps";
import { asGrid, findGroups, type Group } from "./detection";

/** The choice that sets no variable. */
export const NOBODY: number = -1;
/** More table entries than this would fit no cache, and the moves would not pay. */
const MOST_TABLE_ENTRIES = 2 ** 24;

/**
 * A QUBO restricted to states in which each group sets at most one variable. The penalties that
 * this makes idle are left out, and the other weights stand in a table for each pair of groups.
 */
export interface ChoiceModel {
  /** Whether the groups, all of one size, must make different choices. */
  readonly isPermutation: boolean;
  /** Group g's choices are those from `firstChoice[g]` up to `firstChoice[g + 1]`. */
  readonly firstChoice: Uint32Array;
  /** The variable that each choice sets. */
  readonly variables: Int32Array;
  readonly linear: Float64Array;
  /** Group g's links are those from `firstLink[g]` up to `firstLink[g + 1]`. */
  readonly firstLink: Uint32Array;
  readonly linkedGroup: Uint32Array;
  /** Where a link's table begins. It has a row for each choice of the linked group. */
  readonly linkedTable: Uint32Array;
  readonly tables: Float64Array;
}

/** The ways to see a QUBO as groups that each make one choice. Most problems have none. */
export function* findChoiceModels(terms: Terms): Steps<ChoiceModel[]> {
  const rows = yield* findGroups(terms);
  if (rows.length === 0) return [];
  const columns = yield* findGroups(terms, rows);
  const permutations: ChoiceModel[] = [];
  for (const [first, second] of [
    [rows, columns],
    [columns, rows],
  ]) {
    const grid = first.length <= second.length && asGrid(terms.size, first, second);
    const model = grid && (yield* buildModel(terms, withSpareRows(grid), true));
    if (model) permutations.push(model);
  }
  // A tour links each stop to two others, but each city to all.
  const models = permutations
    .sort((a, b) => a.linkedGroup.length - b.linkedGroup.length)
    .slice(0, 1);
  if (models.length > 0 && rows.length === columns.length) return models;
  const free = yield* buildModel(terms, withLoners(terms.size, rows), false);
  return free ? [...models, free] : models;
}

/** Rows that set nothing take up the columns that are left over. */
function withSpareRows(grid: readonly Group[]): Group[] {
  const spare = grid[0].map(() => NOBODY);
  return spare.map((_, row) => grid[row] ?? spare);
}

/** Every variable in a group, and every group free to set none. */
function withLoners(size: number, groups: readonly Group[]): Group[] {
  const isGrouped = new Uint8Array(size);
  for (const group of groups) for (const i of group) isGrouped[i] = 1;
  const all = groups.map((group) => [...group, NOBODY]);
  for (let i = 0; i < size; i++) if (!isGrouped[i]) all.push([i, NOBODY]);
  return all;
}

function* buildModel(
  terms: Terms,
  groups: readonly Group[],
  isPermutation: boolean,
): Steps<ChoiceModel | undefined> {
  const groupOf = new Uint32Array(terms.size);
  const choiceOf = new Uint32Array(terms.size);
  const firstChoice = new Uint32Array(groups.length + 1);
  for (const [g, group] of groups.entries()) {
    firstChoice[g + 1] = firstChoice[g] + group.length;
    for (const [choice, i] of group.entries()) {
      if (i !== NOBODY) [groupOf[i], choiceOf[i]] = [g, choice];
    }
  }
  const store = new TableStore();
  const firstLink = new Uint32Array(groups.length + 1);
  const [linkedGroup, linkedTable]: number[][] = [[], []];
  let visited = 0;
  for (const [g, group] of groups.entries()) {
    const cells = new Map<number, number[]>();
    for (const [choice, i] of group.entries()) {
      if (i === NOBODY) continue;
      forEachNeighbour(terms.couplings, i, (j, weight) => {
        visited++;
        const other = groupOf[j];
        if (other === g || (isPermutation && choiceOf[j] === choice)) return;
        if (!cells.has(other)) cells.set(other, []);
        cells.get(other)?.push(choiceOf[j] * group.length + choice, weight);
      });
    }
    for (const [other, list] of cells) {
      linkedGroup.push(other);
      linkedTable.push(store.place(group.length * groups[other].length, list));
    }
    firstLink[g + 1] = linkedGroup.length;
    if (store.length > MOST_TABLE_ENTRIES) return undefined;
    if (visited < 20_000) continue;
    visited = 0;
    yield;
  }
  const variables = Int32Array.from(groups.flat());
  return {
    isPermutation,
    firstChoice,
    variables,
    linear: Float64Array.from(variables, (i) => (i === NOBODY ? 0 : terms.linear[i])),
    firstLink,
    linkedGroup: Uint32Array.from(linkedGroup),
    linkedTable: Uint32Array.from(linkedTable),
    tables: yield* store.write(),
  };
}

/** Keeps equal tables once: all the edges of a colouring share one, as do all the legs of a tour. */
class TableStore {
  length: number = 0;
  readonly #byHash: Map<number, { start: number; length: number; cells: number[] }> = new Map();
  readonly #tables: { start: number; cells: number[] }[] = [];

  /** Where the table with these (place, weight) pairs will stand. */
  place(length: number, cells: number[]): number {
    const hash = cells.reduce((sum, value, k) => sum + value * (1 + ((k * 0.618034) % 1)), length);
    const known = this.#byHash.get(hash);
    const isSame =
      known?.length === length &&
      known.cells.length === cells.length &&
      known.cells.every((value, k) => value === cells[k]);
    if (isSame) return known.start;
    const table = { start: this.length, length, cells };
    this.#byHash.set(hash, table);
    this.#tables.push(table);
    this.length += length;
    return table.start;
  }

  *write(): Steps<Float64Array> {
    const tables = sharedArray<Float64Array>(Float64Array, this.length);
    for (const [index, { start, cells }] of this.#tables.entries()) {
      for (let k = 0; k < cells.length; k += 2) tables[start + cells[k]] = cells[k + 1];
      if (index % 64 === 63) yield;
    }
    return tables;
  }
}
