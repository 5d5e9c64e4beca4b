import { describe, QuboError } from "../../support/errors";
import { FILE_LIMITS } from "../limits";
import type { Label, LabelledMatrix } from "../problem";
import { NamedEntries } from "./named-entries";

/** A dict whose first key is a pair: Python's tuple, or one inside a string. It may be wrapped. */
export const PAIR_DICT: RegExp =
  /^\s*(?:(?:\(|defaultdict\([^{]{0,80})\s*)?\{\s*(?:\(|["'](?:[([]|[^"',]+,))/;
const NUMBER = /(?:np\.\w+\(\s*)?([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)/iy;
const STRING = /(?:np\.str_\(\s*)?("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')/y;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r" };

/** The dict of pairs that dimod and PyQUBO use, as Python prints it or as JSON. PyQUBO adds the offset. */
export function parsePairDict(text: string): LabelledMatrix {
  const scanner = new Scanner(text, 1);
  const entries = new NamedEntries();
  const seen = new Set<string>();
  const hasOffset = scanner.skip(/\(/y);
  const isWrapped = scanner.skip(/defaultdict\([^{]*/y);
  scanner.expect("{");
  while (!scanner.skip(/\}/y)) {
    const key = scanner.label();
    const pair = typeof key === "string" ? pairIn(key, scanner.line) : key;
    const spelling = JSON.stringify(pair);
    if (!Array.isArray(pair) || pair.length !== 2 || seen.has(spelling))
      throw new QuboError(
        "PARSE_ERROR",
        `Line ${scanner.line} has the key ${spelling.slice(0, 80)}; expected a pair of variables, each pair once.`,
      );
    seen.add(spelling);
    scanner.expect(":");
    entries.add(`Line ${scanner.line}`, pair[0], pair[1], scanner.number());
    if (!scanner.skip(/,|(?=\})/y)) throw scanner.unexpected('"," or "}"');
  }
  if (isWrapped) scanner.expect(")");
  if (hasOffset) scanner.expect(",");
  const offset = hasOffset ? scanner.number() : 0;
  if (hasOffset) scanner.expect(")");
  scanner.end();
  return entries.build(offset);
}

function pairIn(key: string, line: number): Label {
  if (!/^\s*[([]/.test(key))
    return key.split(",").map((part) => (/^\s*\d+\s*$/.test(part) ? Number(part) : part.trim()));
  const scanner = new Scanner(key, line);
  const pair = scanner.label();
  scanner.end();
  return pair;
}

class Scanner {
  line: number;
  readonly #text: string;
  #place: number = 0;

  constructor(text: string, line: number) {
    this.#text = text;
    this.line = line;
  }

  /** A number, a string, or a tuple of labels. */
  label(depth: number = 0): Label {
    if (depth < FILE_LIMITS.jsonNesting && this.skip(/[([]/y)) {
      const items: Label[] = [];
      while (!this.skip(/[)\]]/y)) {
        items.push(this.label(depth + 1));
        if (!this.skip(/,|(?=[)\]])/y)) throw this.unexpected('"," or ")"');
      }
      return items;
    }
    const quoted = this.#literal(STRING);
    if (quoted === undefined) return this.number("a number, a string or a tuple");
    return quoted
      .slice(1, -1)
      .replace(/\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gi, (_, long, short, plain) =>
        plain ? (ESCAPES[plain] ?? plain) : String.fromCharCode(Number.parseInt(long ?? short, 16)),
      );
  }

  number(expected: string = "a finite number"): number {
    const value = Number(this.#literal(NUMBER));
    if (!Number.isFinite(value)) throw this.unexpected(expected);
    return value;
  }

  skip(pattern: RegExp): boolean {
    return this.#match(pattern) !== null;
  }

  expect(symbol: string): void {
    this.#skipSpace();
    if (this.#text[this.#place] !== symbol) throw this.unexpected(`"${symbol}"`);
    this.#place++;
  }

  end(): void {
    if (!this.skip(/$/y)) throw this.unexpected("nothing more");
  }

  unexpected(expected: string): QuboError {
    const rest = this.#text.slice(this.#place, this.#place + 20);
    return new QuboError(
      "PARSE_ERROR",
      `Line ${this.line} ${rest ? `has ${describe(rest)}` : "is cut off"}; expected ${expected}.`,
    );
  }

  /** NumPy prints its scalars inside their type's name. */
  #literal(pattern: RegExp): string | undefined {
    const match = this.#match(pattern);
    if (match?.[0].startsWith("np.")) this.expect(")");
    return match?.[1];
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    this.#skipSpace();
    pattern.lastIndex = this.#place;
    const match = pattern.exec(this.#text);
    if (match) this.#place = pattern.lastIndex;
    return match;
  }

  #skipSpace(): void {
    for (; this.#text.charCodeAt(this.#place) <= 32; this.#place++)
      this.line += Number(this.#text[this.#place] === "\n");
  }
}
