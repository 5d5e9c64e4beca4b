declare const ELEMENTS: unique symbol;
declare const CLASSES: unique symbol;

/** The address in an arena of an array of this type. */
export type Address<Values> = number & { readonly [ELEMENTS]: Values };

/**
 * The address of an object of the kernel. `Classes` are its class and base classes, so a handle can
 * be passed only for one of those.
 */
export type Handle<Classes extends string> = number & { readonly [CLASSES]: Record<Classes, true> };

/** Stands for an array that is absent. */
export const NO_ADDRESS: Address<never> = 0 as Address<never>;

interface TypedArray {
  readonly byteOffset: number;
  readonly BYTES_PER_ELEMENT: number;
}

/** The address of `array`, which must lie in an arena, from element `index` on. */
export function addressOf<Values extends TypedArray>(
  array: Values,
  index: number = 0,
): Address<Values> {
  return (array.byteOffset + index * array.BYTES_PER_ELEMENT) as Address<Values>;
}
