import { flipGain, type Terms } from "../problem/terms";
import { ranked } from "../search/ranking";
import { inSlices, type Steps } from "../support/steps";
import type { View } from "./run/view";

/**
 * Fills the list's empty places with the best neighbours of its entries. A search that
 * always ends at the same few solutions would otherwise return fewer than were asked for.
 */
export function* addNeighbours(view: View<Uint8Array>, terms: Terms): Steps<void> {
  const { best } = view.run;
  const { entries, keep } = best;
  const expanded = new Set<unknown>();
  while (entries.length < keep) {
    const next = entries.find(({ solution }) => !expanded.has(solution));
    if (!next) return;
    expanded.add(next.solution);
    const bits = view.recasting.project(next.solution).slice();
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
      if (next.energy - savings[i] >= best.cutoff) break;
      bits[i] ^= 1;
      view.enter(bits, "neighbours");
      bits[i] ^= 1;
      yield;
    }
  }
}
