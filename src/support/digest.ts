/**
 * A 64-bit hash. It tells accidents apart, and is no defence against forgery.
 * Stored checkpoints hold its digests, so it may never change.
 */
export class Digest {
  #low: number = 0x243f6a88;
  #high: number = 0x13198a2e;
  readonly #view: DataView = new DataView(new ArrayBuffer(8));

  addWord(word: number): void {
    const low = Math.imul(this.#low ^ word, 0x9e3779b1);
    const high = Math.imul(this.#high + word, 0x85ebca6b);
    this.#low = (low << 15) | (low >>> 17);
    this.#high = ((high << 13) | (high >>> 19)) ^ this.#low;
  }

  addNumber(value: number): void {
    this.#view.setFloat64(0, value + 0);
    this.addWord(this.#view.getInt32(0));
    this.addWord(this.#view.getInt32(4));
  }

  get hex(): string {
    return [this.#high, this.#low]
      .map((word) => (word >>> 0).toString(16).padStart(8, "0"))
      .join("");
  }
}

export function digestOfText(text: string): string {
  const digest = new Digest();
  for (let k = 0; k < text.length; k++) digest.addWord(text.charCodeAt(k));
  return digest.hex;
}
