import type { Model } from "../../modeling/model";
import { type FileTerm, type FileVariable, ModelFile } from "../model/model-file";
import { checkHeldSide } from "../model/numbers";
import { modelOf } from "../model/to-model";
import { READING_STEPS } from "../text/allowance";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { checkDeclared, type ReadContext } from "../text/read-context";
import { TITLE_SKIPPED } from "../text/warnings";
import {
  type Accepts,
  COEFFICIENT,
  count,
  entries,
  names,
  number,
  type Parsing,
  vector,
  word,
} from "./entries";

/** The kinds of objective, variables and constraints. */
export const QPLIB_TYPE: RegExp = /^\s*([LDCQ])([CBMIG])([NBLDCQ])(?:\s|$)/i;
const KINDS: readonly FileVariable["kind"][] = ["continuous", "general", "binary"];

/** QPLIB's own format (Furini and others, 2019), in which every value has its fixed place. */
export function qplibReader(context: ReadContext): LineReader<Model> {
  const file = new ModelFile(context);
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
      const fields = text.replace(/\s#.*/, "").trim().split(/\s+/);
      context.allowance.spendOnReading((2 + fields.length) * READING_STEPS.token);
      step = steps.next({ line, fields });
    },
    finish(lastLine: number): Model {
      if (!step.done) throw endsEarly(lastLine, step.value);
      return modelOf(file, context.options.sense);
    },
  };
}

/** What the file only declares is made at its end, when its size shows whether that is in proportion. */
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
  const variables = new Map<number, FileVariable>();
  const rows = new Map<number, FileTerm[]>();
  const variableAt = (j: number): FileVariable =>
    madeOnce(variables, j, () => file.newVariable(`x${j + 1}`, line));
  const rowAt = (row: number): FileTerm[] => madeOnce(rows, row, () => []);
  const add = (terms: FileTerm[], weight: number, ...factors: number[]): void => {
    const [first, second] = factors.map(variableAt);
    file.addTerm(terms, { weight, first, second }, line);
  };

  // Only the lower triangle is given, and all of it is halved.
  if (objectiveKind !== "L")
    yield* entries(
      "quadratic terms in the objective",
      [size, size],
      ([i, j], q) => add(file.objective, q / 2, i, j),
      COEFFICIENT,
    );
  const costAt = yield* vector("linear coefficients", size, COEFFICIENT);
  add(file.objective, yield* number("the objective's constant", COEFFICIENT));
  if (hasRows && rowKind !== "L")
    yield* entries(
      "quadratic terms in the constraints",
      [rowCount, size, size],
      ([row, i, j], q) => add(rowAt(row), q / 2, i, j),
      COEFFICIENT,
    );
  if (hasRows)
    yield* entries(
      "linear terms in the constraints",
      [rowCount, size],
      ([row, j], a) => add(rowAt(row), a, j),
      COEFFICIENT,
    );
  const infinity = yield* number("the value for infinity, above 0", (value) => value > 0);
  const isSide: Accepts = (value, text, at) => {
    if (Math.abs(value) < infinity) checkHeldSide(text, value, at);
    return true;
  };
  const sidesAt = hasRows ? yield* ranges("constraints", rowCount, infinity, isSide) : undefined;
  const boundsAt = variableKind === "B" ? undefined : yield* ranges("variables", size, infinity);
  const kindAt = "MG".includes(variableKind)
    ? yield* vector("variable types, 0, 1 or 2", size, (code) => code in KINDS)
    : () => "CIB".indexOf(variableKind);
  yield* vector("starting values", size);
  if (hasRows) yield* vector("starting duals of constraints", rowCount);
  yield* vector("starting duals of bounds", size);
  const variableNames = yield* names("variable", size);
  const rowNames = yield* names("constraint", rowCount);

  for (let j = 0; j < size; j++) {
    const details = { kind: KINDS[kindAt(j)], ...boundsAt?.(j), ...variableNames.get(j) };
    file.variables.set(`${j}`, Object.assign(variableAt(j), details));
    if (costAt(j) !== 0) add(file.objective, costAt(j), j);
  }
  for (let row = 0; sidesAt && row < rowCount; row++) {
    const terms = rows.get(row) ?? [];
    file.addConstraint({ name: undefined, line, terms, ...sidesAt(row), ...rowNames.get(row) });
  }
}

/** The lower and then the upper bounds of some items. Gives the range at each index. */
function* ranges(
  what: string,
  size: number,
  infinity: number,
  accepts?: Accepts,
): Parsing<(index: number) => { low: number; high: number }> {
  const lowAt = yield* vector(`lower bounds of ${what}`, size, accepts);
  const highAt = yield* vector(`upper bounds of ${what}`, size, accepts);
  const bound = (value: number): number => (Math.abs(value) >= infinity ? value * Infinity : value);
  return (index) => ({ low: bound(lowAt(index)), high: bound(highAt(index)) });
}

function madeOnce<Item>(items: Map<number, Item>, index: number, make: () => Item): Item {
  const item = items.get(index) ?? make();
  items.set(index, item);
  return item;
}
