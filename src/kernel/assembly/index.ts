// The kernel's exports. Each picks the code that was compiled for the lanes in hand.
// Nothing here keeps static data, as threads share the memory.
import { spreadChanges } from "./bifurcation";
import { DenseWalk } from "./dense-walk";
import { hopMoves } from "./hopping";
import { addScaledRow, negateRow, sumRows } from "./rows";
import { SparseWalk } from "./sparse-walk";
import { tabuMoves } from "./tabu";
import { Walk } from "./walk";

export { swing } from "./bifurcation";
export * from "./constrained";
export { packReplicas, setAllowances, sweepReplicas, unpackReplicas } from "./replicas";

// As in kernel/lanes.ts.
const NARROW: i32 = 0;
const BYTES: i32 = 1;
const SHORTS: i32 = 2;
const INTEGERS: i32 = 3;
const DOUBLES: i32 = 4;

export function begin(walk: Walk): void {
  if (walk.lanes === NARROW) changetype<DenseWalk<i8, i16>>(walk).begin();
  else if (walk.lanes === BYTES) changetype<DenseWalk<i8, i32>>(walk).begin();
  else if (walk.lanes === SHORTS) changetype<DenseWalk<i16, i32>>(walk).begin();
  else if (walk.lanes === INTEGERS) changetype<DenseWalk<i32, i32>>(walk).begin();
  else if (walk.lanes === DOUBLES) changetype<DenseWalk<f64, f64>>(walk).begin();
  else changetype<SparseWalk>(walk).begin();
}

export function gainOf(walk: Walk, i: i32): f64 {
  if (walk.lanes === NARROW) return changetype<DenseWalk<i8, i16>>(walk).gainOf(i);
  if (walk.lanes === BYTES) return changetype<DenseWalk<i8, i32>>(walk).gainOf(i);
  if (walk.lanes === SHORTS) return changetype<DenseWalk<i16, i32>>(walk).gainOf(i);
  if (walk.lanes === INTEGERS) return changetype<DenseWalk<i32, i32>>(walk).gainOf(i);
  if (walk.lanes === DOUBLES) return changetype<DenseWalk<f64, f64>>(walk).gainOf(i);
  return changetype<SparseWalk>(walk).gainOf(i);
}

export function tabu(walk: Walk, moves: i32, patience: i32): i32 {
  if (walk.lanes === NARROW)
    return tabuMoves(changetype<DenseWalk<i8, i16>>(walk), moves, patience);
  if (walk.lanes === BYTES) return tabuMoves(changetype<DenseWalk<i8, i32>>(walk), moves, patience);
  if (walk.lanes === SHORTS)
    return tabuMoves(changetype<DenseWalk<i16, i32>>(walk), moves, patience);
  if (walk.lanes === INTEGERS)
    return tabuMoves(changetype<DenseWalk<i32, i32>>(walk), moves, patience);
  if (walk.lanes === DOUBLES)
    return tabuMoves(changetype<DenseWalk<f64, f64>>(walk), moves, patience);
  return tabuMoves(changetype<SparseWalk>(walk), moves, patience);
}

export function hop(
  walk: Walk,
  moves: i32,
  tournamentSize: i32,
  uphillShare: f64,
  agility: f64,
): i32 {
  if (walk.lanes === NARROW)
    return hopMoves(
      changetype<DenseWalk<i8, i16>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      agility,
    );
  if (walk.lanes === BYTES)
    return hopMoves(
      changetype<DenseWalk<i8, i32>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      agility,
    );
  if (walk.lanes === SHORTS)
    return hopMoves(
      changetype<DenseWalk<i16, i32>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      agility,
    );
  if (walk.lanes === INTEGERS)
    return hopMoves(
      changetype<DenseWalk<i32, i32>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      agility,
    );
  if (walk.lanes === DOUBLES)
    return hopMoves(
      changetype<DenseWalk<f64, f64>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      agility,
    );
  return hopMoves(changetype<SparseWalk>(walk), moves, tournamentSize, uphillShare, agility);
}

export function sum(
  lanes: i32,
  sums: usize,
  rows: usize,
  stride: usize,
  list: usize,
  count: i32,
): void {
  if (lanes === BYTES) sumRows<i8, i16>(sums, rows, stride, list, count);
  else if (lanes === SHORTS) sumRows<i16, i32>(sums, rows, stride, list, count);
  else if (lanes === INTEGERS) sumRows<i32, i32>(sums, rows, stride, list, count);
  else sumRows<f64, f64>(sums, rows, stride, list, count);
}

export function addRow(lanes: i32, sums: usize, row: usize, count: usize, times: f32): void {
  if (lanes === BYTES) addScaledRow<i8>(sums, row, count, times);
  else if (lanes === SHORTS) addScaledRow<i16>(sums, row, count, times);
  else if (lanes === INTEGERS) addScaledRow<i32>(sums, row, count, times);
  else addScaledRow<f64>(sums, row, count, times);
}

export function negate(lanes: i32, row: usize, bytes: usize): void {
  if (lanes === BYTES) negateRow<i8>(row, bytes);
  else if (lanes === SHORTS) negateRow<i16>(row, bytes);
  else if (lanes === INTEGERS) negateRow<i32>(row, bytes);
  else negateRow<f64>(row, bytes);
}

export function spread(
  lanes: i32,
  pulls: usize,
  sums: usize,
  rows: usize,
  stride: usize,
  changes: usize,
  count: i32,
): void {
  if (lanes === BYTES) spreadChanges<i8, i16>(pulls, sums, rows, stride, changes, count);
  else if (lanes === SHORTS) spreadChanges<i16, i32>(pulls, sums, rows, stride, changes, count);
  else if (lanes === INTEGERS) spreadChanges<i32, i32>(pulls, sums, rows, stride, changes, count);
  else spreadChanges<f64, f64>(pulls, sums, rows, stride, changes, count);
}
