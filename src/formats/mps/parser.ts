import { QuboError } from "../../support/errors";
import type { FileConstraint, FileVariable, ModelFile } from "../model/model-file";
import { checkHeld, checkHeldSide, HUGE_SIDE, heldSum, numberIn } from "../model/numbers";
import { BOUNDS_WITH_VALUE, BOUNDS_WITHOUT, MpsBounds } from "./bounds";
import { type MatrixSection, MpsMatrix } from "./matrix";

/** Nothing if a record was taken in. Otherwise what was expected, and nothing has changed. */
export type Fault = string | undefined;

export const SENSE_WORD: RegExp = /^m(?:in|ax)(?:imi[sz]e)?$/i;

interface Row extends Pick<FileConstraint, "line" | "terms" | "when"> {
  readonly type: string;
  rhs?: number;
  range?: number;
}

/** The sections of an MPS file, record by record. */
export class MpsParser {
  readonly #file: ModelFile;
  readonly #bounds: MpsBounds;
  readonly #rows: Map<string, Row> = new Map();
  readonly #matrices: MpsMatrix[] = [];
  /** For each section that may hold several sets, the one that is read. */
  readonly #sets: Map<string, string> = new Map();
  #column: FileVariable | undefined;
  #objectiveName: string | undefined;
  #isInteger: boolean = false;
  hasSense: boolean = false;
  /** lp_solve writes a column that has no entries only under BOUNDS. */
  isByLpSolve: boolean = false;

  constructor(file: ModelFile) {
    this.#file = file;
    this.#bounds = new MpsBounds(file);
  }

  sense([word, extra]: string[]): Fault {
    if (extra !== undefined || !SENSE_WORD.test(word)) return "MIN or MAX";
    const sense = /^max/i.test(word) ? "max" : "min";
    if (this.hasSense && sense !== this.#file.sense) return "only one sense";
    [this.#file.sense, this.hasSense] = [sense, true];
    return undefined;
  }

  objectiveName(fields: string[]): Fault {
    const name = fields.join(" ");
    this.#objectiveName ??= name;
    return name === this.#objectiveName ? undefined : "one name of an objective, before ROWS";
  }

  row([letter, name, extra]: string[], line: number): Fault {
    const type = letter.toUpperCase();
    if (!/^[NLGE]$/.test(type) || name === undefined || extra !== undefined)
      return "N, L, G or E, and a name";
    if (this.#rows.has(name)) return "a row with a new name";
    this.#file.countConstraint(line);
    this.#rows.set(name, { type, line, terms: [] });
    if (type === "N") this.#objectiveName ??= name;
    return undefined;
  }

  /** A record that `lacksName` goes on with the column above. */
  column(fields: string[], line: number, lacksName: boolean): Fault {
    const goesOn = lacksName && fields.length % 2 === 0 && this.#column;
    const [name, ...rest] = goesOn ? [goesOn.name, ...fields] : fields;
    if (/^'MARKER'$/i.test(rest[0] ?? "")) {
      if (!/^'INT(?:ORG|END)'$/i.test(rest[1] ?? ""))
        return "'INTORG' or 'INTEND', the only markers supported";
      this.#isInteger = /ORG/i.test(rest[1]);
      return undefined;
    }
    const pairs = this.#pairs(rest, line, checkHeld);
    if (!pairs?.every(([, weight]) => Number.isFinite(weight)))
      return "a column, and one or two rows from ROWS, each with a finite number";
    const { variables, warnings } = this.#file;
    if (name !== this.#column?.name && variables.has(name))
      warnings.add("A column came again after others, and was taken for the same.", line);
    const first = this.#file.variable(name, line);
    this.#column = first;
    if (this.#isInteger) first.kind = "general";
    for (const [{ terms }, weight] of pairs) {
      if (terms.at(-1)?.first === first)
        warnings.add("A repeated entry was added to the earlier one. Some solvers skip it.", line);
      this.#file.addTerm(terms, { weight, first }, line);
    }
    return undefined;
  }

  /** A record of RHS or RANGES, whose set need have no name. */
  side(part: "rhs" | "range", fields: string[], line: number): Fault {
    const pairs = this.#pairs(fields.slice(fields.length % 2), line, checkHeldSide);
    if (!pairs) return "a set, and one or two rows from ROWS, each with a number";
    if (
      pairs.some(([{ type }, value]) => type === "N" && !Number.isFinite(value) && part === "rhs")
    )
      return "a finite number for a row of type N";
    if (this.#isOtherSet(part, fields.length % 2 ? fields[0] : undefined, line)) return undefined;
    const [[firstRow, firstValue]] = pairs;
    const earlier = (row: Row): number | undefined =>
      row[part] ?? (row === firstRow ? firstValue : undefined);
    if (pairs.some(([row, value]) => (earlier(row) ?? value) !== value))
      return "one value for each row";
    for (const [row, value] of pairs) {
      row[part] = value;
      if (part === "range" && row.type === "N")
        this.#file.warnings.add("A range on a row of type N was skipped.", line);
    }
    return undefined;
  }

  bound([code, ...rest]: string[], line: number, mayBeNew: boolean): Fault {
    const type = code.toUpperCase();
    const needsValue = BOUNDS_WITH_VALUE.includes(type);
    if (!needsValue && !BOUNDS_WITHOUT.includes(type))
      return `a bound of the type ${[...BOUNDS_WITH_VALUE, ...BOUNDS_WITHOUT].join(", ")}`;
    const { variables } = this.#file;
    // The set need have no name, and some writers give a value where none is needed.
    const endsInName =
      rest.length === 2 && (variables.has(rest[1]) || Number.isNaN(numberIn(rest[1])));
    const place = needsValue ? rest.length - 2 : Number(rest.length > 2 || endsInName);
    const [name, value] = [rest[place], numberIn(rest[place + 1])];
    const isWellFormed =
      place <= 1 && rest.length <= place + 2 && (rest.length === place + 1 || !Number.isNaN(value));
    if (name === undefined || !isWellFormed || !(mayBeNew || variables.has(name)))
      return `a type, a set and a column from COLUMNS${needsValue ? ", with a number" : ""}`;
    if (!this.#isOtherSet("bound", place === 1 ? rest[0] : undefined, line))
      this.#bounds.set(
        variables.get(name) ?? this.#bounds.addColumn(name, line),
        type,
        value,
        line,
      );
    return undefined;
  }

  /** Opens a section of products, in the objective or in a row, and gives what reads its records. */
  matrix(section: MatrixSection, rowName?: string): (fields: string[], line: number) => Fault {
    const row = rowName === undefined ? undefined : this.#rows.get(rowName);
    const matrix = new MpsMatrix(this.#file, section, row?.terms ?? this.#file.objective);
    if (section === "QMATRIX") this.#matrices.push(matrix);
    return ([a, b, number, extra], line) => {
      const [first, second] = [a, b].map((name) => this.#bounds.use(name));
      const value = numberIn(number);
      if (!first || !second || !Number.isFinite(value) || extra !== undefined)
        return "two columns from COLUMNS and a finite number";
      checkHeld(number, value, line);
      matrix.add(first, second, value, line);
      return undefined;
    };
  }

  /** A set's heading, `S1 SOS name priority`, or a member, `column weight`. Each has optional parts. */
  setEntry(fields: string[], line: number): Fault {
    const { variables, sets } = this.#file;
    const set = sets.at(-1);
    const [type, ...rest] = fields;
    const isNamedMember = type === set?.name && variables.has(rest[0]?.split(":")[0]);
    if (/^S[12]$/i.test(type) && !isNamedMember && !(variables.has(type) && fields.length === 2)) {
      if (/2/.test(type)) return "S1, as SOS2 sets are not supported";
      this.#file.addSet({ name: rest[Number(/^SOS$/i.test(rest[0] ?? ""))], line, members: [] });
      return undefined;
    }
    const parts = fields.flatMap((field) => (variables.has(field) ? field : field.split(":")));
    const [name, weight = "0", extra] = parts.length === 3 ? parts.slice(1) : parts;
    const member = this.#bounds.use(name);
    if (!set || !member || extra !== undefined || Number.isNaN(numberIn(weight)))
      return "S1 and a name, or a column from COLUMNS and a weight";
    set.members.push(member);
    return undefined;
  }

  indicator([word, name, column, value, extra]: string[]): Fault {
    const [row, variable] = [this.#rows.get(name), this.#bounds.use(column)];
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

  finish(): void {
    const file = this.#file;
    for (const [name, row] of this.#rows) {
      const { type, line, terms, when, rhs = 0 } = row;
      if (name === this.#objectiveName)
        file.objective = [...terms, ...file.objective, { weight: 0 - rhs }];
      else if (type === "N")
        file.warnings.add("A free row other than the objective was skipped.", line);
      else file.constraints.push({ name, line, terms, when, ...rangeOf(row) });
    }
    for (const matrix of this.#matrices) matrix.finish();
    this.#bounds.finish(this.isByLpSolve);
  }

  #pairs(fields: string[], line: number, check: typeof checkHeld): [Row, number][] | undefined {
    if (fields.length !== 2 && fields.length !== 4) return undefined;
    const pairs: [Row, number][] = [];
    for (let k = 0; k < fields.length; k += 2) {
      const [row, value] = [this.#rows.get(fields[k]), numberIn(fields[k + 1])];
      if (!row || Number.isNaN(value)) return undefined;
      check(fields[k + 1], value, line);
      pairs.push([row, value]);
    }
    return pairs;
  }

  #isOtherSet(part: string, set: string | undefined, line: number): boolean {
    if (set === undefined) return false;
    if (!this.#sets.has(part)) this.#sets.set(part, set);
    if (this.#sets.get(part) === set) return false;
    this.#file.warnings.add(
      "Only the first set of a section is read, so this record was skipped.",
      line,
    );
    return true;
  }
}

function rangeOf({ type, line, rhs = 0, range }: Row): { low: number; high: number } {
  const width = Math.abs(range ?? (type === "E" ? 0 : Infinity));
  const isBelow = type === "L" || (type === "E" && (range ?? 0) < 0);
  if (range && Math.abs(rhs) >= HUGE_SIDE)
    throw new QuboError(
      "PARSE_ERROR",
      `The row of line ${line} has a range and the side ${rhs}; expected a range only on a finite side.`,
    );
  const step = isBelow ? -width : width;
  const far = width === Infinity ? step : heldSum(rhs, step, line);
  return isBelow ? { low: far, high: rhs } : { low: rhs, high: far };
}
