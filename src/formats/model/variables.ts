import type { Model } from "../../modeling/model";
import type { Variable } from "../../modeling/variables";
import { WIDEST_BOUND } from "../../problem/integer-code";
import { describe, QuboError } from "../../support/errors";
import type { Warnings } from "../text/warnings";
import type { FileConstraint, FileVariable } from "./model-file";
import { quotientOf } from "./numbers";

/** Every MIP solver takes a bound from here up for infinity. */
const USUAL_INFINITY = 1e20;

/** A variable of the model, and what its own range cannot say of the file's. */
export interface Declared {
  readonly variable: Variable;
  /** An upper bound that lies below the lower one. */
  readonly crossedBound?: number;
  /** A semi-continuous variable takes no value between 0 and this. */
  readonly gapEdge?: number;
}

export function declare(model: Model, source: FileVariable, warnings: Warnings): Declared {
  const { name, kind, isSemi, line, boundLine = line } = source;
  const { min, max } = rangeOf(source, warnings);
  const isWhole = kind !== "continuous" || (min === max && Number.isInteger(min) && !isSemi);
  const add = (least: number, most: number): Variable => {
    if (kind === "binary" && least === 0 && most === 1) return model.binary(name);
    return isWhole ? model.integer(name, least, most) : model.real(name, least, most);
  };
  if (min > max) {
    const result = isSemi ? "only be 0" : "take no value";
    warnings.add(`A variable's bounds cross, so it can ${result}.`, boundLine);
    return isSemi ? { variable: add(0, 0) } : { variable: add(min, min), crossedBound: max };
  }
  if (!isSemi) return { variable: add(min, max) };
  const edge = Math.min(Math.max(0, min), max);
  return {
    variable: add(Math.min(0, min), Math.max(0, max)),
    gapEdge: Math.abs(edge) > Number(isWhole) ? edge : undefined,
  };
}

/** Pyomo writes a constant as a real that one row fixes. */
export function fixIfConstant({ terms, low, high, when, weight }: FileConstraint): void {
  if (terms.length !== 1 || low !== high || when || weight) return;
  const [{ first, second, weight: factor }] = terms;
  if (first?.kind !== "continuous" || second || first.isSemi || factor === 0) return;
  const { value, isExact } = quotientOf(low, factor);
  if (isExact && Math.abs(value) <= WIDEST_BOUND && value >= first.low && value <= first.high)
    [first.low, first.high] = [value, value];
}

function rangeOf(variable: FileVariable, warnings: Warnings): { min: number; max: number } {
  const [min, max] = [boundOf(variable, -1, warnings), boundOf(variable, 1, warnings)];
  if (variable.kind === "continuous") return { min, max };
  if (variable.kind === "general") return { min: Math.ceil(min) + 0, max: Math.floor(max) + 0 };
  if (variable.boundLine && (min <= -1 || (max >= 2 && max < Infinity)))
    warnings.add(
      "A binary variable has bounds beyond 0 and 1, and stayed binary. HiGHS makes it an integer.",
      variable.boundLine,
    );
  return { min: Math.max(0, Math.ceil(min)), max: Math.min(1, Math.floor(max)) + 0 };
}

/** The lower bound for the `side` −1, and the upper one for +1. */
function boundOf(
  { name, line, boundLine = line, low, high }: FileVariable,
  side: number,
  warnings: Warnings,
): number {
  const bound = side < 0 ? low : high;
  if (Math.abs(bound) < Number.MAX_SAFE_INTEGER) return bound;
  if (Math.sign(bound) !== side) {
    const [which, limit] = side < 0 ? ["lower", "below 2⁵³"] : ["upper", "above −2⁵³"];
    throw new QuboError(
      "PARSE_ERROR",
      `The ${which} bound of ${describe(name)} is ${bound}; expected one ${limit}.`,
    );
  }
  if (Math.abs(bound) < USUAL_INFINITY)
    warnings.add("A variable's bound of 2⁵³ − 1 or more was taken for no bound.", boundLine);
  return side * Infinity;
}
