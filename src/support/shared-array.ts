/** Smaller arrays are cheaper to copy to a worker than to share with it. */
const SHARE_FROM_BYTES = 1 << 18;

export interface ArrayType<Values> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike): Values;
}

/** A zeroed array that, if it is large, workers can read without a copy. */
export function sharedArray<Values>(Type: ArrayType<Values>, length: number): Values {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  const share = bytes >= SHARE_FROM_BYTES && typeof SharedArrayBuffer !== "undefined";
  return new Type(share ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
}
