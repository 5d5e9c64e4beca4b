import type { RowSample } from "../../row-sample";
import { evenlyIn, type Span } from "../draws";
import { BITS, SEED, UPHILL_SHARE, whole } from "../fields";
import { type MatrixMethod, type Planner, sharing } from "../method";
import type { MatrixSetting } from "../setting";
import { newLandscape } from "../workspace";
import { type HoppingTask, runHoppingTask } from "./task";

/** Hops cannot cover a larger problem in time. */
const MOST_VARIABLES = 50_000;
/** A hop starts with any flip, which explores, or with a cheap one, which suits packings. */
const TOURNAMENT_SIZES = [1, 8];
/** The shares of the uphill hops that are kept: from a random start, from a member, and at the end. */
const [HOT, WARM, COLD] = [0.2, 0.03, 0.005];
const COOLING_WEIGHT = 2;
const WEIGHT_WITHOUT_PENALTIES = 3;
/** A small circuit's energy says little about its solution, so a constant temperature does best there. */
const STEADY: Span = [0.05, 0.1];
const [STEADY_WEIGHT, SMALL] = [24, 160];
/** A small problem has nothing to gain from a longer walk. */
const MOST_SWEEPS_PER_VARIABLE = 16;

/** Basin hopping, where penalties or a backbone of heavy weights make single flips too costly. */
export const hopping: MatrixMethod<HoppingTask> = {
  name: "hopping",
  searches: "matrix",
  appliesTo: () => true,
  planners(setting) {
    const { terms, choices, sample, backbone } = setting;
    // On a permutation, swaps do far better.
    if (choices?.grid || terms.size > MOST_VARIABLES) return [];
    const coolings = TOURNAMENT_SIZES.map((tournamentSize) => cooling(setting, tournamentSize));
    if (hasPenalties(sample)) return [...coolings, steady(setting)];
    return backbone ? sharing(coolings, WEIGHT_WITHOUT_PENALTIES) : [];
  },
  fields: () => ({
    moves: whole(0),
    tournamentSize: whole(1, 64),
    hot: UPHILL_SHARE,
    cold: UPHILL_SHARE,
    start: BITS,
    seed: SEED,
  }),
  run: (plan, workspace) => runHoppingTask(workspace.part(newLandscape), plan),
};

function cooling(setting: MatrixSetting, tournamentSize: number): Planner<Uint8Array, HoppingTask> {
  return {
    weight: COOLING_WEIGHT,
    needs: 0,
    plan({ pool, random, index }) {
      const [member] = random.below(2) === 0 ? pool.draw(1, random, 3) : [];
      return {
        start: member ?? random.bits(setting.terms.size),
        moves: movesAt(setting, index),
        tournamentSize,
        hot: member ? WARM : HOT,
        cold: COLD,
        seed: random.seed(),
      };
    },
  };
}

function steady(setting: MatrixSetting): Planner<Uint8Array, HoppingTask> {
  const { size } = setting.terms;
  return {
    weight: (STEADY_WEIGHT * Math.min(size, SMALL) ** 2) / size ** 2,
    needs: 0,
    plan({ random, index }) {
      const share = evenlyIn(random, STEADY);
      const walk = {
        moves: movesAt(setting, index + 3),
        tournamentSize: 2,
        hot: share,
        cold: share,
      };
      return { start: random.bits(size), ...walk, seed: random.seed() };
    },
  };
}

function movesAt({ terms: { size, couplings }, effort }: MatrixSetting, index: number): number {
  const moveWork =
    couplings.kind === "dense" ? 40 + size / 4 : 60 + (8 * couplings.values.length) / size;
  return size * Math.min(MOST_SWEEPS_PER_VARIABLE * size, effort(index, moveWork * size));
}

/** The weights of penalties are mostly of one sign or differ widely in size, and they come with fields. */
function hasPenalties({ neighbours, sum, magnitudes, squares, withField }: RowSample): boolean {
  const isMostlyOneSign = Math.abs(sum) > magnitudes / 4;
  const isUneven = neighbours * squares > 4 * magnitudes ** 2;
  return withField > 0.1 && (isMostlyOneSign || isUneven);
}
