// One access of each kind, for bounds.test.ts to make inside and outside an array.
import { List, record, Vector, vector } from "../../../src/kernel/assembly/constrained/vector";
import { get, put } from "../../../src/kernel/assembly/memory";

export function newVector(length: i32): usize {
  return changetype<usize>(vector<f64>(length));
}

export function readVector(array: usize, index: i32): f64 {
  return changetype<Vector<f64>>(array)[index];
}

export function writeVector(array: usize, index: i32): void {
  changetype<Vector<f64>>(array)[index] = 1;
}

export function readTail(array: usize, from: i32, index: i32): f64 {
  return changetype<Vector<f64>>(array).from(from)[index];
}

export function readElement(array: usize, index: i32): f64 {
  return get<f64>(array, index);
}

export function writeElement(array: usize, index: i32): void {
  put<f64>(array, index, 1);
}

function listOf(length: i32): List<i32> {
  const list = record<List<i32>>();
  for (let k = 0; k < length; k++) list.push(k);
  return list;
}

export function readList(length: i32, index: i32): i32 {
  return listOf(length)[index];
}

export function writeList(length: i32, index: i32): void {
  listOf(length)[index] = 1;
}

export function popList(length: i32): i32 {
  return listOf(length).pop();
}

export function readField(list: usize): i32 {
  return changetype<List<i32>>(list).capacity;
}

export function loadByte(at: usize): u8 {
  return load<u8>(at);
}

export function storeDouble(at: usize): void {
  store<f64>(at, 1);
}

export function loadSecondVector(at: usize): bool {
  return v128.any_true(v128.load(at, 16));
}

export function storeVector(at: usize): void {
  v128.store(at, i32x4.splat(1));
}

export function loadWidened(at: usize): bool {
  return v128.any_true(v128.load16x4_s(at));
}

export function loadSplat(at: usize): bool {
  return v128.any_true(v128.load32_splat(at));
}

export function storeLane(at: usize): void {
  v128.store64_lane(at, i32x4.splat(1), 1);
}
