import { NONE } from "../../kernel/constants";
import { type Claim, emptyClaim, KEPT, type Whole } from "./part";

const FEWEST_PLACES = 4;

/** Items that each take one place, no two the same. */
export interface Grid {
  readonly items: number;
  /** At least as many. */
  readonly places: number;
  /** At `item·places + place`: its variable, or `NONE`. */
  readonly variable: Int32Array;
  readonly claim: Claim;
}

/** The one-hot rows that other rows cross, as in a permutation. */
export function findGrid({ program, roles }: Whole): Grid | undefined {
  const { rows, objective } = program;
  const { group, cross } = roles;
  if (objective.couplings.pairs === 0 || !roles.areCrossesExclusive) return undefined;
  const isPartlyCrossed = new Uint8Array(rows.count);
  for (let j = 0; j < group.length; j++)
    if (group[j] !== NONE && cross[j] === NONE) isPartlyCrossed[group[j]] = 1;
  const claim = emptyClaim(program);
  const [itemOf, placeOf] = [new Map<number, number>(), new Map<number, number>()];
  for (let j = 0; j < group.length; j++) {
    if (group[j] === NONE || isPartlyCrossed[group[j]]) continue;
    claim.variables[j] = 1;
    if (!itemOf.has(group[j])) itemOf.set(group[j], itemOf.size);
    if (!placeOf.has(cross[j])) placeOf.set(cross[j], placeOf.size);
  }
  const [items, places] = [itemOf.size, placeOf.size];
  if (items < 2 || places < Math.max(items, FEWEST_PLACES)) return undefined;
  const variable = new Int32Array(items * places).fill(NONE);
  for (let j = 0; j < group.length; j++) {
    if (!claim.variables[j]) continue;
    const cell = (itemOf.get(group[j]) as number) * places + (placeOf.get(cross[j]) as number);
    if (variable[cell] !== NONE) return undefined;
    variable[cell] = j;
  }
  for (const row of itemOf.keys()) claim.rows[row] = KEPT;
  for (const row of placeOf.keys())
    if (items === places || rows.low[row] <= 0) claim.rows[row] = KEPT;
  // A place that is shared with variables outside the grid is left to the rest.
  for (let j = 0; j < group.length; j++)
    if (cross[j] !== NONE && !claim.variables[j]) claim.rows[cross[j]] = 0;
  return { items, places, variable, claim };
}
