import { badValue } from "../../support/errors";
import { FILE_LIMITS } from "../limits";
import { checkDeclared } from "../text/read-context";

export interface FileVariable {
  readonly name: string;
  /** Where it first appears. */
  readonly line: number;
  kind: "continuous" | "binary" | "general";
  low: number;
  high: number;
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
  #termCount: number = 0;

  /** The variable of this name. A new one is continuous, from 0 up. */
  variable(name: string, line: number): FileVariable {
    const known = this.variables.get(name);
    if (known) return known;
    checkDeclared(`Line ${line}`, this.variables.size + 1, 0);
    const variable: FileVariable = { name, line, kind: "continuous", low: 0, high: Infinity };
    this.variables.set(name, variable);
    return variable;
  }

  addTerm(terms: FileTerm[], term: FileTerm, line: number): void {
    if (++this.#termCount > FILE_LIMITS.lpTerms) {
      const where = `Line ${line}: the number of terms`;
      throw badValue("LIMIT_EXCEEDED", where, this.#termCount, `at most ${FILE_LIMITS.lpTerms}`);
    }
    terms.push(term);
  }
}

/** `direction` is −1 for ≤, 0 for = and +1 for ≥. */
export function narrowRange(
  range: { low: number; high: number },
  direction: number,
  bound: number,
): void {
  if (direction >= 0) range.low = bound;
  if (direction <= 0) range.high = bound;
}
