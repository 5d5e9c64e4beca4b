import type { Definition } from "../../modeling/definition";
import { addExpression, type LinearForm, substitute } from "../../modeling/linear-form";
import { distinct } from "../../modeling/names";
import { optionName } from "../../modeling/variables";
import type { Terms } from "../../problem/terms";
import { badValue, describe } from "../../support/errors";
import { pairsOf } from "../matrix/matrices";
import type { Warnings } from "../text/warnings";
import { isPortableName } from "./tokens";

/** CPLEX reads lines of up to 560 characters, and a term may have two names of 255. */
const LINE_WIDTH = 80;

interface Column {
  readonly name: string;
  /** Absent for a binary variable. */
  readonly range?: readonly [number, number];
}

interface Row {
  readonly name: string;
  readonly form: LinearForm;
  readonly comparison: "<=" | ">=" | "=";
  readonly bound: number;
}

/** A problem in the terms that LP has. */
interface Program {
  readonly sense: "min" | "max";
  readonly columns: readonly Column[];
  readonly offset: number;
  readonly linear: Float64Array;
  readonly products: () => Iterable<readonly [number, number, number]>;
  readonly rows: readonly Row[];
}

export function matrixProgram(
  terms: Terms,
  sense: "min" | "max",
  names: readonly string[],
): Program {
  const { offset, linear } = terms;
  const columns = names.map((name) => ({ name }));
  return { sense, columns, offset, linear, products: () => pairsOf(terms), rows: [] };
}

export function modelProgram(definition: Definition, warnings: Warnings): Program {
  const columns: Column[] = [];
  const atoms: LinearForm[] = [];
  const rows: Row[] = [];
  const addColumn = (column: Column, weight: number = 1, constant: number = 0): number => {
    atoms.push({ constant, indices: [columns.length], weights: [weight] });
    return columns.push(column) - 1;
  };
  for (const variable of definition.variables) {
    const { name, kind } = variable;
    if (kind === "binary") addColumn({ name });
    else if (kind === "integer") addColumn({ name, range: [variable.min, variable.max] });
    else if (kind === "spin") {
      warnings.add("LP has no spins, so each spin s was written as the bit (s + 1) / 2.");
      addColumn({ name }, 2, -1);
    } else if (kind === "oneOf") {
      warnings.add("LP has no choices, so each was written as a bit per option and a constraint.");
      const indices = variable.options.map((option) =>
        addColumn({ name: optionName(variable, option) }),
      );
      const form = { constant: 0, indices, weights: indices.map(() => 1) };
      rows.push({ name, form, comparison: "=", bound: 1 });
    }
  }
  for (const { name, form, low, high, penalty } of definition.constraints) {
    if (penalty !== undefined) warnings.add("LP has no place for penalties that were set by hand.");
    rows.push(...rowsOf(name, substitute(form, atoms), low, high));
  }
  const products: [number, number, number][] = [];
  const sink = {
    offset: 0,
    linear: new Float64Array(columns.length),
    add: (i: number, j: number, weight: number) => products.push([i, j, weight]),
  };
  addExpression(sink, definition.objective, atoms);
  const { offset, linear } = sink;
  return { sense: definition.sense, columns, offset, linear, products: () => products, rows };
}

/** Not every reader knows ranges, so one becomes two rows. */
function rowsOf(name: string, form: LinearForm, low: number, high: number): Row[] {
  if (low === high) return [{ name, form, comparison: "=", bound: low }];
  if (low === -Infinity) return [{ name, form, comparison: "<=", bound: high }];
  if (high === Infinity) return [{ name, form, comparison: ">=", bound: low }];
  return [
    ...rowsOf(`${name}_min`, form, low, Infinity),
    ...rowsOf(`${name}_max`, form, -Infinity, high),
  ];
}

export function writeLp(program: Program, warnings: Warnings): () => Iterable<string> {
  const names = portableNames(program.columns, warnings);
  const rowNames = portableNames(program.rows, warnings);
  return function* (): Generator<string> {
    yield program.sense === "max" ? "Maximize\n" : "Minimize\n";
    yield* wrapped(objectiveWords(program, names));
    yield "Subject To\n";
    for (const [k, { form, comparison, bound }] of program.rows.entries()) {
      const terms = form.indices.map((i, place) => `${signed(form.weights[place])} ${names[i]}`);
      yield* wrapped([`${rowNames[k]}:`, ...terms, `${comparison} ${bound - form.constant}`]);
    }
    yield* declarations(program.columns, names);
    yield "End\n";
  };
}

/** Names every variable, even at weight 0, since first appearance sets their order. */
function* objectiveWords(program: Program, names: readonly string[]): Generator<string> {
  yield "obj:";
  for (const [i, name] of names.entries()) yield `${signed(program.linear[i])} ${name}`;
  let isOpen = false;
  for (const [i, j, weight] of program.products()) {
    if (!isOpen) yield "+ [";
    isOpen = true;
    yield `${signed(2 * weight)} ${names[i]} ${i === j ? "^ 2" : `* ${names[j]}`}`;
  }
  if (isOpen) yield "] / 2";
  if (program.offset !== 0) yield signed(program.offset);
}

function* declarations(columns: readonly Column[], names: readonly string[]): Generator<string> {
  const binaries = names.filter((_, i) => !columns[i].range);
  const integers = names.filter((_, i) => columns[i].range);
  if (integers.length > 0) yield "Bounds\n";
  for (const [i, { range }] of columns.entries()) {
    if (range) yield ` ${range[0]} <= ${names[i]} <= ${range[1]}\n`;
  }
  if (binaries.length > 0) yield* ["Binary\n", ...wrapped(binaries)];
  if (integers.length > 0) yield* ["General\n", ...wrapped(integers)];
}

function portableNames(items: readonly { name: string }[], warnings: Warnings): string[] {
  const wanted = items.map(({ name }) => name);
  const legal = wanted.map((name) =>
    isPortableName(name) ? name : `_${name.replace(/\W/g, "_").slice(0, 200)}`,
  );
  const names = distinct(legal, (k) => legal[k] === wanted[k]);
  const k = names.findIndex((name, place) => name !== wanted[place]);
  if (k >= 0) {
    warnings.add(
      `Names that LP forbids were changed, such as ${describe(wanted[k])} to ${names[k]}.`,
    );
  }
  return names;
}

function signed(weight: number): string {
  if (Number.isFinite(weight)) return weight < 0 ? `- ${-weight}` : `+ ${weight}`;
  throw badValue("INVALID_INPUT", "A coefficient, as LP writes it,", weight, "a finite number");
}

function* wrapped(words: Iterable<string>): Generator<string> {
  let line = "";
  for (const word of words) {
    if (line !== "" && line.length + word.length >= LINE_WIDTH) {
      yield `${line}\n`;
      line = "";
    }
    line += ` ${word}`;
  }
  yield `${line}\n`;
}
