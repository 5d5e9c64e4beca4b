// The exports for programs. A search is made once for a thread, and its address is its handle.
import { TreeStatus } from "../../constants";
import { Annealing } from "./annealing";
import { Backtracking } from "./backtracking";
import { BranchAndBound } from "./branch-and-bound";
import { RowRoles } from "./compound-move";
import { LocalSearch } from "./local-search";
import { Search } from "./numbers";
import { LinkedBlocks, PriceSearch } from "./price-search";
import { Program } from "./program";
import { Reals } from "./vector";
import { Weighting } from "./weighting";

export function indexProgram(program: Program): void {
  program.reserveIndex(program.columnCount, program.rowCount, program.entryCount);
  program.index();
  program.indexProducts();
}

export function workOf(search: Search): f64 {
  return search.work;
}

export function movesOf(search: Search): f64 {
  return search.moves;
}

export function valuesOf(search: LocalSearch): Reals {
  return search.value;
}

export function bestOf(search: LocalSearch): Reals {
  return search.best;
}

export function newWeighting(program: Program): Weighting {
  return Weighting.create(program);
}

export function beginWeighting(
  search: Weighting,
  seed: f64,
  leastGain: f64,
  tenure: i32,
  sample: i32,
): void {
  search.restart(seed);
  search.begin(leastGain, tenure, sample);
}

export function advanceWeighting(search: Weighting, workLimit: f64): bool {
  return search.advance(workLimit);
}

export function newAnnealing(program: Program, roles: RowRoles): Annealing {
  return Annealing.create(program, roles);
}

export function beginAnnealing(
  search: Annealing,
  seed: f64,
  leastGain: f64,
  depth: i32,
  breadth: i32,
  firstTemperature: f64,
  keepsWeights: bool,
  holdsBottleneck: bool,
): void {
  search.restart(seed);
  search.begin(leastGain, depth, breadth, firstTemperature, keepsWeights, holdsBottleneck);
}

export function advanceAnnealing(
  search: Annealing,
  workLimit: f64,
  uphillShare: f64,
  adaptationRate: f64,
  penaltyScale: f64,
): void {
  search.advance(workLimit, uphillShare, adaptationRate, penaltyScale);
}

export function lowerCutoff(tree: BranchAndBound, cutoff: f64, gap: f64): void {
  tree.lowerCutoff(cutoff, gap);
}

export function isTreeSound(tree: BranchAndBound): bool {
  return tree.isSound;
}

export function newTree(program: Program): BranchAndBound {
  return BranchAndBound.create(program);
}

export function treeLower(tree: BranchAndBound): Reals {
  return tree.restriction.domain.lower;
}

export function treeUpper(tree: BranchAndBound): Reals {
  return tree.restriction.domain.upper;
}

export function treeGuide(tree: BranchAndBound): Reals {
  return tree.guide;
}

export function treePoint(tree: BranchAndBound): Reals {
  return tree.best;
}

export function resetTree(tree: BranchAndBound, seed: f64): void {
  tree.reset(seed);
}

export function beginTree(
  tree: BranchAndBound,
  cutoff: f64,
  gap: f64,
  isGuided: bool,
  stopsAtRoot: bool,
): void {
  tree.begin(cutoff, gap, isGuided, stopsAtRoot);
}

export function advanceTree(tree: BranchAndBound, workLimit: f64): TreeStatus {
  return tree.advance(workLimit);
}

export function treeOpenBound(tree: BranchAndBound): f64 {
  return tree.openBound;
}

export function treeWork(tree: BranchAndBound): f64 {
  return tree.totalWork;
}

export function reportRoot(tree: BranchAndBound): f64 {
  return tree.reportRoot();
}

export function newBacktracking(program: Program): Backtracking {
  return Backtracking.create(program);
}

export function backtrackingGuide(search: Backtracking): Reals {
  return search.guide;
}

export function backtrackingPoint(search: Backtracking): Reals {
  return search.domain.lower;
}

export function beginBacktracking(search: Backtracking): void {
  search.begin();
}

export function advanceBacktracking(search: Backtracking, workLimit: f64, cutoff: f64): TreeStatus {
  return search.advance(workLimit, cutoff);
}

export function backtrackingWork(search: Backtracking): f64 {
  return search.work + search.domain.work;
}

export function violationOf(search: LocalSearch): f64 {
  return search.bestViolation;
}

export function newPriceSearch(linked: LinkedBlocks): PriceSearch {
  return PriceSearch.create(linked);
}

export function beginPriceSearch(search: PriceSearch, seed: f64): void {
  search.restart(seed);
  search.begin();
}

export function advancePriceSearch(
  search: PriceSearch,
  workLimit: f64,
  stiffness: f64,
  rate: f64,
  beamWidth: i32,
): void {
  while (search.work < workLimit) search.sweep(stiffness, rate, beamWidth);
}
