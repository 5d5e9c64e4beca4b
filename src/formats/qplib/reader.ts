import type { Model } from "../../modeling/model";
import { FILE_LIMITS } from "../limits";
import {
  type FileConstraint,
  type FileTerm,
  type FileVariable,
  ModelFile,
} from "../model/model-file";
import { modelOf } from "../model/to-model";
import { numberIn } from "../mps/records";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { checkDeclared, type ReadContext } from "../text/read-context";
import { TITLE_SKIPPED } from "../text/warnings";

/** The kinds of objective, variables and constraints. */
export const QPLIB_TYPE: RegExp = /^\s*([LDCQ])([CBMIG])([NBLDCQ])(?:\s|$)/i;
const KINDS: readonly FileVariable["kind"][] = ["continuous", "general", "binary"];

/** A step of the parser, which says at each `yield` what it expects of the next line. */
type Parsing<Result = void> = Generator<string, Result, Entry>;

interface Entry {
  readonly line: Line;
  readonly fields: string[];
}

/** QPLIB's own format (Furini and others, 2019), in which every value has its fixed place. */
export function qplibReader(context: ReadContext): LineReader<Model> {
  const file = new ModelFile();
  const steps = sections(file);
  let step = steps.next();
  let hasType = false;
  let nameLine = 0;
  return {
    read(line: Line): void {
      const text = context.textOf(line).replace("\x1a", "");
      if (/^\s*[#!%]/.test(text)) return;
      hasType ||= nameLine > 0 && QPLIB_TYPE.test(text);
      if (!hasType) {
        if (nameLine > 0 && /^\s*[+-]?\d/.test(text)) throw line.unexpected(step.value as string);
        if (nameLine > 0) context.warnings.add(TITLE_SKIPPED, nameLine);
        nameLine = line.number;
        return;
      }
      if (step.done) throw line.unexpected("nothing after the names of the constraints");
      step = steps.next({ line, fields: text.replace(/\s#.*/, "").trim().split(/\s+/) });
    },
    finish(lastLine: number): Model {
      if (!step.done) throw endsEarly(lastLine, step.value);
      return modelOf(file, context.options.sense);
    },
  };
}

function* sections(file: ModelFile): Parsing {
  const type = yield* word("a type of three letters, such as QBL", QPLIB_TYPE);
  const [objectiveKind, variableKind, rowKind] = type.word.toUpperCase();
  file.sense = /^max/i.test((yield* word("minimize or maximize", /^m(?:in|ax)imi[sz]e$/i)).word)
    ? "max"
    : "min";
  const { line } = type;
  const size = yield* count("variables");
  checkDeclared(`Line ${line + 2}`, size, 0);
  const hasRows = !"NB".includes(rowKind);
  const rowCount = hasRows ? yield* count("constraints") : 0;
  const kind = variableKind === "B" ? "binary" : variableKind === "I" ? "general" : "continuous";
  const variables = Array.from(
    { length: size },
    (_, j) => ({ name: `x${j + 1}`, line, kind, low: 0, high: 1 }) as Mutable<FileVariable>,
  );
  const rows = Array.from(
    { length: rowCount },
    () => ({ name: undefined, line, terms: [], low: 0, high: 0 }) as Mutable<FileConstraint>,
  );
  const add = (terms: FileTerm[], weight: number, i: number, j: number = -1): void =>
    file.addTerm(terms, { weight, first: variables[i], second: variables[j] }, line);

  // Only the lower triangle is given, and all of it is halved.
  if (objectiveKind !== "L")
    yield* entries("quadratic terms in the objective", [size, size], ([i, j], q) =>
      add(file.objective, q / 2, i, j),
    );
  for (const [j, cost] of (yield* vector("linear coefficients", size)).entries())
    if (cost !== 0) add(file.objective, cost, j);
  add(file.objective, yield* number("the objective's constant"), -1);
  if (hasRows && rowKind !== "L")
    yield* entries("quadratic terms in the constraints", [rowCount, size, size], ([row, i, j], q) =>
      add(rows[row].terms, q / 2, i, j),
    );
  if (hasRows)
    yield* entries("linear terms in the constraints", [rowCount, size], ([row, j], a) =>
      add(rows[row].terms, a, j),
    );
  const infinity = yield* number("the value for infinity");
  function* bounds(items: { low: number; high: number }[], what: string): Parsing {
    for (const side of ["low", "high"] as const) {
      const values = yield* vector(
        `${side === "low" ? "lower" : "upper"} bounds of ${what}`,
        items.length,
      );
      for (const [k, value] of values.entries())
        items[k][side] = Math.abs(value) >= infinity ? value * Infinity : value;
    }
  }
  if (hasRows) yield* bounds(rows, "constraints");
  if (variableKind !== "B") yield* bounds(variables, "variables");
  if ("MG".includes(variableKind)) {
    const types = yield* vector("variable types, 0, 1 or 2", size, (code) => code in KINDS);
    for (const [j, code] of types.entries()) variables[j].kind = KINDS[code];
  }
  yield* vector("starting values", size);
  if (hasRows) yield* vector("starting duals of constraints", rowCount);
  yield* vector("starting duals of bounds", size);
  yield* names("variable", variables);
  yield* names("constraint", rows);
  for (const [j, variable] of variables.entries()) file.variables.set(`${j}`, variable);
  for (const row of rows) file.constraints.push(row);
}

type Mutable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };

function* word(expected: string, pattern: RegExp): Parsing<{ word: string; line: number }> {
  const { line, fields } = yield expected;
  if (!pattern.test(fields[0])) throw line.unexpected(expected);
  return { word: fields[0], line: line.number };
}

/** Words may follow it, as a comment. */
function* number(
  expected: string,
  accepts: (value: number) => boolean = () => true,
): Parsing<number> {
  const { line, fields } = yield expected;
  const [value, extra] = [numberIn(fields[0]), numberIn(fields[1])];
  if (Number.isNaN(value) || !Number.isNaN(extra) || !accepts(value))
    throw line.unexpected(expected);
  return value;
}

function count(what: string): Parsing<number> {
  const most = FILE_LIMITS.lpTerms;
  return number(
    `the number of ${what}, at most ${most}`,
    (value) => Number.isInteger(value) && value >= 0 && value <= most,
  );
}

/** A counted list of lines, each with indices from 1 to their `sizes`, and a value. */
function* entries(
  what: string,
  sizes: readonly number[],
  take: (indices: number[], value: number) => void,
  accepts: (value: number) => boolean = () => true,
): Parsing {
  const expected = `one of the ${what}: indices up to ${sizes.join(", ")}, and a number`;
  for (let left = yield* count(what); left > 0; left--) {
    const { line, fields } = yield expected;
    const indices = sizes.map((size, k) => indexIn(fields[k], size));
    const [value, extra] = [numberIn(fields[sizes.length]), numberIn(fields[sizes.length + 1])];
    if (indices.includes(-1) || Number.isNaN(value) || !Number.isNaN(extra) || !accepts(value))
      throw line.unexpected(expected);
    take(indices, value);
  }
}

/** A default, and the entries that differ from it. */
function* vector(
  what: string,
  size: number,
  accepts?: (value: number) => boolean,
): Parsing<Float64Array> {
  const values = new Float64Array(size).fill(yield* number(`the default for ${what}`, accepts));
  yield* entries(`other ${what}`, [size], ([k], value) => values.set([value], k), accepts);
  return values;
}

function* names(what: string, items: { name: string | undefined; line: number }[]): Parsing {
  const expected = `an index up to ${items.length} and a ${what}'s name`;
  for (let left = yield* count(`${what} names`); left > 0; left--) {
    const { line, fields } = yield expected;
    const item = items[indexIn(fields[0], items.length)];
    if (!item || fields.length < 2) throw line.unexpected(expected);
    [item.name, item.line] = [fields[1], line.number];
  }
}

/** From 0, or −1 if the field is no index. */
function indexIn(field: string | undefined, size: number): number {
  const index = /^\d+$/.test(field ?? "") ? Number(field) - 1 : -1;
  return index < size ? index : -1;
}
