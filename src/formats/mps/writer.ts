import { checkQuadratic, type FlatModel } from "../model/flat-model";
import { type SemiColumn, withLinearGaps } from "../model/semi-continuous";
import { portableNames, type Side, sidesOf, warnOfExtremes } from "../model/writing";
import type { Warnings } from "../text/warnings";
import { recordLine } from "./records";

const ROW_TYPES = { "<=": "L", ">=": "G", "=": "E" };
const OBJECTIVE = "OBJ";
/** Our own names, one of SCIP's, and the headings that HiGHS knows even in an indented record. */
const RESERVED = /^(?:OBJ|RHS|BND|qmatrixvar|NAME|OBJSENSE|QCMATRIX|QSECTION|CSECTION)$/i;

function isPortableName(name: string): boolean {
  return /^(?![*$'"])[!-~]{1,255}$/.test(name) && !RESERVED.test(name);
}

/** Free MPS, with every bound stated, since readers differ on what an integer has by default. */
export function writeMps(given: FlatModel, warnings: Warnings): () => Iterable<string> {
  checkQuadratic(given, "MPS");
  const model = withLinearGaps(given);
  warnOfExtremes(model, warnings);
  const sides = model.rows.flatMap(sidesOf);
  const [names, rowNames] = [model.columns, sides].map((items) =>
    portableNames(items, "MPS", isPortableName, warnings),
  );
  return function* (): Generator<string> {
    yield `NAME          model\n${model.sense === "max" ? "OBJSENSE\n    MAX\n" : ""}ROWS\n`;
    yield recordLine("N", OBJECTIVE);
    for (const [row, { comparison }] of sides.entries())
      yield recordLine(ROW_TYPES[comparison], rowNames[row]);
    yield* columnLines(model, sides, names, rowNames);
    yield "RHS\n";
    if (model.offset !== 0) yield recordLine("", "RHS", OBJECTIVE, -model.offset);
    for (const [row, { bound }] of sides.entries())
      if (bound !== 0) yield recordLine("", "RHS", rowNames[row], bound);
    yield "BOUNDS\n";
    for (const [j, column] of model.columns.entries()) yield boundLines(column, names[j]);
    yield* productLines(model, sides, names, rowNames);
    yield "ENDATA\n";
  };
}

function* columnLines(
  { columns, linear }: FlatModel,
  sides: readonly Side[],
  names: readonly string[],
  rowNames: readonly string[],
): Generator<string> {
  const entries = names.map((name, j) => [recordLine("", name, OBJECTIVE, linear[j])]);
  sides.forEach(({ form: { indices, weights } }, row) => {
    for (const [k, j] of indices.entries())
      entries[j].push(recordLine("", names[j], rowNames[row], weights[k]));
  });
  yield "COLUMNS\n";
  const isInteger = (j: number): boolean => j in columns && !columns[j].isReal;
  const marker = (kind: string): string => recordLine("", "MARKER", "'MARKER'", "", kind);
  for (const [j, lines] of entries.entries()) {
    if (isInteger(j) && !isInteger(j - 1)) yield marker("'INTORG'");
    yield* lines;
    if (isInteger(j) && !isInteger(j + 1)) yield marker("'INTEND'");
  }
}

function boundLines({ range, isReal, isSemi }: SemiColumn, name: string): string {
  const line = (type: string, ...value: number[]): string =>
    recordLine(type, "BND", name, ...value);
  if (!range) return line("BV");
  const [low, high] = range;
  const lower = low === -Infinity ? line("MI") : line("LO", low);
  if (isSemi) return lower + line(isReal ? "SC" : "SI", 1e30);
  return lower + (high === Infinity ? line("PL") : line("UP", high));
}

/** The objective's matrix is halved and has one triangle. A row's is whole and has both. */
function* productLines(
  model: FlatModel,
  sides: readonly Side[],
  names: readonly string[],
  rowNames: readonly string[],
): Generator<string> {
  const entry = (i: number, j: number, value: number): string =>
    recordLine("", names[i], names[j], value);
  let heading = "QUADOBJ\n";
  for (const {
    factors: [i, j],
    weight,
  } of model.products()) {
    yield heading + entry(i, j, i === j ? 2 * weight : weight);
    heading = "";
  }
  for (const [row, { products }] of sides.entries()) {
    if (products.length > 0) yield `QCMATRIX      ${rowNames[row]}\n`;
    for (const {
      factors: [i, j],
      weight,
    } of products)
      yield i === j ? entry(i, j, weight) : entry(i, j, weight / 2) + entry(j, i, weight / 2);
  }
}
