import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { chmod, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { type Problem, type ReadOptions, readProblem } from "../formats";
import { fileChunks, fileError, pathOf } from "./file-chunks";

/**
 * Reads a problem from a file, plain or packed, as `readProblem` of `icd2s/formats` does.
 *
 * @throws `INVALID_INPUT` if the file cannot be read, with the system's error as `cause`.
 */
export function readProblemFile(path: string | URL, options?: ReadOptions): Promise<Problem> {
  return readProblem(fileChunks(path), { fileName: String(path), ...options });
}

/**
 * Writes text, or chunks of it, so that `path` holds either its old content or all of the new.
 * A name that ends in `.gz` is gzipped.
 *
 * @throws `INVALID_INPUT` if the file cannot be written, with the system's error as `cause`.
 */
export async function writeFileAtomically(
  path: string | URL,
  content: string | Iterable<string>,
): Promise<void> {
  const file = pathOf(path);
  const chunks = typeof content === "string" ? [content] : content;
  const writeTo = (
    place: string,
    options?: { flags: string; mode?: number; flush: boolean },
  ): Promise<void> =>
    /\.gz$/i.test(file)
      ? pipeline(chunks, createGzip(), createWriteStream(place, options))
      : pipeline(chunks, createWriteStream(place, options));
  const existing = await stat(file).catch(() => undefined);
  const target = await realpath(file).catch(() => file);
  const temporary = join(dirname(target), `.icd2s-${randomUUID()}.tmp`);
  try {
    // Renaming would replace a pipe or a device instead of writing to it.
    if (existing && !existing.isFile()) return await writeTo(file);
    await writeTo(temporary, { flags: "wx", mode: existing?.mode, flush: true });
    if (existing) await chmod(temporary, existing.mode);
    await rename(temporary, target);
  } catch (cause) {
    await rm(temporary, { force: true }).catch(() => {});
    throw cause instanceof Error && "syscall" in cause ? fileError(file, "written", cause) : cause;
  }
}
