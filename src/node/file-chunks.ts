import { createReadStream } from "node:fs";
import { fileURLToPath } from "node:url";
import { badValue, messageOf, QuboError } from "../support/errors";

const CHUNK_BYTES = 1 << 18;

export async function* fileChunks(path: string | URL): AsyncGenerator<Uint8Array> {
  const file = pathOf(path);
  try {
    yield* createReadStream(file, { highWaterMark: CHUNK_BYTES });
  } catch (cause) {
    throw fileError(file, "read", cause);
  }
}

export function pathOf(path: string | URL): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (typeof path === "string") return path;
  throw badValue("INVALID_INPUT", "path", path, "a string or a file URL");
}

export function fileError(path: string, action: "read" | "written", cause: unknown): QuboError {
  const reason = /^\w+: ([^,]+)/.exec(messageOf(cause))?.[1] ?? messageOf(cause);
  return new QuboError(
    "INVALID_INPUT",
    `${JSON.stringify(path)} cannot be ${action} (${reason}); expected a file that can.`,
    { cause },
  );
}
