// The kernel's exports. Each calls the code that was compiled for the given lanes. The kernel has
// no static data, as threads share the memory.
import { Lanes } from "../constants";
import { addChangedRows } from "./bifurcation";
import { DenseWalk } from "./dense-walk";
import { hopMoves } from "./hopping";
import { Address, AnyAddress } from "./memory";
import { addScaledRow, negateRow, sumRows } from "./rows";
import { SparseWalk } from "./sparse-walk";
import { tabuMoves } from "./tabu";
import { Walk } from "./walk";

export { stepOscillators } from "./bifurcation";
export * from "./constrained";
export * from "./expressions";
export * from "./learning";
export * from "./parts";
export * from "./relaxations";
export { packReplicas, setThresholds, sweepReplicas, unpackReplicas } from "./replicas";

export function begin(walk: Walk): void {
  if (walk.lanes === Lanes.narrow) changetype<DenseWalk<i8, i16>>(walk).begin();
  else if (walk.lanes === Lanes.bytes) changetype<DenseWalk<i8, i32>>(walk).begin();
  else if (walk.lanes === Lanes.shorts) changetype<DenseWalk<i16, i32>>(walk).begin();
  else if (walk.lanes === Lanes.integers) changetype<DenseWalk<i32, i32>>(walk).begin();
  else if (walk.lanes === Lanes.doubles) changetype<DenseWalk<f64, f64>>(walk).begin();
  else changetype<SparseWalk>(walk).begin();
}

export function gainOf(walk: Walk, i: i32): f64 {
  if (walk.lanes === Lanes.narrow) return changetype<DenseWalk<i8, i16>>(walk).gainOf(i);
  if (walk.lanes === Lanes.bytes) return changetype<DenseWalk<i8, i32>>(walk).gainOf(i);
  if (walk.lanes === Lanes.shorts) return changetype<DenseWalk<i16, i32>>(walk).gainOf(i);
  if (walk.lanes === Lanes.integers) return changetype<DenseWalk<i32, i32>>(walk).gainOf(i);
  if (walk.lanes === Lanes.doubles) return changetype<DenseWalk<f64, f64>>(walk).gainOf(i);
  return changetype<SparseWalk>(walk).gainOf(i);
}

export function tabu(walk: Walk, moves: i32, patience: i32): i32 {
  if (walk.lanes === Lanes.narrow)
    return tabuMoves(changetype<DenseWalk<i8, i16>>(walk), moves, patience);
  if (walk.lanes === Lanes.bytes)
    return tabuMoves(changetype<DenseWalk<i8, i32>>(walk), moves, patience);
  if (walk.lanes === Lanes.shorts)
    return tabuMoves(changetype<DenseWalk<i16, i32>>(walk), moves, patience);
  if (walk.lanes === Lanes.integers)
    return tabuMoves(changetype<DenseWalk<i32, i32>>(walk), moves, patience);
  if (walk.lanes === Lanes.doubles)
    return tabuMoves(changetype<DenseWalk<f64, f64>>(walk), moves, patience);
  return tabuMoves(changetype<SparseWalk>(walk), moves, patience);
}

export function hop(
  walk: Walk,
  moves: i32,
  tournamentSize: i32,
  uphillShare: f64,
  adaptationRate: f64,
): i32 {
  if (walk.lanes === Lanes.narrow)
    return hopMoves(
      changetype<DenseWalk<i8, i16>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      adaptationRate,
    );
  if (walk.lanes === Lanes.bytes)
    return hopMoves(
      changetype<DenseWalk<i8, i32>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      adaptationRate,
    );
  if (walk.lanes === Lanes.shorts)
    return hopMoves(
      changetype<DenseWalk<i16, i32>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      adaptationRate,
    );
  if (walk.lanes === Lanes.integers)
    return hopMoves(
      changetype<DenseWalk<i32, i32>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      adaptationRate,
    );
  if (walk.lanes === Lanes.doubles)
    return hopMoves(
      changetype<DenseWalk<f64, f64>>(walk),
      moves,
      tournamentSize,
      uphillShare,
      adaptationRate,
    );
  return hopMoves(changetype<SparseWalk>(walk), moves, tournamentSize, uphillShare, adaptationRate);
}

export function sum(
  lanes: Lanes,
  sums: AnyAddress,
  rows: AnyAddress,
  stride: usize,
  list: Address<i32>,
  count: i32,
): void {
  if (lanes === Lanes.bytes) sumRows<i8, i16>(sums, rows, stride, list, count);
  else if (lanes === Lanes.shorts) sumRows<i16, i32>(sums, rows, stride, list, count);
  else if (lanes === Lanes.integers) sumRows<i32, i32>(sums, rows, stride, list, count);
  else sumRows<f64, f64>(sums, rows, stride, list, count);
}

export function addRow(
  lanes: Lanes,
  sums: Address<f32>,
  row: AnyAddress,
  count: usize,
  times: f32,
): void {
  if (lanes === Lanes.bytes) addScaledRow<i8>(sums, row, count, times);
  else if (lanes === Lanes.shorts) addScaledRow<i16>(sums, row, count, times);
  else if (lanes === Lanes.integers) addScaledRow<i32>(sums, row, count, times);
  else addScaledRow<f64>(sums, row, count, times);
}

export function negate(lanes: Lanes, row: AnyAddress, bytes: usize): void {
  if (lanes === Lanes.bytes) negateRow<i8>(row, bytes);
  else if (lanes === Lanes.shorts) negateRow<i16>(row, bytes);
  else if (lanes === Lanes.integers) negateRow<i32>(row, bytes);
  else negateRow<f64>(row, bytes);
}

export function applyChanges(
  lanes: Lanes,
  fields: Address<f32>,
  sums: AnyAddress,
  rows: AnyAddress,
  stride: usize,
  changes: Address<i32>,
  count: i32,
): void {
  if (lanes === Lanes.bytes) addChangedRows<i8, i16>(fields, sums, rows, stride, changes, count);
  else if (lanes === Lanes.shorts)
    addChangedRows<i16, i32>(fields, sums, rows, stride, changes, count);
  else if (lanes === Lanes.integers)
    addChangedRows<i32, i32>(fields, sums, rows, stride, changes, count);
  else addChangedRows<f64, f64>(fields, sums, rows, stride, changes, count);
}
