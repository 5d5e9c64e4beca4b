import { checkedIndex } from "./bounds";

/** The address of an array of `T`. TypeScript must pass one of that type. */
export type Address<_T> = usize;
/** The address of an array whose type of element is chosen at run time. */
export type AnyAddress = usize;

/** Element `index` of the array of `T` that starts at `array`. */
export function get<T>(array: usize, index: i32): T {
  return load<T>(
    array + <usize>(ASC_NO_ASSERT ? index : checkedIndex<T>(array, index)) * sizeof<T>(),
  );
}

export function put<T>(array: usize, index: i32, value: T): void {
  store<T>(
    array + <usize>(ASC_NO_ASSERT ? index : checkedIndex<T>(array, index)) * sizeof<T>(),
    value,
  );
}

/** On shared memory, `memory.copy` makes a slow call into the runtime. */
export function copyVectors(to: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(to + at, v128.load(from + at));
}
