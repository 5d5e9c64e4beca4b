import { badValue, messageOf, QuboError } from "../../support/errors";
import { FILE_LIMITS } from "../limits";
import { Allowance, READING_STEPS } from "./allowance";
import { XZ_MAGIC, xzStreams } from "./xz";

/** A file's content (never its path): whole, or as a stream of chunks. */
export type Source =
  | string
  | Uint8Array
  | ArrayBuffer
  | Blob
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array | string>
  | Iterable<Uint8Array | string>;

/** Chunks of bytes with look-ahead. */
export class ByteStream implements AsyncIterable<Uint8Array> {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #ahead: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** The next `count` bytes, or all that are left, without using them up. */
  async peek(count: number): Promise<Uint8Array> {
    const parts = [this.#ahead];
    for (let length = this.#ahead.length; length < count; ) {
      const { done, value } = await this.#chunks.next();
      if (done) break;
      // A source may fill the same buffer again.
      parts.push(value.slice());
      length += value.length;
    }
    this.#ahead = joinBytes(parts);
    return this.#ahead.subarray(0, count);
  }

  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    this.#ahead = this.#ahead.subarray(bytes.length);
    return bytes;
  }

  /** Whether the next bytes are these, written one character to a byte. */
  async startsWith(magic: string): Promise<boolean> {
    return String.fromCharCode(...(await this.peek(magic.length))) === magic;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    yield await this.take(this.#ahead.length);
    for (let next = await this.#chunks.next(); !next.done; next = await this.#chunks.next()) {
      yield next.value;
    }
  }

  /** Lets go of the source, without waiting for one that is stalled. */
  close(): void {
    this.#chunks.return?.().catch(() => {});
  }
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let place = 0;
  for (const part of parts) {
    joined.set(part, place);
    place += part.length;
  }
  return joined;
}

/** Hands the unpacked bytes of `source` to `read`, and releases the source afterwards. */
export async function withBytes<Content>(
  source: Source,
  read: (bytes: ByteStream, allowance: Allowance) => Promise<Content>,
): Promise<Content> {
  const allowance = new Allowance();
  const raw = new ByteStream(counted(chunksOf(source), allowance));
  let unpacked: ByteStream | undefined;
  try {
    unpacked = new ByteStream(limited(await unpack(raw, allowance), allowance));
    return await read(unpacked, allowance);
  } finally {
    unpacked?.close();
    raw.close();
  }
}

async function unpack(raw: ByteStream, allowance: Allowance): Promise<AsyncIterable<Uint8Array>> {
  if (await raw.startsWith("\x1f\x8b")) return gunzipped(raw);
  return (await raw.startsWith(XZ_MAGIC)) ? charged(unxzed(raw), allowance) : raw;
}

async function* chunksOf(source: Source): AsyncGenerator<Uint8Array> {
  if (typeof source === "string") yield new TextEncoder().encode(source);
  else if (source instanceof ArrayBuffer) yield new Uint8Array(source);
  else if (ArrayBuffer.isView(source)) {
    yield new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  } else if (source instanceof Blob) yield* streamChunks(source.stream());
  else if (source instanceof ReadableStream) yield* streamChunks(source);
  else if (Symbol.asyncIterator in Object(source) || Symbol.iterator in Object(source)) {
    for await (const chunk of source) yield* chunksOf(chunk);
  } else {
    throw badValue("INVALID_INPUT", "source", source, "text, bytes, a Blob or a stream of them");
  }
}

/** Not every browser can iterate over a stream. */
async function* streamChunks(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      yield* chunksOf(next.value);
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

async function* gunzipped(packed: ByteStream): AsyncGenerator<Uint8Array> {
  const chunks = packed[Symbol.asyncIterator]();
  let sourceFailed = false;
  const input = new ReadableStream<BufferSource>({
    async pull(controller): Promise<void> {
      const { done, value } = await chunks.next().catch((error: unknown) => {
        sourceFailed = true;
        throw error;
      });
      if (done) controller.close();
      else controller.enqueue(value.slice());
    },
  });
  try {
    yield* streamChunks(input.pipeThrough(new DecompressionStream("gzip")));
  } catch (cause) {
    if (sourceFailed) throw cause;
    throw new QuboError(
      "PARSE_ERROR",
      `The gzip data is cut off or damaged (${messageOf(cause)}); expected a whole gzip file.`,
      { cause },
    );
  }
}

/** The packed file is held whole: the library unpacks one at a time, and must not wait for a source. */
async function* unxzed(packed: ByteStream): AsyncGenerator<Uint8Array> {
  const whole = await packed.take(FILE_LIMITS.jsonBytes + 1);
  if (whole.length > FILE_LIMITS.jsonBytes) throw tooLong("The xz file", FILE_LIMITS.jsonBytes);
  try {
    for (const stream of xzStreams(whole)) yield* streamChunks(stream);
  } catch (cause) {
    throw new QuboError(
      "PARSE_ERROR",
      `The xz data is cut off or damaged (${messageOf(cause)}); expected a whole xz file.`,
      { cause },
    );
  }
}

async function* charged(
  chunks: AsyncIterable<Uint8Array>,
  allowance: Allowance,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    allowance.spendOnReading(chunk.length * READING_STEPS.xzByte);
    yield chunk;
  }
}

async function* counted(
  chunks: AsyncIterable<Uint8Array>,
  allowance: Allowance,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    allowance.fileBytes += chunk.length;
    yield chunk;
  }
}

async function* limited(
  chunks: AsyncIterable<Uint8Array>,
  allowance: Allowance,
): AsyncGenerator<Uint8Array> {
  let total = 0;
  for await (const chunk of chunks) {
    total += chunk.length;
    allowance.spendOnReading(chunk.length * READING_STEPS.byte);
    if (total > FILE_LIMITS.unpackedBytes) {
      throw tooLong("The unpacked file", FILE_LIMITS.unpackedBytes);
    }
    yield chunk;
  }
}

export function tooLong(what: string, limit: number): QuboError {
  return new QuboError("LIMIT_EXCEEDED", `${what} is too long; expected at most ${limit} bytes.`);
}
