import {
  ABORT_SIGNAL,
  CHECKED_APART,
  checkOptions,
  FUNCTION,
  integerRule,
  type Rule,
} from "../support/checks";
import { QuboError } from "../support/errors";

/** Options for {@link connectCluster}. */
export interface ClusterOptions {
  /** `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. */
  url: string;
  /** Gets a sentence for a log when workers or runs come and go. The wording may change. */
  onNotice?: (notice: string) => void;
}

/** Options for {@link runWorker}. */
export interface ClusterWorkerOptions extends ClusterOptions {
  /** The most tasks to run at once, over all runs. Default: one for each core. */
  threads?: number;
  /** Aborting hands unfinished tasks to other workers, and ends this one. */
  signal?: AbortSignal;
}

export const CLUSTER_RULES: Record<keyof ClusterOptions, Rule> = {
  // Checked where it is parsed, by an error that does not quote it.
  url: CHECKED_APART,
  onNotice: FUNCTION,
};

export const WORKER_RULES: Record<keyof ClusterWorkerOptions, Rule> = {
  ...CLUSTER_RULES,
  threads: integerRule(1, 1024),
  signal: ABORT_SIGNAL,
};

export function checkClusterOptions<Options extends ClusterOptions>(
  options: Options,
  rules: Record<keyof Options, Rule>,
): void {
  // The usual message would quote the string, password and all.
  if (typeof options === "string") {
    throw new QuboError("INVALID_OPTION", "options is a string; expected an object: { url }.");
  }
  checkOptions("options", options, rules);
}
