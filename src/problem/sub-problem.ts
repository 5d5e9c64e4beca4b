import { forEachNeighbour, rowProduct } from "./couplings";
import type { Terms } from "./terms";
import { TermsBuilder } from "./terms-builder";

/**
 * The problem in `variables` alone, with all others held at their value in `state`: the paper's
 * Eq. 4. The energy of the held variables is a constant, and is left out.
 */
export function clampOthers(
  { linear, couplings }: Terms,
  variables: Uint32Array,
  state: Uint8Array | Int8Array,
): Terms {
  const builder = new TermsBuilder(variables.length);
  if (couplings.kind === "dense") {
    const { size, scale, values } = couplings;
    const held = state.slice();
    for (const i of variables) held[i] = 0;
    variables.forEach((i, a) => {
      builder.add(a, a, linear[i] + rowProduct(couplings, i, held));
      for (let b = a + 1; b < variables.length; b++) {
        builder.add(a, b, scale * values[i * size + variables[b]]);
      }
    });
    return builder.build();
  }
  const places = new Map<number, number>();
  variables.forEach((i, a) => {
    places.set(i, a);
  });
  variables.forEach((i, a) => {
    builder.add(a, a, linear[i]);
    forEachNeighbour(couplings, i, (j, weight) => {
      const b = places.get(j);
      if (b === undefined) builder.add(a, a, weight * state[j]);
      else if (b > a) builder.add(a, b, weight);
    });
  });
  return builder.build();
}
