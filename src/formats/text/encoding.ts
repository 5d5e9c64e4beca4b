import { QuboError } from "../../support/errors";
import { ByteStream } from "./byte-stream";

const ARCHIVES: Readonly<Record<string, string>> = {
  "PK\x03\x04": "a zip archive, such as .npz or .xlsx",
  BZh9: "packed with bzip2",
  "\x28\xb5\x2f\xfd": "packed with zstd",
};

/** The same text in UTF-8, without a byte-order mark. */
export async function asUtf8(bytes: ByteStream): Promise<ByteStream> {
  for (const [magic, kind] of Object.entries(ARCHIVES)) {
    if (await bytes.startsWith(magic)) throw notText(`The file is ${kind}`);
  }
  const encoding = utf16Kind(await bytes.peek(4));
  const text = encoding ? new ByteStream(transcoded(bytes, encoding)) : bytes;
  while (await text.startsWith("\xef\xbb\xbf")) await text.take(3);
  if ((await text.peek(512)).includes(0)) throw notText("The file is binary or in UTF-32");
  return text;
}

function notText(finding: string): QuboError {
  return new QuboError(
    "PARSE_ERROR",
    `${finding}; expected text in UTF-8 or UTF-16, or a .npy array, plain or packed with gzip or xz.`,
  );
}

/** Without a mark, UTF-16 still shows in the zero half of each Latin character. */
function utf16Kind([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

async function* transcoded(bytes: ByteStream, encoding: string): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const chunk of bytes) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

const UTF8 = new TextDecoder("utf-8", { fatal: true });

export const LEGACY_ENCODING = "The text is not UTF-8, so it was read as Windows-1252.";

/** Falls back on a code page, as replacement characters would merge different names. */
export function decode(bytes: Uint8Array, onLegacyEncoding?: () => void): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    onLegacyEncoding?.();
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
