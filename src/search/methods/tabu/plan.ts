import type { TabuPlan } from "../../../kernel/landscape";
import { type Fields, LIMIT, whole } from "../fields";
import type { MatrixSetting } from "../setting";

/** Beyond this, a longer search of a huge problem would only hold up the other methods. */
const MOST_PATIENCE = 100_000;
const LEAST_PATIENCE = 50;
const MOVES_PER_PATIENCE = 20;
const VARIABLES_PER_TENURE = 200;
const TENURE_SPREAD = 10;

export const TABU_FIELDS: Fields<TabuPlan> = {
  tenure: whole(0),
  tenureSpread: whole(0),
  moves: whole(0),
  patience: LIMIT,
};

/** A search that ends after `rounds` × n moves without a new best, unless the caller says otherwise. */
export function tabuPlan(
  { terms, tuning }: MatrixSetting,
  rounds: number,
  size: number = terms.size,
): TabuPlan {
  const patience = Math.min(MOST_PATIENCE, Math.ceil(rounds * size) + LEAST_PATIENCE);
  return {
    tenure: tuning.tenure ?? 1 + Math.floor(size / VARIABLES_PER_TENURE),
    tenureSpread: tuning.tenureSpread ?? TENURE_SPREAD,
    moves: tuning.movesPerSearch ?? MOVES_PER_PATIENCE * patience,
    patience: tuning.movesPerSearch === undefined ? patience : Number.POSITIVE_INFINITY,
  };
}
