// Measures what a machine is worth, and rewrites the tables in docs/machine-worth.md.

import { parseArgs } from "node:util";
import { instanceNamed, loadQubo, type RatedInstance } from "./harness/instances";
import { rewriteSection } from "./harness/report";
import {
  fabricTable,
  latencyTable,
  qualityTable,
  type Subject,
  sparseTable,
} from "./machine-tables";

const PAGE = "docs/machine-worth.md";

const P3000_1: RatedInstance = {
  name: "p3000.1",
  sense: "max",
  source: { kind: "palubeckis", recipe: { size: 3000, density: 50, seed: 31000 } },
  bestKnown: 3931583,
};

const TABLES: Record<string, (subjects: Subject[]) => Promise<string>> = {
  full: (subjects) => qualityTable(subjects, { epochs: 5, movesPerVariable: 5, seeds: 8 }),
  short: (subjects) => qualityTable(subjects, { epochs: 16, movesPerVariable: 0.05, seeds: 4 }),
  latency: latencyTable,
  fabric: fabricTable,
  sparse: async () => sparseTable(await subjectsOf(["G22", "G70", "G81"].map(named))),
};

const { values, positionals } = parseArgs({
  options: { data: { type: "string", default: "../shared/data" } },
  allowPositionals: true,
});
const named = (name: string): RatedInstance => instanceNamed(name, values.data);
const subjectsOf = (instances: RatedInstance[]): Promise<Subject[]> =>
  Promise.all(instances.map(async (instance) => ({ instance, matrix: await loadQubo(instance) })));
const subjects = await subjectsOf([P3000_1, named("G22")]);
for (const name of positionals.length > 0 ? positionals : Object.keys(TABLES)) {
  if (!(name in TABLES)) throw new Error(`"${name}" is none of ${Object.keys(TABLES).join(", ")}.`);
  rewriteSection(PAGE, name, [await TABLES[name](subjects)]);
}
