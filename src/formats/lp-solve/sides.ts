import type { FileTerm, ModelFile } from "../model/model-file";
import { checkHeld, heldSum } from "../model/numbers";
import type { Statement, Token } from "./statement";

export const DECLARATION: RegExp = /^(?:int|integer|bin|binary|sec|semis?|sin|free)$/i;
export const SET_HEADING: RegExp = /^sos[12]?$/i;
const INFINITY = /^inf(?:init[ey])?$/i;

/** The objective, or one side of a comparison. */
export interface Side {
  readonly terms: FileTerm[];
  readonly constant: number;
  /** The numbers that `constant` is made of. */
  readonly numbers: readonly Token[];
  readonly isEmpty: boolean;
}

/** As in lp_solve, terms with no sign between them are added. */
export function readSide(statement: Statement, file: ModelFile): Side {
  const start = statement.next;
  const terms: FileTerm[] = [];
  const numbers: Token[] = [];
  let constant = 0;
  while (!endsSide(statement.next)) {
    const isFirst = statement.next === start;
    if (!isFirst && !/^[+-]$/.test(statement.next.text))
      file.warnings.add("Two terms with no sign between them were added.", statement.next.line);
    let weight = 1;
    while (/^[+-]$/.test(statement.next.text)) if (statement.take().text === "-") weight = -weight;
    if (isFirst && INFINITY.test(statement.next.text) && endsSide(statement.ahead(1))) {
      statement.take();
      return { terms, constant: weight * Infinity, numbers, isEmpty: false };
    }
    const number = statement.at("number") ? statement.next : undefined;
    if (number) weight *= statement.number();
    const hasTimes = number && statement.skip("*");
    if (statement.at("name")) {
      if (number) checkHeld(number.text, weight, number.line);
      if (!Number.isFinite(weight)) throw statement.unexpected("a finite coefficient before it");
      const { text, line } = takeVariable(statement, file);
      file.addTerm(terms, { weight, first: file.variable(text, line) }, line);
    } else if (number && !hasTimes) {
      constant = heldSum(constant, weight, number.line);
      numbers.push(number);
    } else throw statement.unexpected("a number or a variable");
  }
  return { terms, constant, numbers, isEmpty: statement.next === start };
}

function endsSide(token: Token | undefined): boolean {
  return token?.kind === "comparison" || token?.text === ";";
}

function takeVariable(statement: Statement, file: ModelFile): Token {
  const { text, line } = statement.next;
  if (INFINITY.test(text))
    throw statement.unexpected("a variable, or infinity alone on its side of a comparison");
  const isKeyword = DECLARATION.test(text) || SET_HEADING.test(text);
  if (isKeyword && statement.ahead(1)?.kind === "name")
    throw statement.unexpected('a statement that ends in ";" before it');
  if (/[\^/]\d+$/.test(text) && !file.variables.has(text))
    file.warnings.add(
      "A name that ends like a power or a quotient is a variable of its own.",
      line,
    );
  return statement.take();
}
