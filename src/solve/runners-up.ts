import { flipGain, type Terms } from "../problem/terms";
import { ranked } from "../search/ranking";
import { inSlices, type Steps } from "../support/steps";
import type { BestSolutions } from "./best-solutions";
import type { Recasting } from "./run";

/**
 * Fills the list's empty places with the best neighbours of its entries. A search that
 * always ends at the same few solutions would otherwise return fewer than were asked for.
 */
export function* addNeighbours(
  best: BestSolutions,
  terms: Terms,
  { lift, project }: Recasting,
): Steps<void> {
  const { entries, keep } = best;
  const expanded = new Set<Uint8Array>();
  while (entries.length < keep) {
    const next = entries.find(({ solution }) => !expanded.has(solution));
    if (!next) return;
    expanded.add(next.solution);
    const bits = project(next.solution).slice();
    const savings = new Float64Array(terms.size);
    const rowsPerSlice = terms.couplings.kind === "dense" ? 64 : undefined;
    yield* inSlices(
      terms.size,
      (from, to) => {
        for (let i = from; i < to; i++) savings[i] = -flipGain(terms, bits, i);
      },
      rowsPerSlice,
    );
    for (const i of ranked(savings, keep)) {
      if (next.energy - savings[i] >= best.bar) break;
      bits[i] ^= 1;
      best.offer(lift(bits));
      bits[i] ^= 1;
      yield;
    }
  }
}
