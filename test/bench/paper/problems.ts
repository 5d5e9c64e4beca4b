import type { Bench } from "../harness/bench";
import { seedsUpTo } from "../harness/flags";
import { instanceNamed, type RatedInstance, randomInstance } from "../harness/instances";
import type { Row } from "./experiment";

/** The shape of Beasley's bqp2500 problems, the paper's Q1 to Q10. */
export const BEASLEY_SIZE = 2500;
const BEASLEY_DENSITY = 10;

export const Q1 = "bqp2500_1";

export function beasleyFiles(dataFolder: string): RatedInstance[] {
  const names = [Q1, ...seedsUpTo(10).map((k) => `bqp1000_${k}`)];
  return names.map((name) => instanceNamed(name, dataFolder));
}

/** Stand-ins for Q2 to Q10. No value is published for them, so the default strategy sets one. */
export function standIns(bench: Bench, count: number, seconds: number): Promise<RatedInstance[]> {
  return Promise.all(
    seedsUpTo(count).map(async (k) => {
      const instance = randomInstance(BEASLEY_SIZE, BEASLEY_DENSITY, 25_000 + k);
      const options = { seed: 0, threads: 1, timeLimitMs: 1000 * seconds };
      const { energy } = await bench.measure({ instance, options });
      return { ...instance, name: `generated ${k}`, bestKnown: energy };
    }),
  );
}

/** Moves each stand-in's target up to the best that any run found. Says whether one moved. */
export function raiseBeatenTargets(standIns: RatedInstance[], rows: readonly Row[]): boolean {
  let isRaised = false;
  for (const standIn of standIns) {
    const attempts = rows.flatMap((row) => (row.instance === standIn ? row.attempts.flat() : []));
    const excess = -Math.min(0, ...attempts.map(({ gap }) => gap));
    standIn.bestKnown += excess;
    isRaised ||= excess > 0;
  }
  return isRaised;
}
