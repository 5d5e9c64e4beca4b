import { vi } from "vitest";
import { View } from "../../src/solve/run/view";

/**
 * A solve's result, with the highest bound that it claimed as `leastCost`. The result's own bound would
 * hide a false one, as it is never above the best solution.
 */
export async function withClaimedBound(solve) {
  const spy = vi.spyOn(View.prototype, "claimBound");
  try {
    const result = await solve();
    const { leastCost = -Infinity, objective } = spy.mock.contexts[0]?.run ?? {};
    return { ...result, leastCost: objective?.firstPriority?.boundFrom(leastCost) ?? leastCost };
  } finally {
    spy.mockRestore();
  }
}
