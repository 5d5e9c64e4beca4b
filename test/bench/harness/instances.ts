import { createReadStream, existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type Entry, IsingModel, type QuboMatrix } from "icd2s";
import { type MatrixProblem, readProblem } from "icd2s/formats";
import { PAPER_INSTANCES, palubeckis, type Recipe } from "../../../examples/support/palubeckis";
import { seededRandom } from "../../../examples/support/seeded-random";
import { KINDS } from "../../support/proof-problems";
import { type Family, memberOf } from "./families";
import type { ModelEntry } from "./model-files";
import { penaltyMatrixOf } from "./penalty-matrices";

/** Says how to get a problem, as plain data that can be sent to another process. */
export interface Instance {
  name: string;
  sense: "min" | "max";
  source:
    | { kind: "palubeckis"; recipe: Recipe }
    | { kind: "torus"; side: number }
    | { kind: "family"; family: Family; seed: number }
    | { kind: "provable"; name: keyof typeof KINDS; size: number; seed: number }
    | { kind: "textbook"; entry: ModelEntry; factor: number }
    | { kind: "file"; path: string; format: MatrixProblem["format"] };
}

export interface RatedInstance extends Instance {
  bestKnown: number;
}

interface CatalogueEntry {
  file: string;
  format: MatrixProblem["format"];
  sense: Instance["sense"];
  value: number | null;
}

export const PAPER_NAMES: string[] = Object.keys(PAPER_INSTANCES);

/** One of the paper's instances, or a file in the data, models or glasses folder by its bare name. */
export function instanceNamed(name: string, dataFolder: string): RatedInstance {
  if (name in PAPER_INSTANCES) {
    const { bestKnown, ...recipe } = PAPER_INSTANCES[name];
    return { name, sense: "max", source: { kind: "palubeckis", recipe }, bestKnown };
  }
  const folders = [dataFolder, join(dataFolder, "../models"), join(dataFolder, "../glasses")];
  for (const folder of folders.filter(existsSync)) {
    const catalogue: CatalogueEntry[] = JSON.parse(
      readFileSync(join(folder, "best-known.json"), "utf8"),
    );
    const entry = catalogue.find(({ file }) => nameOf(file) === name);
    if (typeof entry?.value !== "number") continue;
    const { file, format, sense, value } = entry;
    const source = { kind: "file", path: join(folder, file), format } as const;
    return { name, sense, source, bestKnown: value };
  }
  throw new Error(`There is no best-known value for "${name}" in ${folders.join(" or ")}.`);
}

function nameOf(file: string): string {
  return basename(file).replace(/(\.(txt|qubo|qplib|sparse|gz))+$/, "");
}

/** Integers in −100..100, on `density` per cent of the pairs. */
export function randomInstance(size: number, density = 100, seed = 1): Instance {
  const source = { kind: "palubeckis", recipe: { size, density, seed } } as const;
  return { name: `random${size}-${density}-${seed}`, sense: "max", source };
}

/** A ±1 spin glass on a square grid that wraps around. */
export function torusInstance(side: number): Instance {
  return { name: `torus${side}`, sense: "min", source: { kind: "torus", side } };
}

export function familyInstance(family: Family, seed: number): Instance {
  return { name: `${family}-${seed}`, sense: "min", source: { kind: "family", family, seed } };
}

export async function load({ source, sense }: Instance): Promise<QuboMatrix | IsingModel> {
  switch (source.kind) {
    case "palubeckis":
      return palubeckis(source.recipe);
    case "family":
      return memberOf(source.family, source.seed);
    case "provable":
      return KINDS[source.name](source.size, source.seed);
    case "textbook":
      return penaltyMatrixOf(source.entry, source.factor);
    case "torus":
      return IsingModel.from({
        h: new Int8Array(source.side ** 2),
        couplings: torusCouplings(source.side),
      });
    case "file": {
      const { path, format } = source;
      return (await readProblem(createReadStream(path), { format, sense })).matrix;
    }
  }
}

export async function loadQubo(instance: Instance): Promise<QuboMatrix> {
  const problem = await load(instance);
  return problem instanceof IsingModel ? problem.toQubo() : problem;
}

function* torusCouplings(side: number): Generator<Entry> {
  const random = seededRandom(side);
  const at = (row: number, column: number): number => (row % side) * side + (column % side);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      yield [at(row, column), at(row, column + 1), 2 * random.below(2) - 1];
      yield [at(row, column), at(row + 1, column), 2 * random.below(2) - 1];
    }
  }
}

/** How far `energy` falls short of the best known. Negative for a new record. */
export function gapOf({ sense, bestKnown }: RatedInstance, energy: number): number {
  return sense === "max" ? bestKnown - energy : energy - bestKnown;
}

export function relativeGapOf(instance: RatedInstance, energy: number): number {
  return gapOf(instance, energy) / Math.abs(instance.bestKnown);
}
