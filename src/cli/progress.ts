import cliProgress from "cli-progress";
import type { SearchFlags, Snapshot } from "./search";
import type { Terminal } from "./terminal";

const BAR_WIDTH = 20;

type Limits = Pick<SearchFlags, "timeLimit" | "maxEpochs">;

/** Keeps a line on the terminal up to date, until the result is called. */
export function showProgress(
  { stderr, isLive }: Terminal,
  limits: Limits,
  latest: () => Snapshot | undefined,
): () => void {
  if (!isLive) return (): void => {};
  const began = performance.now();
  const bar = new cliProgress.SingleBar({
    stream: stderr,
    clearOnComplete: true,
    // Leaves the terminal's own wrapping alone, so that quitting at once has nothing to restore.
    linewrap: true,
    format: () => progressLine(limits, (performance.now() - began) / 1000, latest()),
  });
  bar.start(1, 0);
  return (): void => bar.stop();
}

export function progressLine(
  { timeLimit, maxEpochs }: Limits,
  elapsed: number,
  snapshot: Snapshot | undefined,
): string {
  const epoch = snapshot?.epoch ?? 0;
  const best = snapshot?.feasible
    ? `best ${Number(snapshot.value.toPrecision(15))}`
    : snapshot
      ? "nothing feasible yet"
      : "starting";
  const byEpochs = maxEpochs && epoch > 0 ? (elapsed * maxEpochs) / epoch : Infinity;
  const total = Math.min(timeLimit ?? Infinity, byEpochs);
  const state = `${best} | epoch ${epoch}${snapshot ? standingText(snapshot) : ""}`;
  if (total === Infinity) return `${state} | ${clock(elapsed)} | Ctrl-C stops`;
  const filled = Math.round(BAR_WIDTH * Math.min(1, elapsed / total || 0));
  const bar = "█".repeat(filled).padEnd(BAR_WIDTH, "░");
  return `${bar} ${state} | ${clock(Math.max(0, total - elapsed))} left`;
}

function standingText({ bound, gap }: Snapshot): string {
  return gap < Infinity ? ` | bound ${Number(bound.toPrecision(8))} (${gapText(gap)})` : "";
}

/** Three significant digits, so that no gap looks like none. */
export function gapText(gap: number): string {
  return `${Number((100 * gap).toPrecision(3))}%`;
}

function clock(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(1)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${(minutes / 60).toFixed(1)} h`;
}
