import { describe, QuboError } from "../support/errors";
import { choiceError } from "./choice-error";
import { findDelimiter } from "./csv/cells";
import { findListLayout } from "./csv/entry-list";
import { detectDialect } from "./detect-dialect";
import { GRAPH_HEADER } from "./dimacs/colouring";
import { VARTYPE_LINE } from "./matrix/coo";
import { PAIR_DICT } from "./matrix/pair-dict";
import { QS_OFFSET } from "./matrix/qs";
import { isSizeLine } from "./matrix/triple-list";
import { isSavedModel } from "./model/model-json";
import { FORMATS, type Format } from "./problem";
import { QPLIB_TYPE } from "./qplib/reader";
import { detectRouting } from "./routing/detect";
import type { ByteStream } from "./text/byte-stream";
import { splitFields } from "./text/fields";
import { extensionOf } from "./text/file-name";
import { isCount, isNumber } from "./text/numbers";
import type { ReadContext } from "./text/read-context";
import type { Warnings } from "./text/warnings";

const HEAD_BYTES = 1 << 20;
const SAMPLE_LINES = 40;
const COMMENT = /^\s*(?:[#%\\]|c(?:\s|$))/i;
const LP_START = /^\s*(?:m(?:in|ax)(?:imi[sz]e|imum)?|subject\s+to|such\s+that|s\.t\.|st)(?:\s|$)/i;
const OPB_HEADER = /^\s*\*\s*#variable=/;

/** The first lines that are not empty. */
export async function headLines(text: ByteStream): Promise<string[]> {
  const head = await text.peek(HEAD_BYTES);
  const lines = new TextDecoder().decode(head).split(/[\r\n]+/);
  if (head.length === HEAD_BYTES && lines.length > 1) lines.pop();
  return lines.filter((line) => /[^\s\p{Cc}]/u.test(line));
}

export function sampleOf(head: readonly string[]): string[] {
  return head.slice(0, SAMPLE_LINES);
}

/** The format of a text file. The JSON formats differ only in keys that may come last. */
export function detectFormat(
  head: readonly string[],
  { options, warnings }: ReadContext,
): Exclude<Format, "npy"> {
  if (head.length === 0)
    throw new QuboError("PARSE_ERROR", "The file is empty; expected a problem.");
  if (/^\s*\{/.test(head[0]) || /^\s*\{\s*(?:"|$)/.test(head[1] ?? "")) return "json";
  const start = sampleOf(head).join("\n");
  if (/^\s*\[\s*\[/.test(start) || PAIR_DICT.test(start)) return "json";
  if (sampleOf(head).some((line) => /^\s*%matrixmarket|%%matrixmarket/i.test(line))) return "mtx";
  const statements = sampleOf(head.filter((line) => !/^\s*\*/.test(line)));
  if (isMps(statements)) return "mps";
  if (head.some((line) => OPB_HEADER.test(line))) return "opb";
  const data = head.filter((line) => !COMMENT.test(line));
  const lines = sampleOf(data);
  const routing = detectRouting(sampleOf(data.filter((line) => !/^\s*COMMENT\b/i.test(line))));
  if (routing) return routing;
  if (lines.some((line) => GRAPH_HEADER.test(line))) return "col";
  const extension = extensionOf(options.fileName?.replace(/\.xz$/i, ""));
  const hasLpHeading = head.some((line) => LP_START.test(line));
  const dialect = detectDialect(head, extension, hasLpHeading, warnings);
  if (dialect) return dialect;
  if (head.some((line) => QS_OFFSET.test(line))) return "qs";
  if (isQplib(sampleOf(head.filter((line) => !/^\s*[#!%]/.test(line))))) return "qplib";
  const clauses = detectClauses(data, extension, warnings);
  if (clauses) return clauses;
  const rows = lines.map((line) => splitFields(line.toLowerCase()));
  if (rows.some(([p, qubo]) => p === "p" && qubo === "qubo")) return "qbsolv";
  if (head.some((line) => VARTYPE_LINE.test(line))) return "coo";
  const first = rows.findIndex((row) => isNumber(row[0] ?? ""));
  const titles = first < 0 ? lines.length : first;
  const isSpaced = !lines.slice(0, titles).some((line) => /[,;]/.test(line));
  if (isSpaced && rows.slice(0, titles).some(isAlphaquboHeader)) return "alphaqubo";
  if (lines.slice(0, titles).some(startsLp)) return "lp";
  // Three triples could be a matrix, unless a header says otherwise.
  if (first > 0 && rows.length === first + 3 && findListLayout(lines, findDelimiter(lines)))
    return "csv";
  const list = first < 0 ? undefined : detectList(rows.slice(first), lines[first]);
  if (list) return list;
  if (
    lines.length === 0 ||
    rows.some((row) => row.some(isNumber)) ||
    /\d/.test(lines.at(-1) ?? "")
  ) {
    return "csv";
  }
  throw unknownFormat(`The file starts with ${describe(lines[0].trim())}`);
}

function isMps(lines: readonly string[]): boolean {
  const rows = lines.findIndex((line) => /^\s*ROWS\s*$/i.test(line));
  return rows >= 0 && /^\s*(?:[NLGE]\s+\S|COLUMNS)/i.test(lines[rows + 1] ?? "");
}

function isQplib(lines: readonly string[]): boolean {
  return lines
    .slice(1, 3)
    .some((line, k) => QPLIB_TYPE.test(line) && /^\s*m(?:in|ax)imi[sz]e/i.test(lines[k + 2] ?? ""));
}

/** Since 2022 a WCNF file has no header, and only its shape tells it from a table of numbers. */
function detectClauses(
  lines: readonly string[],
  extension: string,
  warnings: Warnings,
): "cnf" | "wcnf" | undefined {
  const sample = sampleOf(lines);
  const header = sample.map((line) => /^\s*p\s+(w?cnf)\b/i.exec(line)).find(Boolean);
  if (header) return header[1].toLowerCase() as "cnf" | "wcnf";
  if (extension === "wcnf") return extension;
  const rows = sample.map((line) => line.trim().split(/ +/));
  const isClause = ([weight, ...rest]: string[]): boolean =>
    /^(?:h|\d+)$/.test(weight) &&
    rest.pop() === "0" &&
    rest.every((field) => /^-?[1-9]\d*$/.test(field));
  if (rows.length === 0 || !rows.every(isClause)) return undefined;
  if (rows.some(([weight]) => weight === "h")) return "wcnf";
  const isSquare = rows.every((row) => row.length === lines.length);
  const mayBeTriples = rows.every((row) => row.length <= 3 && !row[1].startsWith("-"));
  if (mayBeTriples || (isSquare && /^[ct]sv$/.test(extension))) return undefined;
  // A matrix whose only zeros are its whole last column is rare.
  if (isSquare)
    warnings.add("The file was read as WCNF clauses. It also reads as a square matrix.");
  return "wcnf";
}

function isAlphaquboHeader([p, ...counts]: readonly string[]): boolean {
  return p === "p" && isSizeLine(counts);
}

/** A title such as "Max cut of a ring" starts with a keyword too. */
function startsLp(line: string, k: number, lines: readonly string[]): boolean {
  if (!LP_START.test(line)) return false;
  const rest = line.replace(LP_START, "").trim();
  return (
    rest === "" ||
    /[:+[\\]|(?:^|\s)(?:subject\s+to|such\s+that|s\.t\.|st|bounds?)\s[^<>=]{0,999}[<>=]/i.test(
      rest,
    ) ||
    (k === lines.length - 1 && /\send$/i.test(rest)) ||
    lines.slice(k + 1).some((next) => LP_START.test(next) || /^\s*bin/i.test(next))
  );
}

/** Tells the formats that are bare numbers apart by the lengths of their first lines. */
function detectList(rows: readonly string[][], firstLine: string): "orlib" | "coo" | undefined {
  const [first, second] = rows;
  if (first.length === 1 && isCount(first[0]) && second) {
    if (isSizeLine(second)) return "orlib";
    throw unknownFormat(
      "The data starts with a lone count and then a long row, as a knapsack does",
    );
  }
  if (/[,;]/.test(firstLine.replace(/,(?=\d+\s*$)(?<=\s\S*\d,)/, ""))) return undefined;
  const hasGaps = /^\t|\t\t|\t$/.test(firstLine) && rows.length <= firstLine.split("\t").length;
  if (hasGaps) return undefined;
  if (isSizeLine(first) && (!second || isTriple(second))) {
    throw choiceError(
      "The file is two counts and a list of triples, which three formats use for different " +
        "problems; expected the option `format` to say which: biqmac (a QUBO to " +
        "minimise), mqlib (a QUBO to maximise) or maxcut (a graph).",
      { formats: ["biqmac", "mqlib", "maxcut"] },
    );
  }
  if (!rows.slice(0, 3).every(isTriple)) return undefined;
  const isNumbered = rows.length === 4 && ["0 1 2", "1 2 3"].includes(first.join(" "));
  if (rows.length !== 3 && !isNumbered) return "coo";
  throw choiceError(
    "The file may be a 3×3 matrix or a list of terms; " +
      "expected the option `format` to say which: csv or coo.",
    { formats: ["csv", "coo"] },
  );
}

function isTriple([i, j, weight, extra]: readonly string[]): boolean {
  return isCount(i) && isCount(j) && isNumber(weight ?? "") && !isNumber(extra ?? "");
}

export function detectJsonFormat(json: unknown): "bqm-json" | "bqpjson" | "json" | "model-json" {
  if (Array.isArray(json)) return "json";
  if (isSavedModel(json)) return "model-json";
  const keys: object = Object(json);
  if ("linear_biases" in keys) return "bqm-json";
  if ("variable_domain" in keys) return "bqpjson";
  const finding = "sample_data" in keys ? "holds samples, not a problem" : "is of another kind";
  throw new QuboError(
    "PARSE_ERROR",
    `The JSON ${finding}; expected the key linear_biases (bqm-json) or variable_domain (bqpjson), a saved model, an array of rows, or keys that are pairs.`,
  );
}

function unknownFormat(finding: string): QuboError {
  return new QuboError(
    "PARSE_ERROR",
    `${finding}, which matches no known format; expected one of ${FORMATS.join(", ")}.`,
  );
}
