import type { Model } from "../../modeling/model";
import { modelOf } from "../model/to-model";
import { endsEarly, isSpace, type Line, type LineReader } from "../text/lines";
import type { ReadContext } from "../text/read-context";
import { MpsParser } from "./parser";
import { fixedFields, freeFields } from "./records";

/** Takes a record's fields in, or says what it expected. */
type Section = (fields: string[], line: number) => string | undefined;

/** What an entry counts for, on the diagonal and off it. Only QCMATRIX is not halved. */
const ONE_TRIANGLE = [0.5, 1];
const WHOLE_MATRIX = [0.5, 0.5];
const UNSUPPORTED =
  /^(?:SETS|GENCONS|PWLOBJ|CSECTION|SCENARIOS|LAZYCONS|USERCUTS|DELAYEDROWS|MODELCUTS)$/;
const ASTERISK = 42;

/** Reads both layouts: each record as free fields, or if that makes no sense, as fixed ones. */
export function mpsReader(context: ReadContext): LineReader<Model> {
  const parser = new MpsParser(context.warnings);
  let section: Section = () => "NAME or ROWS";
  let hasStarted = false;
  let hasEnded = false;

  const sectionOf = (line: Line, [word, ...rest]: string[]): Section | undefined => {
    const heading = word.toUpperCase();
    const argument = rest.join(" ");
    const oneLiner = (read: Section): Section => {
      const expected = rest.length > 0 && read(rest, line.number);
      if (expected) throw line.unexpected(expected);
      return read;
    };
    if (heading === "NAME" && !hasStarted) return section;
    if (heading === "OBJSENSE") return oneLiner((fields) => parser.sense(fields));
    if (heading === "OBJNAME") return oneLiner((fields) => parser.objectiveName(fields));
    if (heading === "QSECTION" || heading === "QCMATRIX") {
      if (!parser.hasRow(argument)) throw line.unexpected(`${heading} and a row from ROWS`);
      const factors = heading === "QSECTION" ? ONE_TRIANGLE : [1, 1];
      return (fields, at) => parser.product(argument, factors, fields, at);
    }
    if (rest.length > 0) return undefined;
    if (UNSUPPORTED.test(heading))
      throw line.unexpected(`no ${heading} section, which is not supported`);
    hasStarted ||= heading === "ROWS";
    hasEnded = heading === "ENDATA";
    if (heading === "COLUMNS" && !parser.hasObjective)
      throw line.unexpected("first the N row that OBJNAME names");
    return new Map<string, Section>([
      ["ROWS", (fields, at) => parser.row(fields, at)],
      ["COLUMNS", (fields, at) => parser.column(fields, at)],
      ["RHS", (fields, at) => parser.side("rhs", fields, at)],
      ["RANGES", (fields, at) => parser.side("range", fields, at)],
      ["BOUNDS", (fields, at) => parser.bound(fields, at)],
      ["QUADOBJ", (fields, at) => parser.product(undefined, ONE_TRIANGLE, fields, at)],
      ["QMATRIX", (fields, at) => parser.product(undefined, WHOLE_MATRIX, fields, at)],
      ["SOS", (fields, at) => parser.setEntry(fields, at)],
      ["INDICATORS", (fields) => parser.indicator(fields)],
      ["ENDATA", () => "nothing after ENDATA"],
    ]).get(heading);
  };

  return {
    read(line: Line): void {
      const isIndented = isSpace(line.bytes[line.start]);
      const text = context.textOf(line).replace("\x1a", "");
      if (line.lead === ASTERISK) {
        // PuLP notes the sense nowhere else.
        const [, sense] = /^\*SENSE:(M(?:in|ax)imize)\s*$/.exec(text) ?? [];
        if (sense) parser.sense([sense]);
        return;
      }
      if (hasEnded) throw line.unexpected("nothing after ENDATA");
      const fields = freeFields(text);
      const next = (!isIndented || fields.length === 1 || !hasStarted) && sectionOf(line, fields);
      if (next) {
        section = next;
        return;
      }
      const expected = section(fields, line.number);
      if (!expected) return;
      const fixed = isIndented && fixedFields(text);
      if (fixed && fixed.length > 0 && !section(fixed, line.number)) return;
      if (hasStarted || expected !== "NAME or ROWS") throw line.unexpected(expected);
      context.skipTitle(line, expected);
    },
    finish(lastLine: number): Model {
      if (!hasStarted || !hasEnded)
        throw endsEarly(lastLine, hasStarted ? "ENDATA" : "NAME or ROWS");
      return modelOf(parser.finish(), context.options.sense);
    },
  };
}
