/**
 * Zeroed arrays for passing work, cut from one buffer that is used again and again. New memory is
 * dear: Chromium hands freed pages back to the system, and pays to fault each of them in anew.
 * An array that does not fit is an ordinary one.
 */
export class Scratch {
  /** Has no room, so its arrays last as long as they are needed. */
  static readonly NONE: Scratch = new Scratch(0);

  /** The bytes in use. Setting an earlier value gives up the arrays made since. */
  used: number = 0;
  readonly #buffer: ArrayBuffer;
  readonly #bytes: Uint8Array;
  /** Beyond this the buffer is still zero, and clearing it would fault in all its pages at once. */
  #mostUsed: number = 0;

  constructor(bytes: number) {
    this.#buffer = new ArrayBuffer(bytes);
    this.#bytes = new Uint8Array(this.#buffer);
  }

  uint8(length: number): Uint8Array {
    const at = this.#claim(length);
    return at < 0 ? new Uint8Array(length) : new Uint8Array(this.#buffer, at, length);
  }

  uint32(length: number): Uint32Array {
    const at = this.#claim(4 * length);
    return at < 0 ? new Uint32Array(length) : new Uint32Array(this.#buffer, at, length);
  }

  float64(length: number): Float64Array {
    const at = this.#claim(8 * length);
    return at < 0 ? new Float64Array(length) : new Float64Array(this.#buffer, at, length);
  }

  /** Where the zeroed bytes begin, or −1 if there is no room for them. */
  #claim(bytes: number): number {
    const at = this.used;
    const end = at + 8 * Math.ceil(bytes / 8);
    if (end >= this.#buffer.byteLength) return -1;
    if (at < this.#mostUsed) this.#bytes.fill(0, at, Math.min(end, this.#mostUsed));
    this.used = end;
    this.#mostUsed = Math.max(this.#mostUsed, end);
    return at;
  }
}
