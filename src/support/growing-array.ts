import { type ArrayType, sharedArray } from "./shared-array";

/** A typed array that is only added to. */
export class GrowingArray<Values extends Int32Array | Float64Array> {
  length: number = 0;
  readonly #Type: ArrayType<Values>;
  #values: Values;

  constructor(Type: ArrayType<Values>) {
    this.#Type = Type;
    this.#values = new Type(new ArrayBuffer(64));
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

  /** The values so far, with no room to spare, in memory that workers can read. */
  shared(): Values {
    const copy = sharedArray<Values>(this.#Type, this.length);
    copy.set(this.view());
    return copy;
  }
}
