import type { Terms } from "../../problem/terms";
import type { Effort } from "./effort";
import { between, type Method, sharing } from "./method";
import type { RowSample } from "./row-sample";

/** A hop starts with any flip, which explores, or with a cheap one, which suits packings. */
const TOURNAMENT_SIZES = [1, 8];
// The shares of the uphill hops that are kept.
const HOT = 0.2;
const WARM = 0.03;
const COLD = 0.005;
/** A small circuit is searched best by a walk that never freezes, as it has few clues to follow. */
const STEADY = [0.05, 0.1] as const;
const [STEADY_WEIGHT, SMALL] = [24, 160];
const WEIGHT_WITHOUT_PENALTIES = 3;
const MOST_SWEEPS_PER_VARIABLE = 16;

/** Basin hopping, if penalties or a backbone of heavy weights may wall the local minima in. */
export function hoppingMethods(
  { size, couplings }: Terms,
  sample: RowSample,
  effort: Effort,
  hasBackbone: boolean,
): Method[] {
  const hasPenalties = looksWalled(sample);
  if (!hasPenalties && !hasBackbone) return [];
  const moveWork =
    couplings.kind === "dense" ? 40 + size / 4 : 60 + (8 * couplings.values.length) / size;
  // A small problem has nothing to gain from a very long walk.
  const movesAt = (index: number): number =>
    size * Math.min(MOST_SWEEPS_PER_VARIABLE * size, effort(index, moveWork * size));
  const cooling = TOURNAMENT_SIZES.map(
    (tournamentSize): Method => ({
      name: "hopping",
      weight: 2,
      needs: 0,
      task({ pool, random, index }) {
        const [member] = random.below(2) === 0 ? pool.draw(1, random, 3) : [];
        return {
          kind: "hopping",
          start: member ?? random.bits(size),
          moves: movesAt(index),
          tournamentSize,
          hot: member ? WARM : HOT,
          cold: COLD,
          seed: random.seed(),
        };
      },
    }),
  );
  if (!hasPenalties) return sharing(cooling, WEIGHT_WITHOUT_PENALTIES);
  const steady: Method = {
    name: "hopping",
    weight: (STEADY_WEIGHT * Math.min(size, SMALL) ** 2) / size ** 2,
    needs: 0,
    task({ random, index }) {
      const share = between(random, ...STEADY);
      const plan = { moves: movesAt(index + 3), tournamentSize: 2, hot: share, cold: share };
      return { kind: "hopping", start: random.bits(size), ...plan, seed: random.seed() };
    },
  };
  return [...cooling, steady];
}

/**
 * The weights of penalties lean to one sign or differ widely in size, and they
 * come with fields. On noise and on cuts, single flips get about well enough.
 */
function looksWalled({ neighbours, sum, magnitudes, squares, withField }: RowSample): boolean {
  const leans = Math.abs(sum) > magnitudes / 4;
  const isUneven = neighbours * squares > 4 * magnitudes ** 2;
  return withField > 0.1 && (leans || isUneven);
}
