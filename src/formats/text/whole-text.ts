import { FILE_LIMITS } from "../limits";
import { type Allowance, READING_STEPS } from "./allowance";
import { type ByteStream, joinBytes, type Source, tooLong, withBytes } from "./byte-stream";
import { asUtf8, decode, LEGACY_ENCODING } from "./encoding";
import type { Warnings } from "./warnings";

/** A source's text, however it is packed and encoded. */
export function readText(source: Source): Promise<string> {
  return withBytes(source, async (bytes, allowance) =>
    readWholeText(await asUtf8(bytes), allowance),
  );
}

export async function readWholeText(
  bytes: ByteStream,
  allowance: Allowance,
  warnings?: Warnings,
): Promise<string> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of bytes) {
    length += chunk.length;
    if (length > FILE_LIMITS.jsonBytes) throw tooLong("The file", FILE_LIMITS.jsonBytes);
    allowance.spendOnReading(chunk.length * READING_STEPS.jsonByte);
    chunks.push(chunk.slice());
  }
  return decode(joinBytes(chunks), () => warnings?.add(LEGACY_ENCODING));
}
