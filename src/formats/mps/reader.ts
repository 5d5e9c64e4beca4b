import type { Model } from "../../modeling/model";
import { ModelFile } from "../model/model-file";
import { numberIn } from "../model/numbers";
import { modelOf } from "../model/to-model";
import { READING_STEPS } from "../text/allowance";
import { endsEarly, isSpace, type Line, type LineReader } from "../text/lines";
import type { ReadContext } from "../text/read-context";
import { constraintWithCutFraction } from "./cut-fractions";
import { type Fault, MpsParser, SENSE_WORD } from "./parser";
import { freeFields, lacksFirstName, readingsOf } from "./records";

/** Takes a record's fields in, or says what it expected. */
type Section = (fields: string[], line: number, text: string) => Fault;

const START = "NAME or ROWS";
const UNSUPPORTED =
  /^(?:SETS|GENCONS|PWLOBJ|CSECTION|SCENARIOS|LAZYCONS|USERCUTS|DELAYEDROWS|MODELCUTS)$/;
/** SCIP and Xpress know the shorter spellings. */
const SENSE_HEADING = /^OBJSEN(?:SE?)?$/;

/** Reads both layouts: each record as free fields, or if that makes no sense, as fixed ones. */
export class MpsReader implements LineReader<Model> {
  readonly #context: ReadContext;
  readonly #file: ModelFile;
  readonly #parser: MpsParser;
  /** What opens each section whose heading is a single word. */
  readonly #plainSections: ReadonlyMap<string, () => Section>;
  /** The last heading, in upper case. */
  #heading: string | undefined;
  #section: Section = () => START;
  #hasRows: boolean = false;
  #pulpMaximizeLine: number | undefined;

  constructor(context: ReadContext) {
    this.#context = context;
    this.#file = new ModelFile(context);
    const parser = new MpsParser(this.#file);
    this.#parser = parser;
    this.#plainSections = new Map<string, () => Section>([
      ["ROWS", () => (fields, at) => parser.row(fields, at)],
      ["COLUMNS", () => (fields, at, text) => parser.column(fields, at, lacksFirstName(text))],
      ["RHS", () => (fields, at) => parser.side("rhs", fields, at)],
      ["RANGES", () => (fields, at) => parser.side("range", fields, at)],
      ["BOUNDS", () => (fields, at) => parser.bound(fields, at, false)],
      ["QUADOBJ", () => parser.matrix("QUADOBJ")],
      ["QMATRIX", () => parser.matrix("QMATRIX")],
      ["SOS", () => (fields, at) => parser.setEntry(fields, at)],
      ["INDICATORS", () => (fields) => parser.indicator(fields)],
      ["ENDATA", () => () => undefined],
    ]);
  }

  read(line: Line): void {
    const text = this.#context.textOf(line).replace("\x1a", "");
    const isIndented = isSpace(line.bytes[line.start]);
    if (/^\s*\*/.test(text) && !(isIndented && this.#hasRows)) {
      if (/^\*SENSE:Maximize\s*$/.test(text)) this.#pulpMaximizeLine = line.number;
      this.#parser.isByLpSolve ||= text.startsWith("*<meta creator='lp_solve");
      return;
    }
    const fields = freeFields(text);
    this.#context.allowance.spendOnReading(fields.length * READING_STEPS.token);
    if (this.#heading === "ENDATA") this.#skipTrailer(line, fields[0].toUpperCase());
    else if ((isIndented && fields.length > 1 && this.#hasRows) || !this.#opens(line, fields))
      this.#readRecord(line, text, fields);
  }

  finish(lastLine: number): Model {
    if (!this.#hasRows || this.#heading !== "ENDATA")
      throw endsEarly(lastLine, this.#hasRows ? "ENDATA" : START);
    this.#parser.finish();
    const { options, warnings } = this.#context;
    // PuLP notes the sense nowhere else.
    if (this.#pulpMaximizeLine && !this.#parser.hasSense && !options.sense) {
      this.#file.sense = "max";
      warnings.add("Only a comment says to maximise, and it was followed.", this.#pulpMaximizeLine);
    }
    const model = modelOf(this.#file, options.sense);
    const doubtful = constraintWithCutFraction(this.#file);
    if (!doubtful) return model;
    warnings.add(
      "A constraint with no reals has what looks like a fraction cut short, such as 0.333333333. It is judged as written, so solutions may be lost, and nothing will be called optimal or infeasible. Scale the constraint to whole numbers to mend this.",
      doubtful.line,
    );
    return model.withoutProofs();
  }

  /** Whether the line is a heading. If so, its section is open. */
  #opens(line: Line, [word, ...rest]: string[]): boolean {
    const heading = word.toUpperCase();
    const section = this.#sectionOf(line, heading, rest);
    if (!section) return false;
    this.#context.allowance.spendOnReading(READING_STEPS.splitLine);
    [this.#heading, this.#section] = [heading, section];
    return true;
  }

  #sectionOf(line: Line, heading: string, rest: string[]): Section | undefined {
    const parser = this.#parser;
    const oneLiner = (read: (fields: string[]) => Fault): Section => {
      const expected = rest.length > 0 && read(rest);
      if (expected) throw line.unexpected(expected);
      return read;
    };
    if (heading === "NAME" && !this.#hasRows) return nameSection(rest.length > 0);
    if (SENSE_HEADING.test(heading)) return oneLiner((fields) => parser.sense(fields));
    if (heading === "OBJNAME") return oneLiner((fields) => parser.objectiveName(fields));
    if (heading === "QSECTION" || heading === "QCMATRIX") {
      if (!parser.hasRow(rest.join(" "))) throw line.unexpected(`${heading} and a row from ROWS`);
      return parser.matrix(heading, rest.join(" "));
    }
    if (rest.length > 0) return undefined;
    if (UNSUPPORTED.test(heading))
      throw line.unexpected(`no ${heading} section, which is not supported`);
    this.#hasRows ||= heading === "ROWS";
    if (heading === "COLUMNS" && !parser.hasObjective)
      throw line.unexpected("first the N row that OBJNAME names");
    return this.#plainSections.get(heading)?.();
  }

  #readRecord(line: Line, text: string, fields: string[]): void {
    let expected: Fault;
    for (const reading of readingsOf(text, fields)) {
      this.#context.allowance.spendOnReading(READING_STEPS.token);
      const fault = this.#section(reading, line.number, text);
      if (!fault) return;
      expected ??= fault;
    }
    // Last of all, since part of a name with a space could pass for a new column.
    if (this.#heading === "BOUNDS") {
      for (const reading of readingsOf(text, fields))
        if (!this.#parser.bound(reading, line.number, true)) return;
    }
    const mayBeRecord = !/^\*+$/.test(fields[0]) && !Number.isNaN(numberIn(fields.at(-1)));
    if (fields[0].startsWith("*") && !mayBeRecord)
      this.#context.warnings.add("An indented line was taken for a comment.", line.number);
    else if (this.#heading || mayGiveSense(fields)) throw line.unexpected(expected ?? START);
    else this.#context.skipTitle(line, START);
  }

  /** Some tools keep notes after the end, and others the products of a quadratic objective. */
  #skipTrailer(line: Line, word: string): void {
    const isHeading =
      this.#plainSections.has(word) ||
      [UNSUPPORTED, SENSE_HEADING, /^(?:OBJNAME|QSECTION|QCMATRIX)$/].some((known) =>
        known.test(word),
      );
    if (isHeading && word !== "ENDATA") throw line.unexpected("no section after ENDATA");
    this.#context.warnings.add("Text after ENDATA was skipped.", line.number);
  }
}

/** Only a name that its heading lacks may stand below NAME. Anything else may be an unknown section. */
function nameSection(hasName: boolean): Section {
  let isNamed = hasName;
  return (fields, _, text) => {
    if (isNamed || !/^\s/.test(text) || mayGiveSense(fields)) return "OBJSENSE, OBJNAME or ROWS";
    isNamed = true;
    return undefined;
  };
}

function mayGiveSense(fields: readonly string[]): boolean {
  return fields.length <= 2 && SENSE_WORD.test(fields.at(-1) ?? "");
}
