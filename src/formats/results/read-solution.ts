import * as v from "valibot";
import type { Model } from "../../modeling/model";
import type { Value } from "../../modeling/variables";
import { IsingModel } from "../../problem/ising-model";
import { checkLength } from "../../support/checks";
import { badValue, describe, QuboError } from "../../support/errors";
import { type AnyProblem, holdsModel, namedVariables } from "../any-problem";
import { cellToLabel, findDelimiter, splitCells } from "../csv/cells";
import { checkLabels, labelsOf, namesOf } from "../labels";
import type { Label } from "../problem";
import type { Source } from "../text/byte-stream";
import { arrayOf, conform, FINITE_NUMBER, parseJson } from "../text/json";
import { readText } from "../text/whole-text";
import { assignmentOf, type Solved } from "./answers";
import { isOneList, itemsIn, listsInLines } from "./lists";
import { isSol, valuesInSol } from "./sol";
import { areVLines, bitsInVLines } from "./v-lines";

/** Values in the problem's order, or by label. */
type Assignment = { values: readonly unknown[]; labels?: readonly Label[] };

const TABLE_HEADER = /^"?variable"?\W+value/i;
const SUMMARY = /^Solution (.*(?:\r?\n +.*)*)/m;
const FIGURE_ROW = /^\((?:energy|feasible|objective \d+)\)$/i;
const SAMPLE_SET = v.object({
  variable_labels: arrayOf(v.any()),
  variable_type: v.string("a string"),
  sample_packed: v.optional(v.boolean("true or false"), true),
  sample_data: v.object({
    data: v.pipe(arrayOf(arrayOf(FINITE_NUMBER)), v.minLength(1, "at least one sample")),
  }),
});

/**
 * The first solution in a file, or a SampleSet's best, in the order of the problem's variables and
 * lists. The file is one that `writeResult` wrote, a MIP or SAT solver's, a TSPLIB tour, CVRPLIB's
 * routes, a JSON array or object, our summary or qbsolv's, or just the values.
 */
export async function readSolution(source: Source, problem: AnyProblem): Promise<Solved[]> {
  const text = await readText(source);
  const labels = holdsModel(problem) ? (namedVariables(problem) ?? []) : labelsOf(problem);
  const names = namesOf(labels);
  const lines = text
    .trim()
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line, k) => line || k === 0);
  const model = holdsModel(problem) ? problem.model : undefined;
  if (/^\s*[[{]/.test(text)) {
    const found = fromJson(parseJson(text), model);
    return bestOf(
      problem,
      found.map((assignment) => inOrder(assignment, names)),
    );
  }
  if (TABLE_HEADER.test(lines[0])) return inOrder(fromTable(lines, model), names);
  const own = model && (listsInLines(lines, model) ?? fromSummary(text, model, names));
  if (own) return own;
  if (areVLines(lines, names)) return valuesOfBits(problem, bitsInVLines(lines, names));
  if (isSol(lines)) return valuesInSol(text, problem);
  if (model && isOneList(model)) return [itemsIn("the solution", text)];
  return inOrder(fromText(text, lines, names.length), names);
}

function valuesOfBits(problem: AnyProblem, bits: readonly boolean[]): Value[] {
  const kinds = holdsModel(problem)
    ? [...problem.model.variables.values()].map(({ kind }) => kind)
    : [];
  const hasSpins = !holdsModel(problem) && IsingModel.is(problem.matrix);
  return bits.map((bit, k) => (bit ? 1 : hasSpins || kinds[k] === "spin" ? -1 : 0));
}

/** By our own evaluation, since a file's energies may be of another sense or of a penalised problem. */
function bestOf(problem: AnyProblem, solutions: Solved[][]): Solved[] {
  if (solutions.length === 1) return solutions[0];
  const sign = (holdsModel(problem) ? problem.model : problem).sense === "max" ? -1 : 1;
  const ranked = solutions.map((values) => {
    if (!holdsModel(problem))
      return { values, broken: 0, costs: [sign * problem.matrix.energy(values as number[])] };
    const { objectives, violations } = problem.model.evaluate(assignmentOf(problem.model, values));
    return {
      values,
      broken: violations.reduce((sum, { amount }) => sum + amount, 0),
      costs: objectives.map((objective) => sign * objective),
    };
  });
  const byPriority = (a: readonly number[], b: readonly number[]): number =>
    a.map((cost, k) => cost - b[k]).find(Boolean) ?? 0;
  return ranked.sort((a, b) => a.broken - b.broken || byPriority(a.costs, b.costs))[0].values;
}

function inOrder(found: Assignment, names: readonly string[]): Solved[] {
  checkLength("The solution", found.values, names.length, "PARSE_ERROR");
  if (!found.labels) return found.values as Solved[];
  const byName = new Map(namesOf(found.labels).map((name, k) => [name, found.values[k]]));
  // Variables that have no names count from 0 here, and from 1 in many files.
  const countsFromOne = names.every((name, k) => name === `${k}` && byName.has(`${k + 1}`));
  return names.map((name, k) => {
    if (countsFromOne) return byName.get(`${k + 1}`) as Solved;
    if (byName.has(name)) return byName.get(name) as Solved;
    throw new QuboError(
      "PARSE_ERROR",
      `The solution has no value for ${describe(name)}; expected one for each variable.`,
    );
  });
}

function fromJson(json: unknown, model: Model | undefined): Assignment[] {
  if (Array.isArray(json))
    return [{ values: model && isOneList(model) && !Array.isArray(json[0]) ? [json] : json }];
  const fields = json as Record<string, unknown>;
  const isPart = (key: string): boolean =>
    typeof fields[key] === "object" &&
    fields[key] !== null &&
    !(Array.isArray(fields[key]) && model?.listVariables.has(key));
  if (isPart("sample_data")) return fromSampleSet(json);
  if (isPart("solution")) return fromJson(fields.solution, model);
  return [{ labels: Object.keys(fields), values: Object.values(fields) }];
}

function fromSampleSet(json: unknown): Assignment[] {
  const {
    variable_labels: labels,
    variable_type,
    sample_packed,
    sample_data,
  } = conform(SAMPLE_SET, json);
  checkLabels("variable_labels", labels, "PARSE_ERROR");
  const unset = variable_type === "SPIN" ? -1 : 0;
  return sample_data.data.map((row, place) => {
    if (!sample_packed) return { labels, values: row };
    checkLength(`sample_data.data[${place}]`, row, Math.ceil(labels.length / 32), "PARSE_ERROR");
    return { labels, values: labels.map((_, k) => ((row[k >> 5] >>> (k & 31)) & 1 ? 1 : unset)) };
  });
}

function fromText(text: string, lines: readonly string[], size: number): Assignment {
  const words = valuesText(text, lines)
    .split(/[\s,;]+/)
    .filter(Boolean);
  const isBitString = words.length === 1 && size > 1 && /^[01]+$/.test(words[0]);
  const values = (isBitString ? [...words[0]] : words).map((word, k) => {
    if (Number.isFinite(Number(word))) return Number(word);
    throw badValue("PARSE_ERROR", `Value ${k + 1} of the solution`, word, "a number");
  });
  return { values };
}

/** The part that holds the values, in qbsolv's output or the command line's summary. */
function valuesText(text: string, lines: readonly string[]): string {
  if (/^\d+ bits,\s+find M/.test(lines[0])) return lines[1] ?? "";
  const summary = SUMMARY.exec(text);
  return summary ? summary[1].replace(/^.* = /gm, "") : text;
}

/** The summary of a model with lists or choices, whose values are not all one number. */
function fromSummary(text: string, model: Model, names: readonly string[]): Solved[] | undefined {
  const lines = SUMMARY.exec(text)?.[1].split(/\r?\n/);
  const hasChoices = [...model.variables.values()].some(({ kind }) => kind === "oneOf");
  if (!lines || !(hasChoices || model.listVariables.size > 0)) return undefined;
  return names.map((name, k) => {
    const [line, start] = [lines[k]?.trim() ?? "", `${name.trimStart()} =`];
    if (!line.startsWith(start))
      throw badValue(
        "PARSE_ERROR",
        `Line ${k + 1} of the solution`,
        line,
        `the value of ${describe(name)}`,
      );
    const given = line.slice(start.length).trim();
    const variable = model.variables.get(name);
    if (!variable) return itemsIn(describe(name), given);
    if (variable.kind !== "oneOf") return cellToLabel(given) as Value;
    const options = variable.options.filter((option) => `${option}`.trim() === given);
    if (options.length === 1) return options[0];
    const expected = "text that spells just one of its options; json and csv tell any two apart";
    throw badValue("PARSE_ERROR", `The value of ${describe(name)}`, given, expected);
  });
}

function fromTable(lines: readonly string[], model: Model | undefined): Assignment {
  const delimiter = findDelimiter(lines.slice(0, 1));
  const rows = lines
    .slice(1)
    .map((line) => splitCells(line, delimiter))
    .filter(([name]) => name !== "" && !FIGURE_ROW.test(name));
  const labels = rows.map(([name]) => cellToLabel(name));
  const values = rows.map(([, cell], k) => {
    const [name, value] = [`${labels[k]}`, cellToLabel(cell ?? "")];
    return model?.listVariables.has(name) ? itemsIn(describe(name), `${value}`) : value;
  });
  return { labels, values };
}
