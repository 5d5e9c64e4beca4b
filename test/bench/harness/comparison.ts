import type { Command } from "commander";
import type { Peer, PeerPaths } from "../peers/peer";
import { runPeers } from "../peers/run-peers";
import type { Trial } from "../runner/trial";
import type { Bench } from "./bench";
import { plural } from "./figures";
import { type CommonFlags, listOf, positive, seedsUpTo, whole } from "./flags";
import { type Instance, instanceNamed, type RatedInstance } from "./instances";
import type { Outcome } from "./outcome";

export interface ComparisonFlags extends CommonFlags, PeerPaths {
  instances: string[];
  seeds: number;
  jobs: number;
  seconds: number[];
  peerSeconds: number;
  peerSeeds: number;
  peersOnly?: boolean;
}

/** One solver with one budget. */
export interface Contender {
  solver: string;
  seconds: number;
  /** For each instance, an outcome for each seed. */
  outcomes: Outcome[][];
}

export interface Comparison {
  instances: RatedInstance[];
  contenders: Contender[];
}

export function withComparisonFlags(
  command: Command,
  defaults: { seconds: number[]; peerSeconds: number },
): Command {
  return command
    .option("--seconds <list>", "our budgets on one thread", listOf(positive), defaults.seconds)
    .option("--peer-seconds <seconds>", "each peer's budget", positive, defaults.peerSeconds)
    .option("--peer-seeds <count>", "each peer's runs on each problem", whole, 1)
    .option("--mqlib <path>", "the MQLib executable")
    .option("--qbsolv <path>", "the qbsolv executable")
    .option("--annealer <path>", "a driver for the annealer of dwave-samplers")
    .option("--tuned-annealer <path>", "the same, with tuned temperatures")
    .option("--bifurcation <path>", "a driver for the Python package simulated-bifurcation")
    .option("--peers-only", "run the peers, save their results and stop");
}

/** Runs the peers, and then us on one thread with each budget. */
export async function compare(
  bench: Bench,
  flags: ComparisonFlags,
  peers: readonly Peer[],
): Promise<Comparison> {
  const instances = flags.instances.map((name) => instanceNamed(name, flags.data));
  return { instances, contenders: await contendersOn(bench, flags, instances, peers) };
}

export async function contendersOn(
  bench: Bench,
  flags: ComparisonFlags,
  instances: readonly Instance[],
  peers: readonly Peer[],
): Promise<Contender[]> {
  const theirs = await peerContenders(bench, flags, instances, peers);
  if (flags.peersOnly) process.exit();
  const ours = flags.seconds.map((seconds) => ourContender(bench, flags, instances, seconds));
  return [...theirs, ...(await Promise.all(ours))];
}

/** icd2s on one thread, whole or `without` some of its pieces. */
export async function ourContender(
  bench: Bench,
  { seeds }: ComparisonFlags,
  instances: readonly Instance[],
  seconds: number,
  { without, cold }: Pick<Trial, "without" | "cold"> = {},
): Promise<Contender> {
  const limits = { threads: 1, timeLimitMs: 1000 * seconds };
  const runsOn = (instance: Instance): Promise<Outcome>[] =>
    seedsUpTo(seeds).map((seed) =>
      bench.measure({ instance, without, cold, options: { seed, ...limits } }),
    );
  const outcomes = await Promise.all(instances.map((one) => Promise.all(runsOn(one))));
  return { solver: without ? `icd2s, no ${without.join(" or ")}` : "icd2s", seconds, outcomes };
}

async function peerContenders(
  bench: Bench,
  flags: ComparisonFlags,
  instances: readonly Instance[],
  peers: readonly Peer[],
): Promise<Contender[]> {
  const { peerSeconds: seconds, peerSeeds } = flags;
  const runs = instances.flatMap((instance) =>
    seedsUpTo(peerSeeds).map((seed) => ({ instance, seconds, seed })),
  );
  return Array.from(await runPeers(bench, flags, peers, runs), ([peer, outcomes]) => ({
    solver: peer.name,
    seconds,
    outcomes: instances.map((_, k) => outcomes.slice(k * peerSeeds, (k + 1) * peerSeeds)),
  }));
}

export function conditions({ seeds, peerSeeds, jobs }: ComparisonFlags): string {
  return (
    `On each problem icd2s had ${plural(seeds, "seed")} and each peer ${peerSeeds}. ` +
    `One-thread runs went ${jobs} at a time, for icd2s and the peers alike.`
  );
}
