import { access, constants, realpath, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { fileError } from "../node/file-chunks";
import { badValue } from "../support/errors";
import { STANDARD_STREAM } from "./input";

/** Finds out before a long run, not after it, that a file cannot or should not be written. */
export async function checkDestinations(
  input: string,
  destinations: Readonly<Record<string, string | undefined>>,
): Promise<void> {
  const placeOf = (file: string): Promise<string> => realpath(file).catch(() => resolve(file));
  const taken = new Set(input === STANDARD_STREAM ? [] : [await placeOf(input)]);
  for (const [flag, file] of Object.entries(destinations)) {
    if (file === undefined || file === STANDARD_STREAM) continue;
    const place = await placeOf(file);
    const existing = await stat(file).catch(() => undefined);
    if (existing?.isDirectory())
      throw badValue("INVALID_OPTION", flag, file, "a file, not a folder");
    if (existing && !existing.isFile()) continue;
    if (taken.has(place)) {
      throw badValue("INVALID_OPTION", flag, file, "a file other than the input and other outputs");
    }
    taken.add(place);
    await access(`${dirname(place)}/`, constants.W_OK).catch((cause: unknown) => {
      throw fileError(file, "written", cause);
    });
  }
}
