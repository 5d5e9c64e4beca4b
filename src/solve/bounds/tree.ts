import type { Subtree } from "../../search/bounds/subtree";
import type { TreeOutcome, TreeTask } from "../../search/bounds/tree-search";

/** With more numbers than this in warm starts, subtrees that are nearly closed go first. At twice as many, some start cold. */
const WARM_NUMBERS = 2 ** 19;
/** Even so, one task in this many takes the subtree with the lowest bound, so that the bound keeps rising. */
const LOWEST_EVERY = 4;

/** One method's branch and bound between its tasks, as plain data. */
export interface Tree {
  readonly method: string;
  /** Those that no task has, lowest bound first. */
  open: Subtree[];
  /** The bounds of those that tasks have. */
  readonly lent: number[];
  /** No closed part holds less energy. */
  floor: number;
  /** Whether parts are closed only for a proof, and not for being within the gap limit. */
  isStrict: boolean;
  tasks: number;
  /** What its tasks took, or are allowed while they run. */
  work: number;
}

export function newTree(method: string, root: Subtree, isStrict: boolean): Tree {
  return { method, open: [root], lent: [], floor: Infinity, isStrict, tasks: 0, work: 0 };
}

export function boundOf({ open, lent, floor }: Tree): number {
  return Math.min(floor, open[0]?.bound ?? Infinity, ...lent);
}

export function isClosed({ open, lent }: Tree): boolean {
  return open.length + lent.length === 0;
}

export function hasBranched({ open }: Tree): boolean {
  return open.some(({ depth }) => depth > 0);
}

/** Hands an open subtree to a task that may do this much work. */
export function lend(tree: Tree, work: number): Subtree {
  const takesLowest = tree.tasks++ % LOWEST_EVERY === 0 || warmCountOf(tree.open) <= WARM_NUMBERS;
  const subtree = (takesLowest ? tree.open.shift() : tree.open.pop()) as Subtree;
  tree.lent.push(subtree.bound);
  tree.work += work;
  return subtree;
}

/** Takes back what a task left open. Without `keepsWarmStarts` the tree stays small, and tasks start cold. */
export function takeBack(
  tree: Tree,
  { subtree, cutoff, leastGain, work }: TreeTask,
  outcome: TreeOutcome,
  keepsWarmStarts: boolean,
): void {
  tree.lent.splice(tree.lent.indexOf(subtree.bound), 1);
  tree.work += outcome.work - work;
  tree.floor = Math.min(tree.floor, cutoff, outcome.energy - leastGain);
  const open = [...tree.open, ...outcome.open].sort((a, b) => a.bound - b.bound);
  let room = keepsWarmStarts ? 2 * WARM_NUMBERS : 0;
  // The subtrees with the lowest bounds are the largest, so a cold start counts least there.
  for (let k = open.length - 1; k >= 0; k--) {
    const { warmStart, ties, depth, bound } = open[k];
    if (warmStart && room <= 0) open[k] = { ties, depth, bound, rounds: 0 };
    room -= warmStart?.length ?? 0;
  }
  tree.open = open;
}

function warmCountOf(open: readonly Subtree[]): number {
  return open.reduce((sum, { warmStart }) => sum + (warmStart?.length ?? 0), 0);
}
