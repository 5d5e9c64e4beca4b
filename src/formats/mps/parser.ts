import {
  type FileConstraint,
  type FileTerm,
  type FileVariable,
  ModelFile,
} from "../model/model-file";
import { INFINITE_BOUND } from "../model/to-model";
import type { Warnings } from "../text/warnings";
import { numberIn } from "./records";

/** Nothing if a record was taken in. Otherwise what was expected, and nothing has changed. */
type Fault = string | undefined;

interface Row extends Pick<FileConstraint, "line" | "terms" | "when"> {
  readonly type: string;
  rhs?: number;
  range?: number;
}

const BOUNDS_WITH_VALUE = ["UP", "LO", "FX", "LI", "UI", "SC", "SI"];
const BOUNDS_WITHOUT = ["FR", "MI", "PL", "BV"];

/** The sections of an MPS file, record by record. */
export class MpsParser {
  readonly #file: ModelFile = new ModelFile();
  readonly #warnings: Warnings;
  readonly #rows: Map<string, Row> = new Map();
  /** For each section that may hold several sets, the one that is read. */
  readonly #sets: Map<string, string> = new Map();
  /** The variables that have a bound, and whether one is a lower bound. */
  readonly #bounded: Map<FileVariable, boolean> = new Map();
  #objectiveName: string | undefined;
  #isInteger: boolean = false;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  sense([word, extra]: string[]): Fault {
    if (extra !== undefined || !/^m(?:in|ax)(?:imi[sz]e)?$/i.test(word)) return "MIN or MAX";
    this.#file.sense = /^max/i.test(word) ? "max" : "min";
    return undefined;
  }

  objectiveName(fields: string[]): Fault {
    this.#objectiveName = fields.join(" ");
    return undefined;
  }

  row([letter, name, extra]: string[], line: number): Fault {
    const type = letter.toUpperCase();
    if (!/^[NLGE]$/.test(type) || name === undefined || extra !== undefined)
      return "N, L, G or E, and a name";
    if (this.#rows.has(name)) return "a row with a new name";
    this.#rows.set(name, { type, line, terms: [] });
    if (type === "N") this.#objectiveName ??= name;
    return undefined;
  }

  column([name, ...rest]: string[], line: number): Fault {
    if (/^'MARKER'$/i.test(rest[0] ?? "")) {
      if (!/^'INT(?:ORG|END)'$/i.test(rest[1] ?? ""))
        return "'INTORG' or 'INTEND', the only markers supported";
      this.#isInteger = /ORG/i.test(rest[1]);
      return undefined;
    }
    const pairs = this.#pairs(rest);
    if (!pairs?.every(([, weight]) => Number.isFinite(weight)))
      return "a column, and one or two rows from ROWS, each with a finite number";
    const first = this.#file.variable(name, line);
    if (this.#isInteger) first.kind = "general";
    for (const [{ terms }, weight] of pairs) this.#file.addTerm(terms, { weight, first }, line);
    return undefined;
  }

  /** A record of RHS or RANGES, whose set need have no name. */
  side(part: "rhs" | "range", fields: string[], line: number): Fault {
    const pairs = this.#pairs(fields.slice(fields.length % 2));
    if (!pairs) return "a set, and one or two rows from ROWS, each with a number";
    if (this.#isOtherSet(part, fields.length % 2 ? fields[0] : undefined, line)) return undefined;
    if (pairs.some(([row, value]) => (row[part] ?? value) !== value))
      return "one value for each row";
    for (const [row, value] of pairs)
      row[part] = row.type !== "N" && Math.abs(value) >= INFINITE_BOUND ? value * Infinity : value;
    return undefined;
  }

  bound([code, ...rest]: string[], line: number): Fault {
    const type = code.toUpperCase();
    const needsValue = BOUNDS_WITH_VALUE.includes(type);
    if (!needsValue && !BOUNDS_WITHOUT.includes(type))
      return `a bound of the type ${[...BOUNDS_WITH_VALUE, ...BOUNDS_WITHOUT].join(", ")}`;
    const { variables } = this.#file;
    // The set need have no name, and some writers give a value where none is needed.
    const place = needsValue ? rest.length - 2 : Number(rest.length > 2 || variables.has(rest[1]));
    const [variable, value] = [variables.get(rest[place]), numberIn(rest[place + 1])];
    const isWellFormed =
      place <= 1 && rest.length <= place + 2 && (rest.length === place + 1 || !Number.isNaN(value));
    if (!variable || !isWellFormed)
      return `a type, a set and a column from COLUMNS${needsValue ? ", with a number" : ""}`;
    if (!this.#isOtherSet("bound", place === 1 ? rest[0] : undefined, line))
      this.#setBound(variable, type, value, line);
    return undefined;
  }

  /** An entry of a matrix, which counts `onDiagonal` times there and `offDiagonal` times elsewhere. */
  product(
    rowName: string | undefined,
    [onDiagonal, offDiagonal]: readonly number[],
    [a, b, number, extra]: string[],
    line: number,
  ): Fault {
    const [first, second] = [a, b].map((name) => this.#file.variables.get(name));
    const value = numberIn(number);
    if (!first || !second || !Number.isFinite(value) || extra !== undefined)
      return "two columns from COLUMNS and a finite number";
    const terms =
      rowName === undefined ? this.#file.objective : (this.#rows.get(rowName) as Row).terms;
    this.#file.addTerm(
      terms,
      { weight: value * (first === second ? onDiagonal : offDiagonal), first, second },
      line,
    );
    return undefined;
  }

  /** A set's heading, `S1 SOS name priority`, or a member, `column weight`. Each has optional parts. */
  setEntry(fields: string[], line: number): Fault {
    const { variables, sets } = this.#file;
    const set = sets.at(-1);
    const [type, ...rest] = fields;
    if (
      /^S[12]$/i.test(type) &&
      type !== set?.name &&
      !(variables.has(type) && fields.length === 2)
    ) {
      if (/2/.test(type)) return "S1, as SOS2 sets are not supported";
      sets.push({ name: rest[Number(/^SOS$/i.test(rest[0] ?? ""))], line, members: [] });
      return undefined;
    }
    const parts = fields.flatMap((field) => (variables.has(field) ? field : field.split(":")));
    const [name, weight = "0", extra] = parts.length === 3 ? parts.slice(1) : parts;
    const member = variables.get(name);
    if (!set || !member || extra !== undefined || Number.isNaN(numberIn(weight)))
      return "S1 and a name, or a column from COLUMNS and a weight";
    set.members.push(member);
    return undefined;
  }

  indicator([word, name, column, value, extra]: string[]): Fault {
    const [row, variable] = [this.#rows.get(name), this.#file.variables.get(column)];
    const isWellFormed =
      /^IF$/i.test(word) && [0, 1].includes(numberIn(value)) && extra === undefined;
    if (!isWellFormed || !row || !variable || row.type === "N" || row.when)
      return "IF, a row that has no condition yet, a binary column, and 0 or 1";
    row.when = { variable, isNegated: numberIn(value) === 0 };
    return undefined;
  }

  hasRow(name: string): boolean {
    return this.#rows.has(name);
  }

  /** Whether the objective that OBJNAME chose, if it chose one, is a free row. */
  get hasObjective(): boolean {
    return this.#objectiveName === undefined || this.#rows.get(this.#objectiveName)?.type === "N";
  }

  finish(): ModelFile {
    const file = this.#file;
    for (const [name, row] of this.#rows) {
      const { type, line, terms, when, rhs = 0 } = row;
      const constant: FileTerm = { weight: 0 - rhs };
      if (name === this.#objectiveName) file.objective = [...terms, ...file.objective, constant];
      else if (type === "N")
        this.#warnings.add("A free row other than the objective was skipped.", line);
      else file.constraints.push({ name, line, terms, when, ...rangeOf(row) });
    }
    for (const variable of file.variables.values()) {
      if (variable.kind !== "general") continue;
      // As in CPLEX, Gurobi and HiGHS, a marked integer with no bound at all is binary.
      if (!this.#bounded.has(variable) || (variable.low === 0 && variable.high === 1))
        variable.kind = "binary";
    }
    return file;
  }

  #pairs(fields: string[]): [Row, number][] | undefined {
    if (fields.length !== 2 && fields.length !== 4) return undefined;
    const pairs: [Row, number][] = [];
    for (let k = 0; k < fields.length; k += 2) {
      const [row, value] = [this.#rows.get(fields[k]), numberIn(fields[k + 1])];
      if (!row || Number.isNaN(value)) return undefined;
      pairs.push([row, value]);
    }
    return pairs;
  }

  #isOtherSet(part: string, set: string | undefined, line: number): boolean {
    if (set === undefined) return false;
    if (!this.#sets.has(part)) this.#sets.set(part, set);
    if (this.#sets.get(part) === set) return false;
    this.#warnings.add(
      "Only the first set of a section is read, so this record was skipped.",
      line,
    );
    return true;
  }

  #setBound(variable: FileVariable, type: string, value: number, line: number): void {
    const hadLow = this.#bounded.get(variable) === true;
    this.#bounded.set(variable, hadLow || !["UP", "UI", "PL", "SC", "SI"].includes(type));
    if (["LO", "LI", "FX"].includes(type)) variable.low = value;
    if (["UP", "UI", "FX", "SC", "SI"].includes(type)) variable.high = value;
    if (type === "FR" || type === "MI") variable.low = -Infinity;
    if (type === "FR" || type === "PL") variable.high = Infinity;
    if (type === "BV") [variable.low, variable.high] = [0, 1];
    if (["BV", "LI", "UI", "SI"].includes(type)) variable.kind = "general";
    if (type === "SC" || type === "SI") variable.isSemi = true;
    if ((type === "UP" || type === "UI") && value < 0 && !hadLow) {
      variable.low = -Infinity;
      this.#warnings.add(
        "A negative upper bound has no lower bound, so that was taken to be −∞.",
        line,
      );
    }
  }
}

function rangeOf({ type, rhs = 0, range }: Row): { low: number; high: number } {
  const width = Math.abs(range ?? (type === "E" ? 0 : Infinity));
  const isBelow = type === "L" || (type === "E" && (range ?? 0) < 0);
  if (width === Infinity)
    return isBelow ? { low: -Infinity, high: rhs } : { low: rhs, high: Infinity };
  return isBelow ? { low: rhs - width, high: rhs } : { low: rhs, high: rhs + width };
}
