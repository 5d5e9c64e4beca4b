import type { Rank } from "../../search/candidate";
import type { RunOptions } from "../options";

/** For how many epochs a run goes on without a gain. */
export interface Patience {
  readonly epochs: number;
  /** A gain counts only if it is this share of all the gain since the first epoch. */
  readonly leastGainShare: number;
}

/** When a run last improved. */
export interface GainRecord {
  readonly firstCost: number;
  readonly epoch: number;
  readonly cost: number;
  readonly violation?: number;
}

export const USUAL_PATIENCE: Patience = { epochs: 20, leastGainShare: 0 };

/** The patience in force. There is a default only when nothing else bounds the run. */
export function patienceFor(options: RunOptions, fallback: Patience): Patience {
  const { patience, maxEpochs, timeLimitMs } = options;
  if (patience === undefined && maxEpochs === undefined && timeLimitMs === undefined)
    return fallback;
  return { epochs: patience ?? Number.POSITIVE_INFINITY, leastGainShare: 0 };
}

/** The record after an epoch that ended with this as the best. */
export function afterEpoch(
  record: GainRecord | undefined,
  epoch: number,
  { energy: cost, violation }: Rank,
  { leastGainShare }: Patience,
): GainRecord {
  if (!record || (violation ?? 0) < (record.violation ?? 0))
    return { firstCost: cost, epoch, cost, violation };
  const hasGained = cost + leastGainShare * (record.firstCost - cost) < record.cost;
  return hasGained ? { ...record, epoch, cost } : record;
}
