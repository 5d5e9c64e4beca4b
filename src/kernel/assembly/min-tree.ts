import { get, put } from "./memory";
import { broadcastLeast, equalLanes, setBitFrom } from "./vectors";

// A 16-way tree of float keys, stored level by level, so that a node's children fill one cache
// line. Node k has the children 16(k + 1) … 16(k + 1) + 15; nodes 0 … 15 are the top level.
// The leaves start at `firstLeaf`, and unused nodes hold infinity.

const TOP: i32 = -1;

/** The first node of the level that is wide enough for `size` leaves. */
export function firstLeafFor(size: i32): i32 {
  let first = 0;
  for (let width = 16; width < size; width *= 16) first += width;
  return first;
}

function leastChild(tree: usize, node: i32): v128 {
  const at = tree + <usize>(node + 1) * 64;
  return broadcastLeast<f32>(
    f32x4.pmin(
      f32x4.pmin(v128.load(at), v128.load(at, 16)),
      f32x4.pmin(v128.load(at, 32), v128.load(at, 48)),
    ),
  );
}

export function leastKey(tree: usize): f32 {
  return f32x4.extract_lane(leastChild(tree, TOP), 0);
}

/** Sets a leaf, and updates its ancestors as far up as they change. */
export function setLeaf(tree: usize, leaf: i32, key: f32): void {
  let node = leaf;
  let value = key;
  while (true) {
    const old = get<f32>(tree, node);
    put<f32>(tree, node, value);
    if (node < 16) return;
    node = (node >> 4) - 1;
    const parent = get<f32>(tree, node);
    if (value < parent) continue;
    if (old > parent) return;
    value = f32x4.extract_lane(leastChild(tree, node), 0);
    if (value === parent) return;
  }
}

/** A leaf with the least key. `random` breaks ties, four bits a level. */
export function leastLeaf(tree: usize, firstLeaf: i32, random: u32): i32 {
  const least = leastChild(tree, TOP);
  let node = TOP;
  for (let randomBits = random; node < firstLeaf; randomBits = rotl<u32>(randomBits, 4)) {
    const at = tree + <usize>(node + 1) * 64;
    const ties =
      equalLanes<f32>(v128.load(at), least) |
      (equalLanes<f32>(v128.load(at, 16), least) << 4) |
      (equalLanes<f32>(v128.load(at, 32), least) << 8) |
      (equalLanes<f32>(v128.load(at, 48), least) << 12);
    node = 16 * (node + 1) + (setBitFrom(<u64>(ties | (ties << 16)), randomBits >> 28) & 15);
  }
  return node;
}
