import { type Headings, isKeyword, type Section } from "./headings";

export interface Token {
  readonly kind: Section | "label" | "number" | "name" | "comparison" | "symbol" | "eof";
  readonly text: string;
  readonly line: number;
}

/** CPLEX's names, and Gurobi's with an index such as x[1,2]. */
const NAME = /(?:[^\s\d.,;/+\-−*^<>=:[\]]|[,;](?=[^\s\d+-]))(?:[^\s+\-−*^<>=:[\]]+|\[[^\s[\]]*\])*/
  .source;
const NUMBER = /\d+\/\d+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/.source;
const TOKEN = new RegExp(`(?:(${NUMBER})|(${NAME}))(\\s*:)?|<?->|([<>=]=?[<>]?)|\\S`, "gi");

export function* tokensOf(text: string, line: number, headings: Headings): Generator<Token> {
  const indent = text.search(/\S/);
  for (let from = 0; ; ) {
    TOKEN.lastIndex = from;
    const match = TOKEN.exec(text);
    if (!match) return;
    const [all, number, name, colon, comparison] = match;
    const heading = name && headings.at({ text, line, indent }, match.index, name);
    const kind = colon ? "label" : number ? "number" : name ? "name" : "symbol";
    const token: Token = heading || {
      kind: comparison ? "comparison" : kind,
      text: number ?? name ?? all.replace("−", "-"),
      line,
    };
    from = match.index + (heading ? heading.text : all).length;
    headings.follow(token);
    yield token;
  }
}

const INFINITY = /^inf(?:inity)?$/i;

export function isInfinity({ kind, text }: Token): boolean {
  return kind === "name" && INFINITY.test(text);
}

/** Whether every LP reader takes `name` for a name, as far as their rules are known. */
export function isPortableName(name: string): boolean {
  // SCIP gives the name quadobjvar to a variable of its own.
  const isReserved = isKeyword(name) || /^(?:inf|nan|free$|quadobjvar$|e\d*$|ee)/i.test(name);
  return /^[a-z_!"#$%&(){}?@'`|~][\w!"#$%&(){}?@'`|~,.;]{0,254}$/i.test(name) && !isReserved;
}
