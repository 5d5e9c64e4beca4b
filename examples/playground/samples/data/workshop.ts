// Made-up jobs, each of which visits every machine once, in an order of its own.
import { seededRandom } from "../../../support/seeded-random";

const random = seededRandom(7);

export const machines: string[] = "Saw Lathe Mill Drill Press Weld Grind Polish Paint Pack".split(
  " ",
);
export const jobs: { name: string; steps: { machine: number; duration: number }[] }[] = Array.from(
  { length: 15 },
  (_, k) => ({
    name: `Job ${k + 1}`,
    steps: machines
      .map((_, machine) => ({ machine, duration: 10 + random.below(70), turn: random.unit() }))
      .sort((a, b) => a.turn - b.turn),
  }),
);
