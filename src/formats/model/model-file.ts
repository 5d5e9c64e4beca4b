import { badValue } from "../../support/errors";
import { FILE_LIMITS } from "../limits";
import { type Allowance, MODEL_UNITS } from "../text/allowance";
import { checkDeclared, type ReadContext } from "../text/read-context";
import type { Warnings } from "../text/warnings";

export interface FileVariable {
  readonly name: string;
  /** Where it first appears. */
  readonly line: number;
  kind: "continuous" | "binary" | "general";
  low: number;
  high: number;
  /** Where it was last given a bound. */
  boundLine?: number;
  /** Whether it may be 0 as well, though its bounds leave that out. */
  isSemi?: boolean;
}

/** `weight`, times the variables that it has. */
export interface FileTerm {
  readonly weight: number;
  readonly first?: FileVariable;
  readonly second?: FileVariable;
  /** In place of those two, for a longer product. */
  readonly literals?: readonly Literal[];
}

/** A binary variable, or 1 minus it. */
export interface Literal {
  readonly variable: FileVariable;
  readonly isNegated: boolean;
}

export interface FileConstraint {
  readonly name: string | undefined;
  readonly line: number;
  readonly terms: FileTerm[];
  low: number;
  high: number;
  when?: Literal;
  /** The cost of each unit by which it is broken, if it is soft. */
  readonly weight?: number;
}

/** Variables of which at most one is not 0. */
export interface FileSet {
  readonly name: string | undefined;
  readonly line: number;
  readonly members: FileVariable[];
}

/** A model as a file gives it, where a variable's kind and bounds may come after its terms. */
export class ModelFile {
  sense: "min" | "max" = "min";
  objective: FileTerm[] = [];
  readonly constraints: FileConstraint[] = [];
  readonly sets: FileSet[] = [];
  readonly variables: Map<string, FileVariable> = new Map();
  readonly warnings: Warnings;
  readonly #allowance: Allowance;
  #termCount: number = 0;
  #constraintCount: number = 0;

  constructor({ warnings, allowance }: ReadContext) {
    this.warnings = warnings;
    this.#allowance = allowance;
  }

  /** The variable of this name. A new one is continuous, from 0 up. */
  variable(name: string, line: number): FileVariable {
    const known = this.variables.get(name);
    if (known) return known;
    checkDeclared(`Line ${line}`, this.variables.size + 1, 0);
    const variable = this.newVariable(name, line);
    this.variables.set(name, variable);
    return variable;
  }

  /** A variable that the caller will put among `variables`, in an order of its own. */
  newVariable(name: string, line: number): FileVariable {
    this.#allowance.spendOnModel(MODEL_UNITS.variable);
    return { name, line, kind: "continuous", low: 0, high: Infinity };
  }

  addTerm(terms: FileTerm[], term: FileTerm, line: number): void {
    checkCount("terms", ++this.#termCount, FILE_LIMITS.lpTerms, line);
    this.#allowance.spendOnModel(MODEL_UNITS.term);
    terms.push(term);
  }

  addConstraint(constraint: FileConstraint): void {
    this.countConstraint(constraint.line);
    this.constraints.push(constraint);
  }

  addSet(set: FileSet): void {
    this.countConstraint(set.line);
    this.sets.push(set);
  }

  /** For a constraint that the caller will put among `constraints` once it is complete. */
  countConstraint(line: number): void {
    checkCount("constraints", ++this.#constraintCount, FILE_LIMITS.constraints, line);
    this.#allowance.spendOnModel(MODEL_UNITS.constraint);
  }
}

function checkCount(what: string, count: number, most: number, line: number): void {
  if (count > most)
    throw badValue(
      "LIMIT_EXCEEDED",
      `Line ${line}: the number of ${what}`,
      count,
      `at most ${most}`,
    );
}

/** `direction` is −1 for ≤, 0 for = and +1 for ≥. */
export function narrowRange(
  range: { low?: number; high?: number },
  direction: number,
  bound: number,
): void {
  if (direction >= 0) range.low = bound;
  if (direction <= 0) range.high = bound;
}
