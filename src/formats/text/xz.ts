import * as library from "xz-decompress";

/** The package is CommonJS, and loaders differ in where they put its exports. */
const { XzReadableStream } = (Reflect.get(library, "default") ?? library) as typeof library;

export const XZ_MAGIC: string = "\xfd7zXZ\0";
const FOOTER_MAGIC = "YZ";

/** The unpacked content of each stream in an xz file. The library would stop after the first. */
export function* xzStreams(packed: Uint8Array): Generator<ReadableStream<Uint8Array>> {
  const has = (magic: string, place: number): boolean =>
    [...magic].every((c, k) => packed[place + k] === c.charCodeAt(0));
  /** Streams end on a multiple of four bytes, and may be padded with zeros. */
  const endsStream = (place: number): boolean => {
    let end = place;
    while (has("\0\0\0\0", end - 4)) end -= 4;
    return has(FOOTER_MAGIC, end - 2);
  };
  if (!endsStream(packed.length)) throw new Error("it has no footer");
  for (let from = 0, to = 4; to <= packed.length; to += 4) {
    if (to < packed.length && !(packed[to] === 0xfd && has(XZ_MAGIC, to) && endsStream(to)))
      continue;
    yield new XzReadableStream(new Blob([packed.slice(from, to)]).stream());
    from = to;
  }
}
