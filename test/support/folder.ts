import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A folder that is removed after the file's tests. `saved` writes a file there and gives its path. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "icd2s-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const at = (name) => join(folder, name);
  const saved = (name, content) => {
    writeFileSync(at(name), content);
    return at(name);
  };
  return { folder, at, saved };
}
