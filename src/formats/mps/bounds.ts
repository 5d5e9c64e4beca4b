import { describe, QuboError } from "../../support/errors";
import type { FileVariable, ModelFile } from "../model/model-file";

export const BOUNDS_WITH_VALUE: readonly string[] = ["UP", "LO", "FX", "LI", "UI", "SC", "SI"];
export const BOUNDS_WITHOUT: readonly string[] = ["FR", "MI", "PL", "BV"];

interface Sides {
  low?: number;
  high?: number;
}

/** What the BOUNDS section says of each column. */
export class MpsBounds {
  readonly #file: ModelFile;
  readonly #given: Map<FileVariable, Sides> = new Map();
  /** The columns that no section but BOUNDS has named so far. */
  readonly #strays: Set<FileVariable> = new Set();

  constructor(file: ModelFile) {
    this.#file = file;
  }

  set(variable: FileVariable, type: string, value: number, line: number): void {
    const { warnings } = this.#file;
    const before = this.#given.get(variable);
    const sides = sidesOf(type, value);
    const given = { ...sides, ...before };
    if (given.low !== (sides.low ?? given.low) || given.high !== (sides.high ?? given.high))
      warnings.add("A bound replaced an earlier one. Some solvers keep the first.", line);
    this.#given.set(variable, Object.assign(given, sides));
    Object.assign(variable, sides, { boundLine: line });
    if (type === "SC" && variable.kind === "general")
      warnings.add("An integer with an SC bound stayed an integer. HiGHS makes it a real.", line);
    if (["BV", "LI", "UI", "SI"].includes(type)) variable.kind = "general";
    if (type === "SC" || type === "SI") variable.isSemi = true;
    if ((type === "SC" || type === "SI") && value === 0) {
      variable.high = Infinity;
      warnings.add("A semi-continuous bound of 0 was taken for no bound, as in lp_solve.", line);
    }
    if ((type === "UP" || type === "UI") && value < 0 && given.low === undefined) {
      variable.low = -Infinity;
      warnings.add("A negative upper bound has no lower bound, so that was taken to be −∞.", line);
    }
  }

  /** A column that has no linear entry is missing from COLUMNS, but a later section must use it. */
  addColumn(name: string, line: number): FileVariable {
    const variable = this.#file.variable(name, line);
    this.#strays.add(variable);
    return variable;
  }

  /** The column that a section after BOUNDS names. */
  use(name: string): FileVariable | undefined {
    const variable = this.#file.variables.get(name);
    if (variable) this.#strays.delete(variable);
    return variable;
  }

  /** Unless `allowsStrays`, a column that only has bounds is taken for a misspelt name. */
  finish(allowsStrays: boolean): void {
    for (const { name, line } of allowsStrays ? [] : this.#strays) {
      throw new QuboError(
        "PARSE_ERROR",
        `Line ${line} bounds ${describe(name)}, which no other section has; expected a column from COLUMNS.`,
      );
    }
    for (const variable of this.#file.variables.values()) {
      if (variable.kind !== "general") continue;
      // As in CPLEX, Gurobi and HiGHS, a marked integer with no bound at all is binary.
      if (!this.#given.has(variable) || (variable.low === 0 && variable.high === 1))
        variable.kind = "binary";
    }
  }
}

function sidesOf(type: string, value: number): Sides {
  if (type === "LO" || type === "LI") return { low: value };
  if (type === "FX") return { low: value, high: value };
  if (type === "MI") return { low: -Infinity };
  if (type === "PL") return { high: Infinity };
  if (type === "FR") return { low: -Infinity, high: Infinity };
  return type === "BV" ? { low: 0, high: 1 } : { high: value };
}
