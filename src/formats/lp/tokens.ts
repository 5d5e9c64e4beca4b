/** The parts of an LP file, by the keywords that open them. */
const SECTIONS = {
  min: /m(?:inimi[sz]e|inimum|in)/,
  max: /m(?:aximi[sz]e|aximum|ax)/,
  constraints: /subject\s+to|such\s+that|s\.t\.|st\.?|lazy\s+constraints/,
  unsupported:
    /user\s+cuts|general\s+constraints?|gencons|g\.c\.|pwlobj|scenario(?=\s+\S+\s*$)|semi[-\s]integers?|partial\s+integers?/,
  bounds: /bounds?/,
  binary: /binary|binaries|bins?/,
  general: /generals?|gens?|integers?|ints?/,
  semi: /semi[-\s]continuous|semis?/,
  sos: /sos/,
  end: /end/,
};

export type Section = keyof typeof SECTIONS;

export interface Token {
  readonly kind: Section | "label" | "number" | "name" | "comparison" | "symbol" | "eof";
  readonly text: string;
  readonly line: number;
}

const KEYWORD = new RegExp(
  `^\\s*(?:${Object.entries(SECTIONS)
    .map(([section, { source }]) => `(?<${section}>${source})`)
    .join("|")})(?=\\s|$)(?!\\s*[:*^])`,
  "i",
);

/** CPLEX's names, and Gurobi's with an index such as x[1,2]. */
const NAME = /(?:[^\s\d.,;/+\-−*^<>=:[\]]|[,;](?=[^\s\d+-]))(?:[^\s+\-−*^<>=:[\]]+|\[[^\s[\]]*\])*/
  .source;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/.source;
const TOKEN = new RegExp(`(?:(${NUMBER})|(${NAME}))(\\s*:)?|<?->|([<>=]=?[<>]?)|\\S`, "gi");

/** The keyword that a line starts with. One that is compared with something is a variable. */
export function sectionOf(text: string): { section: Section; length: number } | undefined {
  const match = KEYWORD.exec(text);
  if (!match) return undefined;
  const section = Object.keys(SECTIONS).find((name) => match.groups?.[name]) as Section;
  const isVariable = /^\s*[<>=]/.test(text.slice(match[0].length));
  return isVariable ? undefined : { section, length: match[0].length };
}

export function* tokensOf(text: string, line: number): Generator<Token> {
  const keyword = sectionOf(text);
  if (keyword) yield { kind: keyword.section, text: text.slice(0, keyword.length).trim(), line };
  for (const [all, number, name, colon, comparison] of text
    .slice(keyword?.length)
    .matchAll(TOKEN)) {
    if (colon) yield { kind: "label", text: number ?? name, line };
    else if (number) yield { kind: "number", text: number, line };
    else if (name) yield { kind: "name", text: name, line };
    else yield { kind: comparison ? "comparison" : "symbol", text: all.replace("−", "-"), line };
  }
}

const INFINITY = /^inf(?:inity)?$/i;

export function isInfinity({ kind, text }: Token): boolean {
  return kind === "name" && INFINITY.test(text);
}

/** Whether every LP reader takes `name` for a name, as far as their rules are known. */
export function isPortableName(name: string): boolean {
  const isReserved = KEYWORD.test(name) || /^(?:inf|nan|free$|subject$|such$|e\d*$|ee)/i.test(name);
  return /^[a-z_!"#$%&(){}?@'`|~][\w!"#$%&(){}?@'`|~,.;]{0,254}$/i.test(name) && !isReserved;
}
