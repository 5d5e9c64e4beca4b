import { describe, QuboError } from "../../support/errors";

export interface Token {
  readonly kind: "number" | "name" | "comparison" | "symbol";
  readonly text: string;
  readonly line: number;
}

/** The tokens of one statement, of which the last is ";", and a place among them. */
export class Statement {
  readonly #tokens: readonly Token[];
  #place: number = 0;

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
  }

  get next(): Token {
    return this.#tokens[this.#place];
  }

  /** The token that comes `distance` after the next. */
  ahead(distance: number): Token | undefined {
    return this.#tokens[this.#place + distance];
  }

  at(kind: Token["kind"]): boolean {
    return this.next.kind === kind;
  }

  take(): Token {
    return this.#tokens[this.#place++];
  }

  skip(text: string): boolean {
    return this.next.text === text && Boolean(this.take());
  }

  /** Takes a name and its colon, if they come next. */
  label(): string | undefined {
    if (!this.at("name") || this.ahead(1)?.text !== ":") return undefined;
    const { text } = this.take();
    this.take();
    return text;
  }

  number(): number {
    if (!this.at("number")) throw this.unexpected("a number");
    return Number(this.take().text);
  }

  unexpected(expected: string): QuboError {
    return fault(this.next.line, describe(this.next.text), expected);
  }
}

export function fault(line: number, found: string, expected: string): QuboError {
  return new QuboError("PARSE_ERROR", `Line ${line} has ${found}; expected ${expected}.`);
}
