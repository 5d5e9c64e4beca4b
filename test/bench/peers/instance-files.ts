import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Entry, QuboMatrix } from "icd2s";
import { writeProblem } from "icd2s/formats";
import { writtenFile } from "../../../src/formats/text/written-file";
import { writeFileAtomically } from "../../../src/node/files";
import type { Instance } from "../harness/instances";

export type FileFormat = "qbsolv" | "mqlib" | "maxcut";

/** The path of the instance in a peer's format. The file is written once and kept. */
export async function instanceFile(
  cache: string,
  { name, sense }: Instance,
  matrix: QuboMatrix,
  format: FileFormat,
): Promise<string> {
  const folder = join(cache, "instances");
  const path = join(folder, `${name}.${format}`);
  if (existsSync(path)) return path;
  console.error(`Writing ${path}`);
  mkdirSync(folder, { recursive: true });
  const maximised = sense === "max" ? matrix : matrix.negated();
  const text =
    format === "qbsolv"
      ? writeProblem({ matrix }, format)
      : writtenFile(() => mqlibLines(maximised, format === "maxcut" ? edges : symmetricEntries));
  await writeFileAtomically(path, text);
  return path;
}

function* mqlibLines(q: QuboMatrix, list: (q: QuboMatrix) => Iterable<Entry>): Generator<string> {
  let count = 0;
  for (const _ of list(q)) count++;
  yield `${q.size} ${count}\n`;
  for (const [i, j, weight] of list(q)) yield `${i + 1} ${j + 1} ${weight}\n`;
}

/** MQLib counts each pair twice. */
function* symmetricEntries(q: QuboMatrix): Generator<Entry> {
  for (const [i, j, weight] of q.entries()) yield [i, j, i === j ? weight : weight / 2];
}

/** In the QUBO of a cut, an edge of weight w is a pair of weight −2w. */
function* edges(q: QuboMatrix): Generator<Entry> {
  for (const [i, j, weight] of q.entries()) if (i !== j) yield [i, j, -weight / 2];
}
