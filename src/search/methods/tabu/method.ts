import type { Couplings } from "../../../problem/couplings";
import type { Random } from "../../../support/random";
import { alignedWith } from "../../elite-pool";
import { runTabuTask, type TabuTask } from "../../tabu-task";
import { evenlyIn, type Span } from "../draws";
import { BITS, SEED } from "../fields";
import type { MatrixMethod, Planner } from "../method";
import type { MatrixSetting } from "../setting";
import { newLandscape } from "../workspace";
import { TABU_FIELDS, tabuPlan } from "./plan";

/** The weight beside graph annealing, alone, beside bifurcation, and where that does much better. */
const WEIGHTS = { sparse: 0.1, alone: 2, besideBifurcation: 1.5, largeAndBalanced: 0.2 };
const LARGE_FROM = 1000;
/** Starting a search costs as much as a thousand moves, so a small problem's last about this many. */
const SMALL_PATIENCE = 2000;
/** One start in this many is a perturbed member. Without other methods, as many are random. */
const OTHER_START_EVERY = 4;
/** The square root of the share of a member's variables that are flipped. */
const PERTURBATION: Span = [0, 0.5];
/** Penalties call for a longer tenure than noise does, so with fields up to this much is added. */
const MOST_EXTRA_TENURE = 8;

/** The weight of short searches from the best solutions of recovered rules. */
const POLISH_WEIGHT = 0.02;
const POLISH_ROUNDS = 0.5;
const POLISH_FIRST_WORK_PER_COUPLING = 2;

/** Its tasks are so short that each is charged many times its cost. */
const MULTISTART_WEIGHT = 100;
const MULTISTART_ROUNDS = 0.25;
const RANDOM_START_EVERY = 3;
/** The heaviest tenth of the rows must outweigh the median row by this factor. */
const LEAST_UNEVENNESS = 2.3;

/** Tabu search from a cross of two members, or from a perturbed one. It serves on any matrix. */
export const tabu: MatrixMethod<TabuTask> = {
  name: "tabu",
  searches: "matrix",
  appliesTo: () => true,
  planners: (setting) => [
    ...(setting.recovery ? [polishing(setting)] : []),
    crossing(setting, weightOf(setting)),
  ],
  fields: () => ({ ...TABU_FIELDS, start: BITS, seed: SEED }),
  run: (plan, workspace) => runTabuTask(workspace.part(newLandscape), plan),
};

/**
 * Many short searches, some of them from random states. Where a few variables outweigh the rest,
 * each setting of those is a basin that no search leaves, but there are few enough to try them.
 */
export const multistart: MatrixMethod<TabuTask> = {
  ...tabu,
  name: "multistart",
  planners(setting) {
    const { terms, spectrum } = setting;
    if (!spectrum?.isBalanced || !hasUnevenRows(terms.couplings)) return [];
    const short = tabuPlan(setting, MULTISTART_ROUNDS);
    const usual = crossing(setting, WEIGHTS.alone, 0);
    const plan: typeof usual.plan = (turn) => ({
      ...usual.plan(turn),
      ...short,
      ...(turn.random.below(RANDOM_START_EVERY) === 0 && { start: turn.random.bits(terms.size) }),
    });
    return [{ weight: MULTISTART_WEIGHT, needs: 0, plan }];
  },
};

function weightOf({ terms, spectrum }: MatrixSetting): number {
  if (terms.couplings.kind === "sparse") return WEIGHTS.sparse;
  if (!spectrum) return WEIGHTS.alone;
  const isOutdone = spectrum.isBalanced && terms.size >= LARGE_FROM;
  return isOutdone ? WEIGHTS.largeAndBalanced : WEIGHTS.besideBifurcation;
}

/** Where annealing or bifurcation makes the first solutions, it waits for those. */
function crossing(
  setting: MatrixSetting,
  weight: number,
  needs: number = Number(setting.terms.couplings.kind === "sparse" || Boolean(setting.spectrum)),
): Planner<Uint8Array, TabuTask> {
  const { size } = setting.terms;
  const usual = tabuPlan(setting, Math.max(2, Math.min(size / 12, SMALL_PATIENCE / size)));
  const extraTenure = setting.sample.withField > 0 ? Math.min(MOST_EXTRA_TENURE, size / 16) : 0;
  return {
    weight,
    needs,
    plan({ pool, random }) {
      const parents = pool.draw(random.below(OTHER_START_EVERY) === 0 ? 1 : 2, random);
      const isFresh =
        parents.length === 0 || (needs === 0 && random.below(OTHER_START_EVERY) === 0);
      const start = isFresh ? random.bits(size) : childOf(parents, random);
      const tenure = setting.tuning.tenure ?? usual.tenure + random.below(extraTenure);
      return { ...usual, tenure, start, seed: random.seed() };
    },
  };
}

/** A weak penalty can make a broken rule the true minimum, which only a search of the matrix finds. */
function polishing(setting: MatrixSetting): Planner<Uint8Array, TabuTask> {
  return {
    weight: POLISH_WEIGHT,
    needs: 1,
    firstWork: POLISH_FIRST_WORK_PER_COUPLING * setting.terms.couplings.values.length,
    isWeighedAgainstRules: true,
    plan: ({ pool, random }) => ({
      ...tabuPlan(setting, POLISH_ROUNDS),
      start: pool.draw(1, random, 2)[0],
      seed: random.seed(),
    }),
  };
}

/** Of two parents, keeps what they agree on and draws the rest. Of one, flips some variables. */
function childOf([mother, father]: Uint8Array[], random: Random): Uint8Array {
  const child = mother.slice();
  if (father) {
    const other = alignedWith(mother, father);
    for (let i = 0; i < child.length; i++)
      if (mother[i] !== other[i]) child[i] = random.uint32() >>> 31;
    return child;
  }
  for (let k = evenlyIn(random, PERTURBATION) ** 2 * child.length; k > 0; k--)
    child[random.below(child.length)] ^= 1;
  return child;
}

function hasUnevenRows({ size, rowMagnitudes }: Couplings): boolean {
  const sorted = rowMagnitudes.toSorted();
  return sorted[Math.floor(0.9 * size)] > LEAST_UNEVENNESS * sorted[size >> 1];
}
