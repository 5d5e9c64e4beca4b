import type { Instance } from "../harness/instances";
import type { Outcome } from "../harness/outcome";
import type { FileFormat } from "./instance-files";

/** The paths of the peers' executables. */
export interface PeerPaths {
  mqlib?: string;
  qbsolv?: string;
  annealer?: string;
  tunedAnnealer?: string;
  bifurcation?: string;
}

export interface PeerRun {
  instance: Instance;
  seconds: number;
  seed: number;
}

/** How to drive another solver. Each starts its own clock once it has read its file. */
export interface Peer {
  name: string;
  executable: keyof PeerPaths;
  formatFor(instance: Instance): FileFormat;
  argumentsFor(file: string, run: PeerRun): (string | number)[];
  parse(output: string, run: PeerRun): Outcome;
}

/** Every match of `pattern`, which must have the g flag. Throws if there is none. */
export function matchesIn(output: string, pattern: RegExp): RegExpMatchArray[] {
  const matches = [...output.matchAll(pattern)];
  if (matches.length > 0) return matches;
  throw new Error(`A peer printed ${JSON.stringify(output.slice(0, 300))}; expected ${pattern}.`);
}
