import type { Steps } from "../../support/steps";
import { findArcs } from "./arcs";
import { type AssignmentPart, placeAssignment } from "./assignment";
import { type ChoicePart, placeChoices } from "./choices";
import { type ConflictPart, placeConflicts } from "./conflicts";
import { findDifferences } from "./differences";
import { factorise } from "./factors";
import { findGrid } from "./grid";
import { type BlockPart, placeBlocks } from "./linked-blocks";
import type { Whole } from "./part";
import { type PolynomialPart, placePolynomial } from "./polynomial";
import { placeRouting, type RoutingPart } from "./routing";
import { placeShop, type ShopPart } from "./shop";
import { asTour } from "./tour";

/** A colouring that covers this much of a program leaves a search of blocks nothing to add. */
const WHOLE_COVER = 0.99;

/** The structures that a program has, whatever else it has. */
export interface Parts {
  readonly routing?: RoutingPart;
  readonly assignment?: AssignmentPart;
  readonly shop?: ShopPart;
  readonly choices?: ChoicePart;
  readonly conflicts?: ConflictPart;
  readonly polynomial?: PolynomialPart;
  readonly blocks?: BlockPart;
}

/** Finds the parts, and writes them into the arena. A wrong guess costs time, never correctness. */
export function* findParts(whole: Whole): Steps<Parts> {
  const { program } = whole;
  const differences = yield* findDifferences(program);
  const grid = findGrid(whole);
  const factors = grid && (yield* factorise(program, grid));
  const tour = factors && asTour(program, factors);
  const routes = tour ?? (yield* findArcs(program, differences));
  const routing = routes && (yield* placeRouting(whole, routes));
  // Moves on a tour do not see which positions a stop may have, or what those cost.
  const assignment = factors && !tour?.isPlain ? yield* placeAssignment(whole, factors) : undefined;
  const choices = routing || assignment ? undefined : yield* placeChoices(whole);
  const isColouring = choices?.colourOf !== undefined && choices.cover >= WHOLE_COVER;
  return {
    routing,
    assignment,
    shop: yield* placeShop(whole, differences),
    choices,
    // A colouring is a conflict graph too, but a search of that would not see the colours.
    conflicts: choices?.colourOf ? undefined : yield* placeConflicts(whole),
    polynomial: yield* placePolynomial(whole),
    blocks: routing || assignment || isColouring ? undefined : yield* placeBlocks(whole),
  };
}
