import { QuboMatrix } from "../../problem/qubo-matrix";
import { TermsBuilder } from "../../problem/terms-builder";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { noteLines } from "../text/notes";
import { isCount } from "../text/numbers";
import { checkDenseSize, type ReadContext } from "../text/read-context";
import { afterHeader, type Dialect, TripleList } from "./triple-list";

const BANNER =
  /^\s*%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)\s+(general|(?:skew-)?symmetric)\s*$/i;
const EXPECTED_BANNER =
  '"%%MatrixMarket matrix coordinate|array real|integer|pattern general|symmetric|skew-symmetric"';

export function mtxReader(context: ReadContext): LineReader<QuboMatrix> {
  let body: LineReader<QuboMatrix> | undefined;
  return {
    read(line: Line): void {
      if (body) body.read(line);
      else if (/matrixmarket/i.test(line.text())) body = afterBanner(context, line);
      else if (!context.skipsComment(line)) context.skipTitle(line, EXPECTED_BANNER);
    },
    finish(lastLine: number): QuboMatrix {
      if (!body) throw endsEarly(lastLine, EXPECTED_BANNER);
      return body.finish(lastLine);
    },
  };
}

function afterBanner(context: ReadContext, banner: Line): LineReader<QuboMatrix> {
  const [, layout, field, symmetry] = BANNER.exec(banner.text().toLowerCase()) ?? [];
  const isArray = layout === "array";
  if (!layout || (isArray && field === "pattern")) throw banner.unexpected(EXPECTED_BANNER);
  const pair = symmetry === "general" ? "once" : symmetry === "symmetric" ? "twice" : "cancelled";
  if (pair === "cancelled")
    context.warnings.add(
      "In a skew-symmetric matrix each entry cancels its mirror, so every energy is the same.",
    );
  const dialect: Dialect = {
    firstIndex: 1,
    pair,
    repeatedPair: "add",
    repeatedDiagonal: "add",
    unweighted: field === "pattern",
  };
  const expected = `the numbers of rows${isArray ? " and columns" : ", columns and entries"}`;
  return afterHeader(context, expected, (fields, line) => {
    if (fields.length !== (isArray ? 2 : 3) || !fields.every(isCount)) return undefined;
    const [rows, columns, entries] = fields.map(Number);
    if (rows !== columns) throw line.unexpected("as many rows as columns");
    if (!isArray) return new TripleList(context, dialect, line, rows, entries);
    checkDenseSize(`Line ${line.number}`, rows);
    return arrayReader(context, rows, pair);
  });
}

/** Values come column by column; a symmetric matrix starts each column at its diagonal, and a skew one below it. */
function arrayReader(
  context: ReadContext,
  size: number,
  pair: Dialect["pair"],
): LineReader<QuboMatrix> {
  const builder = new TermsBuilder(size);
  const value = new Float64Array(1);
  const skipped = Number(pair === "cancelled");
  const columns = Math.max(0, size - skipped);
  const factor = pair === "once" ? 1 : 2 - 2 * skipped;
  let row = skipped;
  let column = 0;
  return {
    read(line: Line): void {
      if (column === columns) throw line.unexpected(`nothing after the last of ${size} columns`);
      context.readNumbers(line, value, "one finite number");
      builder.add(row, column, row !== column ? factor * value[0] : value[0]);
      if (++row < size) return;
      column++;
      row = pair === "once" ? 0 : column + skipped;
    },
    finish(lastLine: number): QuboMatrix {
      if (column < columns) throw endsEarly(lastLine, `row ${row + 1} of column ${column + 1}`);
      builder.offset = context.offset;
      return QuboMatrix.fromTerms(builder.build());
    },
  };
}

export function* writeMtx(matrix: QuboMatrix, sense: "min" | "max"): Generator<string> {
  const { size, offset, linear, couplings } = matrix.terms;
  const entries = couplings.pairs + linear.filter((weight) => weight !== 0).length;
  yield "%%MatrixMarket matrix coordinate real general\n";
  yield noteLines("%", { offset, sense });
  yield `${size} ${size} ${entries}\n`;
  for (const [i, j, weight] of matrix.entries()) yield `${i + 1} ${j + 1} ${weight}\n`;
}
