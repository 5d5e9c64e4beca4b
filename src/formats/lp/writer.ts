import { eachConstraint } from "../../modeling/constraints";
import type { Definition } from "../../modeling/definition";
import {
  addExpression,
  type LinearForm,
  substitute,
  type TermSink,
} from "../../modeling/linear-form";
import { distinct } from "../../modeling/names";
import type { Node } from "../../modeling/nodes";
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

type Product = readonly [number, number, number];

interface Body {
  readonly form: LinearForm;
  readonly products?: readonly Product[];
}

interface Row extends Body {
  readonly name: string;
  readonly comparison: "<=" | ">=" | "=";
  readonly bound: number;
}

/** A problem in the terms that LP has. */
interface Program {
  readonly sense: "min" | "max";
  readonly columns: readonly Column[];
  readonly offset: number;
  readonly linear: Float64Array;
  readonly products: () => Iterable<Product>;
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
  for (const { name, form, quadratic, low, high, penalty } of eachConstraint(
    definition.constraints,
  )) {
    if (penalty !== undefined) warnings.add("LP has no place for penalties that were set by hand.");
    const body = quadratic ? multipliedOut(quadratic, atoms) : { form: substitute(form, atoms) };
    rows.push(...rowsOf(name, body, low, high));
  }
  const { form, products } = multipliedOut(definition.objective, atoms);
  const linear = new Float64Array(columns.length);
  for (const [k, i] of form.indices.entries()) linear[i] = form.weights[k];
  return {
    sense: definition.sense,
    columns,
    offset: form.constant,
    linear,
    products: () => products,
    rows,
  };
}

function multipliedOut(node: Node, atoms: readonly LinearForm[]): Required<Body> {
  const sums = new Map<number, number>();
  const products: Product[] = [];
  const sink: TermSink = {
    offset: 0,
    addLinear: (i, weight) => sums.set(i, (sums.get(i) ?? 0) + weight),
    add: (i, j, weight) => products.push([i, j, weight]),
  };
  addExpression(sink, node, atoms);
  return {
    form: { constant: sink.offset, indices: [...sums.keys()], weights: [...sums.values()] },
    products,
  };
}

/** Not every reader knows ranges, so one becomes two rows. */
function rowsOf(name: string, body: Body, low: number, high: number): Row[] {
  if (low === high) return [{ name, ...body, comparison: "=", bound: low }];
  if (low === -Infinity) return [{ name, ...body, comparison: "<=", bound: high }];
  if (high === Infinity) return [{ name, ...body, comparison: ">=", bound: low }];
  return [
    ...rowsOf(`${name}_min`, body, low, Infinity),
    ...rowsOf(`${name}_max`, body, -Infinity, high),
  ];
}

export function writeLp(program: Program, warnings: Warnings): () => Iterable<string> {
  const names = portableNames(program.columns, warnings);
  const rowNames = portableNames(program.rows, warnings);
  return function* (): Generator<string> {
    yield program.sense === "max" ? "Maximize\n" : "Minimize\n";
    yield* wrapped(objectiveWords(program, names));
    yield "Subject To\n";
    for (const [k, { form, products = [], comparison, bound }] of program.rows.entries()) {
      const terms = form.indices.map((i, place) => `${signed(form.weights[place])} ${names[i]}`);
      yield* wrapped([
        `${rowNames[k]}:`,
        ...terms,
        ...bracket(products, names, 1),
        `${comparison} ${bound - form.constant}`,
      ]);
    }
    yield* declarations(program.columns, names);
    yield "End\n";
  };
}

/** Names every variable, even at weight 0, since first appearance sets their order. */
function* objectiveWords(program: Program, names: readonly string[]): Generator<string> {
  yield "obj:";
  for (const [i, name] of names.entries()) yield `${signed(program.linear[i])} ${name}`;
  yield* bracket(program.products(), names, 2);
  if (program.offset !== 0) yield signed(program.offset);
}

/** The objective's bracket is halved, and a constraint's is not. */
function* bracket(
  products: Iterable<Product>,
  names: readonly string[],
  factor: 1 | 2,
): Generator<string> {
  let isOpen = false;
  for (const [i, j, weight] of products) {
    if (!isOpen) yield "+ [";
    isOpen = true;
    yield `${signed(factor * weight)} ${names[i]} ${i === j ? "^ 2" : `* ${names[j]}`}`;
  }
  if (isOpen) yield factor === 2 ? "] / 2" : "]";
}

function* declarations(columns: readonly Column[], names: readonly string[]): Generator<string> {
  const binaries = names.filter((_, i) => !columns[i].range);
  const integers = names.filter((_, i) => columns[i].range);
  if (integers.length > 0) yield "Bounds\n";
  for (const [i, { range }] of columns.entries()) {
    if (range)
      yield ` ${range[0]} <= ${names[i]} <= ${range[1]}\n`
        .replace(/^ -Infinity/, " -inf")
        .replace(/Infinity\n$/, "+inf\n");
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
