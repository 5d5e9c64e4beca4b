import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { announce, type Bench } from "../harness/bench";
import { loadQubo } from "../harness/instances";
import { Journal } from "../harness/journal";
import { type Outcome, verify } from "../harness/outcome";
import { instanceFile } from "./instance-files";
import type { Peer, PeerPaths, PeerRun } from "./peer";

const MOST_OUTPUT_BYTES = 2 ** 28;

/**
 * Each peer's outcomes, in the order of `runs`. Saved results are used again, since peers do not
 * change. A peer that lacks some and has no path is left out.
 */
export async function runPeers(
  bench: Bench,
  paths: PeerPaths,
  peers: readonly Peer[],
  runs: readonly PeerRun[],
): Promise<Map<Peer, Outcome[]>> {
  const { cache } = bench.flags;
  const journal = new Journal<Outcome>(join(cache, "peers.jsonl"), { resume: true });
  const present = peers.filter((peer) => {
    if (paths[peer.executable] || runs.every((run) => journal.get(keyOf(peer, run)))) return true;
    const flag = peer.executable.replace(/[A-Z]/g, "-$&").toLowerCase();
    console.error(`${peer.name} is left out: give its path with --${flag}.`);
    return false;
  });

  // Every file is written first, so that the writing takes no processor from a timed run.
  const jobs: (() => Promise<void>)[] = [];
  for (const run of runs) {
    const due = present.filter((peer) => !journal.get(keyOf(peer, run)));
    if (due.length === 0) continue;
    const matrix = await loadQubo(run.instance);
    for (const peer of due) {
      const file = await instanceFile(cache, run.instance, matrix, peer.formatFor(run.instance));
      jobs.push(async () => {
        const outcome = await execute(paths[peer.executable] as string, peer, file, run);
        // No peer takes a constant term.
        for (const sample of [outcome, ...outcome.history]) sample.energy += matrix.offset;
        verify(peer.name, matrix, outcome);
        announce(`${run.instance.name} ${peer.name}`, journal.add(keyOf(peer, run), outcome));
      });
    }
  }
  await Promise.all(jobs.map((job) => bench.queue(job)));
  return new Map(
    present.map((peer) => [peer, runs.map((run) => journal.get(keyOf(peer, run)) as Outcome)]),
  );

  function keyOf(peer: Peer, { instance, seconds, seed }: PeerRun): object {
    return { peer: peer.name, instance: instance.name, seconds, seed, jobs: bench.flags.jobs };
  }
}

async function execute(path: string, peer: Peer, file: string, run: PeerRun): Promise<Outcome> {
  const args = peer.argumentsFor(file, run).map(String);
  const { stdout } = await promisify(execFile)(path, args, { maxBuffer: MOST_OUTPUT_BYTES });
  return peer.parse(stdout, run);
}
