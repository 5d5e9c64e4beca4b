import type { IsingModel } from "../problem/ising-model";
import type { MachineTester } from "./machine-tester";
import { vote } from "./read-vote";

/** A problem with a known ground state, and how to compare an answer with it. */
export interface Trial {
  readonly problem: IsingModel;
  /** What `observe` gives for a ground state. */
  readonly wanted: Int8Array;
  /** The signs to compare. Default: the spins themselves. */
  observe?(spins: Int8Array): Int8Array;
}

/** A trial's outcome. */
export interface Round {
  readonly wanted: Int8Array;
  /** The signs that the call's reads vote for. */
  readonly found: Int8Array;
  /** The signs of one read, drawn at random. */
  readonly read: Int8Array;
}

/** How to gather evidence. */
export interface Series {
  trial(round: number): Trial;
  /** The rounds after which flawless answers settle the matter. */
  readonly leastRounds: number;
  readonly atOnce?: number;
}

/** Below this agreement, which is 59 signs right in 100, a machine is taken to be guessing. */
export const GUESSING: number = 0.18;

/**
 * After so many rounds, the signs must agree so well, overall and each, for the matter to be settled
 * either way. Noise on a spare spin mirrors a whole answer, so rounds count, not signs.
 */
const STAGES = [
  { count: 16, signs: 64, overall: 0.6, each: 0.6 },
  { count: 64, signs: 256, overall: 0.45, each: 0.3 },
  { count: 256, signs: 512, overall: 0, each: 0 },
];
const SIGNS_IF_FLAWLESS = 16;

/** Asks as few times as it can, since calls may be billed: only noise and doubt need more. */
export async function gather(tester: MachineTester, series: Series): Promise<Round[]> {
  const { leastRounds, atOnce = 1 } = series;
  const rounds: Round[] = [];
  const play = async ({ problem, wanted, observe }: Trial): Promise<Round> => {
    const reads = (await tester.ask(problem)).map((spins) => observe?.(spins) ?? spins);
    const read = reads[reads.length > 1 ? tester.random.below(reads.length) : 0];
    return { wanted, found: vote(reads, wanted, tester.random), read };
  };
  const playUpTo = async (count: number): Promise<void> => {
    while (rounds.length < count) {
      const trials = Array.from({ length: atOnce }, (_, k) => series.trial(rounds.length + k));
      const outcomes = await Promise.allSettled(trials.map(play));
      for (const outcome of outcomes) {
        if (outcome.status === "rejected") throw outcome.reason;
        rounds.push(outcome.value);
      }
    }
  };
  await playUpTo(leastRounds);
  const places = Array.from(rounds[0].wanted.keys());
  await playUpTo(SIGNS_IF_FLAWLESS / places.length);
  // The signs of a vote among guesses are not independent, so a few flawless votes prove too little.
  if (agreement(rounds) === 1 && agreement(singleReads(rounds)) === 1) return rounds;
  for (const { count, signs, overall, each } of STAGES) {
    await playUpTo(Math.max(count, signs / places.length));
    const side = Math.sign(agreement(rounds));
    const isClear = places.every((place) => side * agreementAt(rounds, place) >= each);
    if (isClear && side * agreement(rounds) >= overall) break;
  }
  return rounds;
}

/** The rounds as they would be with one read a call. */
export function singleReads(rounds: readonly Round[]): Round[] {
  return rounds.map((round) => ({ ...round, found: round.read }));
}

/** 1 if every sign is as wanted, −1 if every one is the opposite, and about 0 for guesses. */
export function agreement(rounds: readonly Round[]): number {
  return mean(Array.from(rounds[0].wanted, (_, place) => agreementAt(rounds, place)));
}

/** How well the sign found at `place` follows the one wanted at `source`. */
export function agreementAt(
  rounds: readonly Round[],
  place: number,
  source: number = place,
): number {
  return mean(rounds.map(({ wanted, found }) => found[place] * wanted[source]));
}

/** The share of signs that are as wanted, in words. */
export function shareRight(rounds: readonly Round[]): string {
  return `${Math.round(50 * (1 + agreement(rounds)))}%`;
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
