// Measures what a machine is worth, and rewrites the tables in docs/machine-worth.md.

import { parseArgs } from "node:util";
import { instanceNamed, loadQubo, type RatedInstance } from "./harness/instances";
import { rewriteSection } from "./harness/report";
import { fabricTable, latencyTable, qualityTable, type Subject } from "./machine-tables";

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
};

const { values, positionals } = parseArgs({
  options: { data: { type: "string", default: "../shared/data" } },
  allowPositionals: true,
});
const subjects: Subject[] = [];
for (const instance of [P3000_1, instanceNamed("G22", values.data)]) {
  subjects.push({ instance, matrix: await loadQubo(instance) });
}
for (const name of positionals.length > 0 ? positionals : Object.keys(TABLES)) {
  if (!(name in TABLES)) throw new Error(`"${name}" is none of ${Object.keys(TABLES).join(", ")}.`);
  rewriteSection(PAGE, name, [await TABLES[name](subjects)]);
}
