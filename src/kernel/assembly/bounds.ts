// The bounds of an arena's arrays, for the checked build. The shipped build holds none of this: it
// is compiled with --noAssert, which sets ASC_NO_ASSERT.
//
// Each array starts a block, and at least GAP_BYTES that belong to no array follow it. A table near
// the start of the memory gives, for each block, the address at which its array ends. All threads
// see the table, and a copy of the arena includes it.

const BLOCK_BYTES: usize = 4096;
const GAP_BYTES: usize = 4096;
/** The first block is left to the arena's counter. */
const TABLE: usize = BLOCK_BYTES;
const BLOCKS_IN_MEMORY: usize = 1 << 20;

function entryOf(address: usize): usize {
  return TABLE + 4 * (address / BLOCK_BYTES);
}

/** The address of an arena's first array. */
export function firstAddress(): usize {
  return TABLE + 4 * BLOCKS_IN_MEMORY;
}

/** The bytes that an array of `bytes` takes up, with its gap. A request may exceed 32 bits. */
export function roomFor(bytes: f64): f64 {
  return ceil((bytes + <f64>GAP_BYTES) / <f64>BLOCK_BYTES) * <f64>BLOCK_BYTES;
}

export function recordArray(address: usize, bytes: usize): void {
  const end = address + bytes;
  for (let at = address; at <= end; at += BLOCK_BYTES) store<usize>(entryOf(at), end);
}

export function forgetArrays(usedBytes: usize): void {
  memory.fill(TABLE, 0, entryOf(usedBytes) - TABLE);
}

/** Traps unless the bytes lie in one array. The build puts a call before every load and store. */
export function checkAccess(address: usize, offset: usize, bytes: usize): void {
  assert(<u64>address + <u64>offset + <u64>bytes <= <u64>load<usize>(entryOf(address)));
}

/**
 * Returns `index`, or traps unless the `count` elements from there lie in the array that `start` points
 * into. Unlike `checkAccess`, this sees an index that is negative, or that reaches another array.
 */
export function checkedIndex<T>(start: usize, index: i32, count: u32 = 1): i32 {
  const end = <u64>start + (<u64>(<u32>index) + <u64>count) * <u64>sizeof<T>();
  assert(index >= 0 && end <= <u64>load<usize>(entryOf(start)));
  return index;
}
