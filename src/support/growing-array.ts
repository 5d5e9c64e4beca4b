import { type ArrayType, sharedArray } from "./shared-array";

/** A typed array that is only added to. */
export class GrowingArray<Values extends Int32Array | Float64Array> {
  length: number = 0;
  readonly #Type: ArrayType<Values>;
  #values: Values;

  /** A large first `capacity` is in memory that workers can read. */
  constructor(Type: ArrayType<Values>, capacity: number = 0) {
    this.#Type = Type;
    this.#values = sharedArray<Values>(Type, Math.max(8, capacity));
  }

  push(value: number): void {
    if (this.length === this.#values.length) {
      const grown = new this.#Type(new ArrayBuffer(2 * this.#values.byteLength));
      grown.set(this.#values);
      this.#values = grown;
    }
    this.#values[this.length++] = value;
  }

  /** The values so far, without a copy. */
  view(): Values {
    return this.#values.subarray(0, this.length) as Values;
  }
}
