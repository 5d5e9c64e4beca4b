const CHUNK_LENGTH = 1 << 16;

/** A file's text, made on demand. Iterate over it for chunks, if it may not fit one string. */
export interface WrittenFile extends Iterable<string> {
  /** What the format could not hold as it was, in sentences for the user. */
  readonly warnings: readonly string[];
  /** The whole text. */
  text(): string;
}

export function writtenFile(
  pieces: () => Iterable<string>,
  warnings: readonly string[] = [],
): WrittenFile {
  function* chunks(): Generator<string> {
    let chunk = "";
    for (const piece of pieces()) {
      chunk += piece;
      if (chunk.length < CHUNK_LENGTH) continue;
      yield chunk;
      chunk = "";
    }
    if (chunk !== "") yield chunk;
  }
  return { warnings, text: () => [...chunks()].join(""), [Symbol.iterator]: chunks };
}
