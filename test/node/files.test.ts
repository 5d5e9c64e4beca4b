import {
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, beforeEach, expect, it } from "vitest";
import { readProblemFile, writeFileAtomically } from "../../src/node/files";

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "icd2s-files-"));
});
afterEach(() => rmSync(folder, { recursive: true }));

it("writes and reads a gzipped file", async () => {
  const file = join(folder, "q.csv.gz");
  await writeFileAtomically(file, ["-1,2\n", "0,-2\n"]);
  expect(readFileSync(file)[0]).toBe(0x1f);
  expect((await readProblemFile(pathToFileURL(file))).matrix.energy([0, 1])).toBe(-2);
});

it("leaves the old content, and nothing else, when writing fails", async () => {
  const file = join(folder, "result");
  writeFileSync(file, "old");
  function* failing() {
    yield "new";
    throw new Error("no more");
  }
  await expect(writeFileAtomically(file, failing())).rejects.toThrow("no more");
  expect([readFileSync(file, "utf8"), readdirSync(folder)]).toEqual(["old", ["result"]]);
});

it.skipIf(process.platform === "win32")("keeps a link and its target's permissions", async () => {
  const [file, link] = [join(folder, "result"), join(folder, "link")];
  writeFileSync(file, "old", { mode: 0o600 });
  symlinkSync(file, link);
  await writeFileAtomically(link, "new");
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777]).toEqual(["new", 0o600]);
});

it("names a file that cannot be read or written", async () => {
  const file = join(folder, "missing", "q");
  const error = {
    code: "INVALID_INPUT",
    cause: { code: "ENOENT" },
    message: expect.stringContaining("missing"),
  };
  await expect(readProblemFile(file)).rejects.toMatchObject(error);
  await expect(writeFileAtomically(file, "")).rejects.toMatchObject(error);
});
