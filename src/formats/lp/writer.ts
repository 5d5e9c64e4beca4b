import { badValue } from "../../support/errors";
import { checkQuadratic, type FlatModel, type Product } from "../model/flat-model";
import { type SemiColumn, withLinearGaps } from "../model/semi-continuous";
import { portableNames, sidesOf, warnOfExtremes } from "../model/writing";
import type { Warnings } from "../text/warnings";
import { isPortableName } from "./tokens";

/** CPLEX reads lines of up to 560 characters, and a term may have two names of 255. */
const LINE_WIDTH = 80;

export function writeLp(model: FlatModel, warnings: Warnings): () => Iterable<string> {
  checkQuadratic(model, "LP");
  const program = withLinearGaps(model);
  warnOfExtremes(program, warnings);
  const sides = program.rows.flatMap(sidesOf);
  const [names, rowNames] = [program.columns, sides].map((items) =>
    portableNames(items, "LP", isPortableName, warnings),
  );
  return function* (): Generator<string> {
    yield program.sense === "max" ? "Maximize\n" : "Minimize\n";
    yield* wrapped(objectiveWords(program, names));
    yield "Subject To\n";
    for (const [k, { form, products, comparison, bound }] of sides.entries()) {
      const terms = form.indices.map((i, place) => `${signed(form.weights[place])} ${names[i]}`);
      // Not every reader takes a row with nothing on its left.
      if (terms.length + products.length === 0 && names.length > 0) terms.push(`0 ${names[0]}`);
      yield* wrapped([
        `${rowNames[k]}:`,
        ...terms,
        ...bracket(products, names, 1),
        `${comparison} ${bound}`,
      ]);
    }
    yield* declarations(program.columns, names);
    yield "End\n";
  };
}

/** Names every variable, even at weight 0, since first appearance sets their order. */
function* objectiveWords(program: FlatModel, names: readonly string[]): Generator<string> {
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
  for (const {
    factors: [i, j],
    weight,
  } of products) {
    if (!isOpen) yield "+ [";
    isOpen = true;
    yield `${signed(factor * weight)} ${names[i]}${i === j ? "^2" : ` * ${names[j]}`}`;
  }
  if (isOpen) yield factor === 2 ? "] / 2" : "]";
}

function* declarations(
  columns: readonly SemiColumn[],
  names: readonly string[],
): Generator<string> {
  const binaries = names.filter((_, i) => !columns[i].range);
  const integers = names.filter((_, i) => columns[i].range && !columns[i].isReal);
  if (binaries.length < names.length) yield "Bounds\n";
  for (const [i, { range }] of columns.entries()) {
    if (range)
      yield ` ${range[0]} <= ${names[i]} <= ${range[1]}\n`
        .replace(/^ -Infinity/, " -inf")
        .replace(/Infinity\n$/, "+inf\n");
  }
  if (binaries.length > 0) yield* ["Binary\n", ...wrapped(binaries)];
  if (integers.length > 0) yield* ["General\n", ...wrapped(integers)];
  const semis = names.filter((_, i) => columns[i].isSemi);
  if (semis.length > 0) yield* ["Semi-continuous\n", ...wrapped(semis)];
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
