import * as v from "valibot";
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
import { isSol, valuesInSol } from "./sol";
import { areVLines, bitsInVLines } from "./v-lines";

/** Values in the problem's order, or by label. */
type Assignment = { values: readonly unknown[]; labels?: readonly Label[] };

const TABLE_HEADER = /^"?variable"?\W+value/i;
const SAMPLE_SET = v.object({
  variable_labels: arrayOf(v.any()),
  variable_type: v.string("a string"),
  sample_packed: v.optional(v.boolean("true or false"), true),
  sample_data: v.object({
    data: v.pipe(arrayOf(arrayOf(FINITE_NUMBER)), v.minLength(1, "at least one sample")),
  }),
});

/**
 * The first solution in a file, or a SampleSet's best, in the order of the problem's variables. The
 * file is one that `writeResult` wrote, a MIP or SAT solver's, a JSON array or object, our summary or
 * qbsolv's, or just the values.
 */
export async function readSolution(source: Source, problem: AnyProblem): Promise<Value[]> {
  const text = await readText(source);
  const labels = holdsModel(problem) ? (namedVariables(problem) ?? []) : labelsOf(problem);
  const names = namesOf(labels);
  const lines = text
    .trim()
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line, k) => line || k === 0);
  if (areVLines(lines, names)) return valuesOfBits(problem, bitsInVLines(lines, names));
  const isJson = /^\s*[[{]/.test(text);
  if (!isJson && !TABLE_HEADER.test(lines[0]) && isSol(lines)) return valuesInSol(text, problem);
  const found = isJson ? fromJson(parseJson(text)) : [fromText(text, lines, names.length)];
  return bestOf(
    problem,
    found.map((assignment) => inOrder(assignment, names)),
  );
}

function valuesOfBits(problem: AnyProblem, bits: readonly boolean[]): Value[] {
  const kinds = holdsModel(problem)
    ? [...problem.model.variables.values()].map(({ kind }) => kind)
    : [];
  const hasSpins = !holdsModel(problem) && IsingModel.is(problem.matrix);
  return bits.map((bit, k) => (bit ? 1 : hasSpins || kinds[k] === "spin" ? -1 : 0));
}

/** By our own evaluation, since a file's energies may be of another sense or of a penalised problem. */
function bestOf(problem: AnyProblem, solutions: Value[][]): Value[] {
  if (solutions.length === 1) return solutions[0];
  const sign = (holdsModel(problem) ? problem.model : problem).sense === "max" ? -1 : 1;
  const ranked = solutions.map((values) => {
    if (!holdsModel(problem))
      return { values, broken: 0, cost: sign * problem.matrix.energy(values as number[]) };
    const byName = Array.from(problem.model.variables.keys(), (name, k) => [name, values[k]]);
    const { objective, violations } = problem.model.evaluate(Object.fromEntries(byName));
    return {
      values,
      broken: violations.reduce((sum, { amount }) => sum + amount, 0),
      cost: sign * objective,
    };
  });
  return ranked.sort((a, b) => a.broken - b.broken || a.cost - b.cost)[0].values;
}

function inOrder(found: Assignment, names: readonly string[]): Value[] {
  checkLength("The solution", found.values, names.length, "PARSE_ERROR");
  if (!found.labels) return found.values as Value[];
  const byName = new Map(namesOf(found.labels).map((name, k) => [name, found.values[k]]));
  return names.map((name) => {
    if (byName.has(name)) return byName.get(name) as Value;
    throw new QuboError(
      "PARSE_ERROR",
      `The solution has no value for ${describe(name)}; expected one for each variable.`,
    );
  });
}

function fromJson(json: unknown): Assignment[] {
  if (Array.isArray(json)) return [{ values: json }];
  const fields = json as Record<string, unknown>;
  if (typeof fields.sample_data === "object") return fromSampleSet(json);
  if (typeof fields.solution === "object" && fields.solution) return fromJson(fields.solution);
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
  if (TABLE_HEADER.test(lines[0])) return fromTable(lines);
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
  const summary = /^Solution (.*(?:\r?\n +.*)*)/m.exec(text);
  return summary ? summary[1].replace(/^.* = /gm, "") : text;
}

function fromTable(lines: readonly string[]): Assignment {
  const delimiter = findDelimiter(lines.slice(0, 1));
  const rows = lines
    .slice(1)
    .map((line) => splitCells(line, delimiter))
    .filter(([name]) => name !== "" && !/^\((?:energy|feasible)\)$/i.test(name));
  return {
    labels: rows.map(([name]) => cellToLabel(name)),
    values: rows.map(([, value]) => cellToLabel(value ?? "")),
  };
}
