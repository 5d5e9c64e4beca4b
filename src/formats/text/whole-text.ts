import { FILE_LIMITS } from "../limits";
import { type Allowance, READING_STEPS } from "./allowance";
import { type ByteStream, joinBytes, type Source, tooLong, withBytes } from "./byte-stream";
import { asUtf8, decode, LEGACY_ENCODING } from "./encoding";
import type { Warnings } from "./warnings";

const BQM_START = /^\s*\{\s*"type":\s*"BinaryQuadraticModel"/;
/** The bytes that start an array, an object or a string. */
const OPENERS = new TextEncoder().encode('[{"');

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
  const isBqm = BQM_START.test(String.fromCharCode(...(await bytes.peek(100))));
  let length = 0;
  for await (const chunk of bytes) {
    length += chunk.length;
    if (length > FILE_LIMITS.jsonBytes) throw tooLong("The file", FILE_LIMITS.jsonBytes);
    const isFlat = isBqm && !OPENERS.some((opener) => chunk.includes(opener));
    allowance.spendOnReading(chunk.length * READING_STEPS[isFlat ? "flatJsonByte" : "jsonByte"]);
    chunks.push(chunk.slice());
  }
  return decode(joinBytes(chunks), () => warnings?.add(LEGACY_ENCODING));
}
