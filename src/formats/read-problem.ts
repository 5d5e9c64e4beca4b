import type { Model, ModelQubo } from "../modeling/model";
import type { QuboMatrix } from "../problem/qubo-matrix";
import { checkOptions, choiceRule, integerRule } from "../support/checks";
import { QuboError } from "../support/errors";
import { findDelimiter } from "./csv/cells";
import { entryListReader, findListLayout } from "./csv/entry-list";
import { CsvReader } from "./csv/table";
import { detectFormat, detectJsonFormat, headLines, sampleOf } from "./detect";
import { ColouringReader } from "./dimacs/colouring";
import { DimacsReader } from "./dimacs/reader";
import { warnOfLookAlikes } from "./labels";
import { lpReader } from "./lp/reader";
import { lpSolveReader } from "./lp-solve/reader";
import { alphaquboReader } from "./matrix/alphaqubo";
import { BIQMAC } from "./matrix/biqmac";
import { parseBqm } from "./matrix/bqm-json";
import { parseBqpjson } from "./matrix/bqpjson";
import { CooReader } from "./matrix/coo";
import { parseJsonRows } from "./matrix/json-rows";
import { MAXCUT } from "./matrix/maxcut";
import { MQLIB } from "./matrix/mqlib";
import { mtxReader } from "./matrix/mtx";
import { NPY_MAGIC, readNpy } from "./matrix/npy";
import { orlibReader } from "./matrix/orlib";
import { PAIR_DICT, parsePairDict } from "./matrix/pair-dict";
import { qbsolvReader } from "./matrix/qbsolv";
import { qsReader } from "./matrix/qs";
import { sizedListReader } from "./matrix/triple-list";
import { parseSavedModel } from "./model/model-json";
import { MpsReader } from "./mps/reader";
import { OpbReader } from "./opb/reader";
import {
  type FileModel,
  FORMATS,
  type Format,
  type LabelledMatrix,
  type MatrixProblem,
  type ModelAndMatrixProblem,
  type ModelProblem,
  type Problem,
} from "./problem";
import { qplibReader } from "./qplib/reader";
import { SolomonReader } from "./routing/solomon";
import { TsplibReader } from "./routing/tsplib-reader";
import { type ByteStream, type Source, withBytes } from "./text/byte-stream";
import { asUtf8 } from "./text/encoding";
import { parseJson } from "./text/json";
import { type LineReader, readLines } from "./text/lines";
import { ReadContext, type ReadOptions } from "./text/read-context";
import { readWholeText } from "./text/whole-text";

const LIST_READERS = {
  qbsolv: qbsolvReader,
  orlib: orlibReader,
  biqmac: (context) => sizedListReader(context, BIQMAC),
  alphaqubo: alphaquboReader,
  mqlib: (context) => sizedListReader(context, MQLIB),
  maxcut: (context) => sizedListReader(context, MAXCUT),
  mtx: mtxReader,
  qs: qsReader,
} satisfies Record<string, (context: ReadContext) => LineReader<QuboMatrix>>;

const MODEL_READERS = {
  mps: (context) => new MpsReader(context),
  opb: (context) => new OpbReader(context),
  "lp-solve": lpSolveReader,
  qplib: qplibReader,
  cnf: (context) => new DimacsReader(context, "cnf"),
  wcnf: (context) => new DimacsReader(context, "wcnf"),
} satisfies Record<string, (context: ReadContext) => LineReader<Model>>;

const MAXIMISED: readonly Format[] = ["orlib", "alphaqubo", "mqlib", "maxcut"];
/** Formats whose sense is a habit, not a rule. */
const SENSE_UNSTATED: readonly Format[] = ["alphaqubo", "mtx", "csv", "npy", "json"];

/**
 * Reads a problem from a file's content, plain or packed with gzip or xz.
 *
 * @throws `PARSE_ERROR` for a malformed file, `LIMIT_EXCEEDED` for one that is too large, and
 * a {@link ChoiceError} with `INVALID_OPTION` when `format` or `instance` is needed and not given.
 * @example
 * ```ts
 * const { matrix, sense } = await readProblem("3 2\n1 2 3\n2 3 2\n", { format: "maxcut" });
 * (await solveQubo(matrix, { sense })).energy; // 5
 * ```
 */
export function readProblem(
  source: Source,
  options: ReadOptions & { format: ModelAndMatrixProblem["format"] },
): Promise<ModelAndMatrixProblem>;
/** Reads a matrix or a graph. */
export function readProblem(
  source: Source,
  options: ReadOptions & { format: MatrixProblem["format"] },
): Promise<MatrixProblem>;
/** Reads an LP file as a `Model`. */
export function readProblem(
  source: Source,
  options: ReadOptions & { format: "lp" },
): Promise<ModelProblem>;
/** Reads a file whose format is not known in advance. */
export function readProblem(source: Source, options?: ReadOptions): Promise<Problem>;
export async function readProblem(source: Source, options: ReadOptions = {}): Promise<Problem> {
  checkOptions("options", options, {
    format: choiceRule(...FORMATS),
    fileName: { expected: "a string", accepts: (name) => typeof name === "string" },
    sense: choiceRule("min", "max"),
    instance: integerRule(1),
    vartype: choiceRule("binary", "spin"),
  });
  const fileName = options.fileName ?? (source instanceof Blob ? (source as File).name : undefined);
  const problem = await withBytes(source, (bytes, allowance) =>
    readBytes(bytes, new ReadContext({ ...options, fileName }, allowance)),
  );
  checkApplies("instance", options, "orlib", problem.format);
  checkApplies("vartype", options, "coo", problem.format);
  return problem;
}

async function readBytes(bytes: ByteStream, context: ReadContext): Promise<Problem> {
  const given = context.options.format;
  if (given === "npy" || (!given && (await bytes.startsWith(NPY_MAGIC)))) {
    return matrixProblem(context, "npy", { matrix: await readNpy(bytes, context.allowance) });
  }
  const text = await asUtf8(bytes);
  const head = await headLines(text);
  const format = given ?? detectFormat(head, context);
  const read = <Content>(reader: LineReader<Content>): Promise<Content> =>
    readLines(text, context.allowance, reader);
  switch (format) {
    case "json":
    case "bqm-json":
    case "bqpjson":
    case "model-json": {
      const whole = await readWholeText(text, context.allowance, context.warnings);
      if (format === "json" && PAIR_DICT.test(whole))
        return matrixProblem(context, format, parsePairDict(whole));
      const json = parseJson(whole);
      const kind = format === "json" ? detectJsonFormat(json) : format;
      if (kind === "model-json")
        return modelProblem(context, kind, { model: parseSavedModel(json, context.options.sense) });
      if (kind === "json")
        return matrixProblem(context, kind, parseJsonRows(json as unknown[], context.warnings));
      return matrixProblem(context, kind, kind === "bqpjson" ? parseBqpjson(json) : parseBqm(json));
    }
    case "lp": {
      const model = await read(lpReader(context));
      warnOfLookAlikes(model.variables.keys(), context.warnings);
      return { format, model, sense: model.sense, warnings: context.warnings.list() };
    }
    case "mps":
    case "opb":
    case "lp-solve":
    case "qplib":
    case "cnf":
    case "wcnf":
      return modelProblem(context, format, { model: await read(MODEL_READERS[format](context)) });
    case "tsplib":
    case "cvrplib": {
      const content = await read(new TsplibReader(context));
      return modelProblem(context, content.format, content);
    }
    case "solomon":
      return modelProblem(context, format, await read(new SolomonReader(context)));
    case "col":
      return modelProblem(context, format, await read(new ColouringReader(context)));
    case "coo":
      return matrixProblem(context, format, await read(new CooReader(context)));
    case "csv": {
      const delimiter = findDelimiter(sampleOf(head));
      const list = findListLayout(sampleOf(head), delimiter);
      const reader = list
        ? entryListReader(context, delimiter, list)
        : new CsvReader(context, delimiter);
      return matrixProblem(context, format, await read(reader));
    }
    default: {
      const matrix = await read(LIST_READERS[format](context));
      return matrixProblem(context, format, { matrix });
    }
  }
}

function matrixProblem(
  { options, numbers, warnings, sense: noted }: ReadContext,
  format: MatrixProblem["format"],
  content: LabelledMatrix,
): MatrixProblem {
  numbers.checkMarks();
  warnOfLookAlikes(content.labels ?? [], warnings);
  const stated = options.sense ?? content.sense ?? noted;
  const sense = stated ?? (MAXIMISED.includes(format) ? "max" : "min");
  if (!stated && SENSE_UNSTATED.includes(format)) {
    warnings.add(
      `The ${format} format states no sense, so the problem is taken to be ${sense}imised. ` +
        "Choose with the option `sense`.",
    );
  }
  return { ...content, format, sense, warnings: warnings.list() };
}

function modelProblem(
  { warnings }: ReadContext,
  format: ModelAndMatrixProblem["format"],
  content: FileModel,
): ModelAndMatrixProblem {
  const { model } = content;
  warnOfLookAlikes(model.variables.keys(), warnings);
  let made: ModelQubo | undefined;
  const qubo = (): ModelQubo => {
    made ??= model.toQubo();
    return made;
  };
  // They are not enumerable, so that copying or printing the problem does not make them.
  return Object.defineProperties(
    { format, ...content, sense: model.sense, warnings: warnings.list() },
    {
      matrix: { get: () => qubo().matrix },
      labels: { get: () => qubo().labels },
    },
  ) as unknown as ModelAndMatrixProblem;
}

function checkApplies(
  name: keyof ReadOptions,
  options: ReadOptions,
  to: Format,
  found: Format,
): void {
  if (options[name] === undefined || found === to) return;
  throw new QuboError(
    "INVALID_OPTION",
    `The option ${name} was given for a ${found} file; expected it only with ${to}.`,
  );
}
