import { forEachNeighbour } from "../../../problem/couplings";
import type { Terms } from "../../../problem/terms";
import { sharedArray } from "../../../support/shared-array";
import type { Steps } from "../../../support/steps";
import type { Choices, Group } from "./detection";

/** The choice that sets no variable. */
export const NOBODY: number = -1;
/** More table entries than this would fit no cache, and the moves would not pay. */
const MOST_TABLE_ENTRIES = 2 ** 24;

/**
 * A QUBO restricted to states in which each group sets at most one variable. The penalties that
 * are then always 0 are left out, and the other weights stand in a table for each pair of groups.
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

/** The ways to see a QUBO's groups as choices. */
export function* choiceModelsOf(terms: Terms, { groups, grid }: Choices): Steps<ChoiceModel[]> {
  const permutation = grid && (yield* buildModel(terms, withSpareRows(grid), true));
  const models = permutation ? [permutation] : [];
  if (permutation && grid.length === grid[0].length) return models;
  const free = yield* buildModel(terms, withLoners(terms.size, groups), false);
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
  const widest = groups.reduce((most, { length }) => Math.max(most, length), 0);
  if (firstChoice[groups.length] * widest > MOST_TABLE_ENTRIES) return undefined;
  // One group's tables, for all the others in turn.
  const cells = new Float64Array(firstChoice[groups.length] * widest);
  const linkedFrom = new Int32Array(groups.length).fill(NOBODY);
  let visited = 0;
  const link = (g: number): void => {
    const { length } = groups[g];
    let choice = 0;
    const enter = (j: number, weight: number): void => {
      const other = groupOf[j];
      if (other === g || (isPermutation && choiceOf[j] === choice)) return;
      if (linkedFrom[other] !== g) linkedGroup.push(other);
      linkedFrom[other] = g;
      cells[(firstChoice[other] + choiceOf[j]) * length + choice] = weight;
    };
    for (; choice < length; choice++)
      if (groups[g][choice] !== NOBODY) forEachNeighbour(terms.couplings, groups[g][choice], enter);
    for (const other of linkedGroup.slice(linkedTable.length)) {
      const table = cells.subarray(firstChoice[other] * length, firstChoice[other + 1] * length);
      linkedTable.push(store.place(table));
      visited += 50 + table.length;
      table.fill(0);
    }
  };
  for (let g = 0; g < groups.length; g++) {
    link(g);
    firstLink[g + 1] = linkedGroup.length;
    if (store.length > MOST_TABLE_ENTRIES) return undefined;
    if (visited < 50_000) continue;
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
    tables: store.write(),
  };
}

/** Keeps equal tables once: all the edges of a colouring share one, as do all the legs of a tour. */
class TableStore {
  readonly #starts: Map<number, number> = new Map();
  #entries: Float64Array = new Float64Array(0);
  length: number = 0;

  /** Where the table will stand. */
  place(table: Float64Array): number {
    let hash = table.length;
    for (let k = 0; k < table.length; k++)
      hash += table[k] * (1 + (Math.imul(k, 0x9e3779b1) >>> 16));
    const known = this.#starts.get(hash) ?? -1;
    if (known >= 0 && table.every((value, k) => value === this.#entries[known + k])) return known;
    const start = this.length;
    this.length += table.length;
    if (this.length > this.#entries.length) {
      const entries = new Float64Array(2 * this.length);
      entries.set(this.#entries);
      this.#entries = entries;
    }
    this.#entries.set(table, start);
    this.#starts.set(hash, start);
    return start;
  }

  write(): Float64Array {
    const tables = sharedArray<Float64Array>(Float64Array, this.length);
    tables.set(this.#entries.subarray(0, this.length));
    return tables;
  }
}
