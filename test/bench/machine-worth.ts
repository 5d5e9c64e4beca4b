// Measures what a machine is worth, and rewrites the tables in docs/machine-worth.md.

import { join } from "node:path";
import { parseArgs } from "node:util";
import { whole } from "./harness/flags";
import { instanceNamed, loadQubo, type RatedInstance } from "./harness/instances";
import { type ModelEntry, modelEntries } from "./harness/model-files";
import { rewriteSection } from "./harness/report";
import { creditTable, leadTable, modelTable } from "./machine-lead";
import { fabricTable, qualityTable, type Subject } from "./machine-tables";

const [PAGE, PLOT] = ["docs/machine-worth.md", "docs/plots/machine-calls.svg"];

const P3000_1: RatedInstance = {
  name: "p3000.1",
  sense: "max",
  source: { kind: "palubeckis", recipe: { size: 3000, density: 50, seed: 31000 } },
  bestKnown: 3931583,
};

const TABLES: Record<string, () => Promise<string>> = {
  lead: async () =>
    leadTable(
      {
        Dense: await subjectsOf("bqp1000_2"),
        Gset: await subjectsOf("G1", "G22", "G35", "G55", "G70", "G81"),
        Penalties: await subjectsOf("TSP48cities", "a51", "jeu_100_50_1"),
      },
      PLOT,
      whole(values.seeds),
    ),
  models: () => modelTable(["scp41", "d05100", "jeu_100_50_1"].map(modelNamed) as ModelEntry[]),
  credit: async () => creditTable(await subjectsOf("bqp500_1", "G22")),
  paper: async () =>
    qualityTable(await subjectsOf("p3000.1", "G22"), { epochs: 5, movesPerVariable: 5, seeds: 8 }),
  fabric: async () => fabricTable(await subjectsOf("G22")),
};

const { values, positionals } = parseArgs({
  options: {
    data: { type: "string", default: "../shared/data" },
    seeds: { type: "string", default: "1" },
  },
  allowPositionals: true,
});
const models = [
  ...modelEntries(join(values.data, "../models")),
  ...modelEntries(values.data, "qkp"),
];
const modelNamed = (name: string): ModelEntry | undefined =>
  models.find((entry) => entry.name === name);

/** A model's name stands for its textbook matrix. */
function named(name: string): RatedInstance {
  const entry = modelNamed(name);
  if (!entry) return name === P3000_1.name ? P3000_1 : instanceNamed(name, values.data);
  const bestKnown = (entry.sense === "max" ? -1 : 1) * (entry.value as number);
  return { name, sense: "min", source: { kind: "textbook", entry, factor: 1 }, bestKnown };
}

function subjectsOf(...names: string[]): Promise<Subject[]> {
  return Promise.all(
    names.map(named).map(async (instance) => ({ instance, matrix: await loadQubo(instance) })),
  );
}

for (const name of positionals.length > 0 ? positionals : Object.keys(TABLES)) {
  if (!(name in TABLES)) throw new Error(`"${name}" is none of ${Object.keys(TABLES).join(", ")}.`);
  rewriteSection(PAGE, `machine-${name}`, [await TABLES[name]()]);
}
