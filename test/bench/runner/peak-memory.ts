import { readFileSync } from "node:fs";

/** The most resident memory that this process has had. */
export function peakResidentBytes(): number {
  if (process.platform !== "linux") return 1024 * process.resourceUsage().maxRSS;
  // On Linux, a child's maxRSS starts at what its parent held.
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
}
