import type { Evaluation } from "../../modeling/evaluation";
import type { Model } from "../../modeling/model";
import { check, choiceRule } from "../../support/checks";
import { badValue, describe, QuboError } from "../../support/errors";
import { type AnyProblem, checkProblem, holdsModel, namedVariables } from "../any-problem";
import { labelToCell } from "../csv/cells";
import { namesOf } from "../labels";
import { vartypeOf } from "../matrix/matrices";
import type { Label, LabelledMatrix } from "../problem";
import { Warnings } from "../text/warnings";
import { type WrittenFile, writtenFile } from "../text/written-file";
import { type Answer, answerOf, type Solved } from "./answers";
import { solLines } from "./sol";

/** The formats that {@link writeResult} writes. `"sampleset"` is dimod's SampleSet JSON, and `"sol"` a start for MIP solvers. */
export const RESULT_FORMATS = ["json", "csv", "sampleset", "sol"] as const;

/** The name of a format for results. */
export type ResultFormat = (typeof RESULT_FORMATS)[number];

/** What {@link writeResult} needs of the result of `solveQubo` or `Model.solve`. */
export interface RunResult {
  /** Best first. */
  readonly solutions: readonly (Evaluation | { solution: Uint8Array })[];
  /** JSON has `null` for an infinite bound or gap. */
  readonly bound?: number;
  readonly gap?: number;
  readonly stopReason?: string;
  /** The constraints that cannot hold together, if a model is proven infeasible. */
  readonly conflict?: readonly string[];
  readonly seed?: number;
  readonly epochs?: number;
  readonly elapsedMs?: number;
  readonly stats?: object;
}

/**
 * Writes the solutions of `problem` in its own terms: by name where it has names, as spins where
 * it has spins, and without penalties.
 */
export function writeResult(
  problem: LabelledMatrix | { readonly model: Model },
  result: RunResult,
  format: ResultFormat,
): WrittenFile {
  check("format", format, choiceRule(...RESULT_FORMATS), "INVALID_OPTION");
  checkProblem(problem);
  if (!Array.isArray(result?.solutions) || result.solutions.length === 0) {
    throw badValue("INVALID_INPUT", "result.solutions", result?.solutions, "one or more solutions");
  }
  const answers = result.solutions.map((found) => answerOf(problem, found));
  const { bound, gap, stopReason, conflict, seed, epochs, elapsedMs, stats } = result;
  const sense = (holdsModel(problem) ? problem.model : problem).sense ?? "min";
  const run = { sense, bound, gap, stopReason, conflict, seed, epochs, elapsedMs, stats };
  const names = namedVariables(problem);
  const labels = names ?? answers[0].values.map((_, k) => k);
  if (format === "csv") return writtenFile(() => tableLines(labels, answers));
  if (format === "sol") {
    const warnings = new Warnings();
    const lines = solLines(problem, answers[0], warnings);
    if (answers[0].objectives) warnings.add("A .sol file holds only the first objective's value.");
    if (answers.length > 1) warnings.add("A .sol file holds only the best solution.");
    return writtenFile(() => lines, warnings.list());
  }
  const isMisranked =
    format === "sampleset" && answers.some(({ energy }) => energy < answers[0].energy);
  const warning =
    "dimod's .first is the sample of least energy, which here is not the best. The best is the first row.";
  const json =
    format === "json"
      ? { ...plainJson(names, answers), ...run }
      : sampleSet(labels, sampleVartype(problem), answers, run);
  return writtenFile(() => [JSON.stringify(json), "\n"], isMisranked ? [warning] : []);
}

function plainJson(labels: readonly Label[] | undefined, answers: readonly Answer[]): object {
  const names = labels && namesOf(labels);
  const solutions = answers.map(
    ({ energy, objectives, values, feasible, violations, softViolations }) => ({
      energy,
      objectives,
      feasible,
      violations,
      softViolations,
      solution: names ? Object.fromEntries(names.map((name, k) => [name, values[k]])) : values,
    }),
  );
  return solutions.length > 1 ? { ...solutions[0], solutions } : solutions[0];
}

/** A variable to a row, since a spreadsheet has far more rows than columns. */
function* tableLines(labels: readonly Label[], answers: readonly Answer[]): Generator<string> {
  const row = (head: string, cell: (answer: Answer, k: number) => unknown): string =>
    `${head},${answers.map(cell).join(",")}\n`;
  yield row("variable", (_, k) => (k === 0 ? "value" : `value ${k + 1}`));
  yield row("(energy)", ({ energy }) => energy);
  for (let k = 1; k < (answers[0].objectives?.length ?? 0); k++)
    yield row(`(objective ${k + 1})`, ({ objectives }) => objectives?.[k]);
  if (answers[0].feasible !== undefined) yield row("(feasible)", ({ feasible }) => feasible);
  for (const [i, label] of labels.entries()) {
    yield row(labelToCell(label), ({ values }) => cellOf(values[i]));
  }
}

function cellOf(value: Solved): string {
  return labelToCell(typeof value === "object" ? value.join(" ") : value);
}

function sampleVartype(problem: AnyProblem): string {
  if (!holdsModel(problem)) return vartypeOf(problem.matrix);
  const [list] = problem.model.listVariables.keys();
  if (list !== undefined) {
    throw new QuboError(
      "INVALID_OPTION",
      `A SampleSet cannot hold the list ${describe(list)}; expected json or csv.`,
    );
  }
  const variables = [...problem.model.variables.values()];
  const worded = variables.find(
    (variable) => variable.kind === "oneOf" && !variable.options.every(Number.isInteger),
  );
  if (worded) {
    throw new QuboError(
      "INVALID_OPTION",
      `A SampleSet cannot hold the options of ${describe(worded.name)}; expected json or csv.`,
    );
  }
  if (variables.some(({ kind }) => kind === "real")) return "REAL";
  if (variables.every(({ kind }) => kind === "binary")) return "BINARY";
  return variables.every(({ kind }) => kind === "spin") ? "SPIN" : "INTEGER";
}

function sampleSet(
  labels: readonly Label[],
  vartype: string,
  answers: readonly Answer[],
  info: object,
): object {
  const array = (type: string, item: (answer: Answer) => unknown, ...width: number[]): object => ({
    type: "array",
    data: answers.map(item),
    data_type: type,
    shape: [answers.length, ...width],
    use_bytes: false,
  });
  const sampleType = { INTEGER: "int64", REAL: "float64" }[vartype] ?? "int8";
  const hasConstraints = answers[0].feasible !== undefined;
  return {
    type: "SampleSet",
    version: { sampleset_schema: "3.2.0" },
    num_variables: labels.length,
    num_rows: answers.length,
    variable_labels: labels,
    variable_type: vartype,
    info,
    sample_type: sampleType,
    sample_packed: false,
    sample_data: array(sampleType, ({ values }) => values, labels.length),
    vectors: {
      energy: array("float64", ({ energy }) => energy),
      objectives:
        answers[0].objectives &&
        array("float64", ({ objectives }) => objectives, answers[0].objectives.length),
      num_occurrences: array("int64", () => 1),
      is_feasible: hasConstraints ? array("bool", ({ feasible }) => feasible) : undefined,
    },
  };
}
