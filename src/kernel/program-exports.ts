/** What `advanceTree` and `advanceBacktracking` return. */
export const TreeStatus = { paused: 0, found: 1, exhausted: 2, atRoot: 3 } as const;

/** The functions of assembly/constrained/index.ts. Programs, searches and arrays are addresses. */
export interface ProgramExports {
  indexProgram(program: number): void;
  workOf(search: number): number;
  movesOf(search: number): number;
  valuesOf(search: number): number;
  violationOf(search: number): number;
  bestOf(search: number): number;
  newWeighting(program: number): number;
  beginWeighting(
    search: number,
    seed: number,
    leastGain: number,
    tenure: number,
    sample: number,
  ): void;
  advanceWeighting(search: number, workLimit: number): number;
  newAnnealing(program: number, roles: number): number;
  beginAnnealing(
    search: number,
    seed: number,
    leastGain: number,
    depth: number,
    breadth: number,
    heat: number,
    keepsWeights: boolean,
  ): void;
  advanceAnnealing(
    search: number,
    workLimit: number,
    uphillShare: number,
    agility: number,
    firmness: number,
  ): void;
  newConflictSearch(program: number): number;
  conflictVector(search: number, isStart: boolean): number;
  beginConflictSearch(search: number, seed: number, leastGain: number): void;
  advanceConflictSearch(search: number, workLimit: number): void;
  newPolynomialSearch(program: number, roles: number): number;
  beginPolynomialSearch(search: number, seed: number, leastGain: number, tenure: number): void;
  advancePolynomialSearch(search: number, workLimit: number): void;
  lowerCutoff(tree: number, cutoff: number, gap: number): void;
  isTreeSound(tree: number): number;
  newTree(program: number): number;
  treeVector(tree: number, which: number): number;
  forgetTree(tree: number, seed: number): void;
  beginTree(
    tree: number,
    cutoff: number,
    gap: number,
    isGuided: boolean,
    stopsAtRoot: boolean,
  ): void;
  advanceTree(tree: number, workLimit: number): number;
  treeWork(tree: number): number;
  reportRoot(tree: number): number;
  newBacktracking(program: number): number;
  backtrackingVector(search: number, isGuide: boolean): number;
  beginBacktracking(search: number): void;
  advanceBacktracking(search: number, workLimit: number, cutoff: number): number;
  backtrackingWork(search: number): number;
}
