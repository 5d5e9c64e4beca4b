import { describe, QuboError } from "../../support/errors";
import { type FileTerm, type FileVariable, ModelFile } from "../model/model-file";
import { endsEarly } from "../text/lines";
import { isInfinity, type Token } from "./tokens";

/** A step of the parser, which waits at each `yield` for the next token. */
type Parsing<Result = void> = Generator<void, Result, Token>;

/** The grammar of CPLEX LP files. It is fed tokens one by one, so the text is never held. */
export class LpParser {
  readonly file: ModelFile = new ModelFile();
  readonly #steps: Parsing = this.#sections();
  #token: Token = { kind: "eof", text: "", line: 0 };

  constructor() {
    this.#steps.next();
  }

  push(token: Token): void {
    this.#steps.next(token);
  }

  *#sections(): Parsing {
    yield* this.#take();
    if (this.#at("min") || this.#at("max")) {
      this.file.sense = (yield* this.#take()).kind === "max" ? "max" : "min";
      if (this.#at("label")) yield* this.#take();
      this.file.objective = yield* this.#expression("objective");
    }
    while (!this.#at("end")) {
      const { kind } = this.#token;
      if (!["constraints", "bounds", "binary", "general", "unsupported"].includes(kind)) {
        throw this.#unexpected('+, -, or a line that starts a section, up to "End"');
      }
      const heading = yield* this.#take();
      while (["label", "number", "name", "comparison", "symbol"].includes(this.#token.kind)) {
        if (kind === "constraints") yield* this.#constraint();
        else if (kind === "bounds") yield* this.#bound();
        else if (kind === "binary" || kind === "general") (yield* this.#variable()).kind = kind;
        else throw this.#unexpected(`nothing under "${heading.text}", which is not supported`);
      }
    }
    yield* this.#take();
    if (!this.#at("eof")) throw this.#unexpected('nothing after "End"');
  }

  *#constraint(): Parsing {
    const { line } = this.#token;
    const name = this.#at("label") ? (yield* this.#take()).text : undefined;
    let terms = yield* this.#expression("constraint");
    const range = { low: -Infinity, high: Infinity };
    let direction = yield* this.#comparison();
    if (terms.length === 1 && !terms[0].first) {
      narrow(range, -direction, terms[0].weight);
      terms = yield* this.#expression("constraint");
      direction = yield* this.#comparison();
    }
    const boundLine = this.#token.line;
    narrow(range, direction, yield* this.#bounding());
    if (this.#token.line === boundLine && !this.#at("label") && !this.#at("eof")) {
      throw this.#unexpected("one number on the right of a constraint");
    }
    this.file.constraints.push({ name, line, terms, ...range });
  }

  *#bound(): Parsing {
    const isNameFirst = this.#at("name") && !isInfinity(this.#token);
    const left = isNameFirst
      ? undefined
      : ([yield* this.#bounding(), yield* this.#comparison()] as const);
    const variable = yield* this.#variable();
    if (left) narrow(variable, -left[1], left[0]);
    if (!left && /^free$/i.test(this.#token.text)) {
      yield* this.#take();
      [variable.low, variable.high] = [-Infinity, Infinity];
    } else if (!left || this.#at("comparison")) {
      narrow(variable, yield* this.#comparison(), yield* this.#bounding());
    }
  }

  *#expression(place: "objective" | "constraint"): Parsing<FileTerm[]> {
    const terms: FileTerm[] = [];
    for (let isFirst = true; this.#atTerm(isFirst); isFirst = false) {
      const sign = yield* this.#sign();
      if (yield* this.#skip("["))
        yield* this.#bracket(terms, place === "objective" ? sign / 2 : sign, place);
      else if (this.#at("name")) this.#add(terms, { weight: sign, first: yield* this.#variable() });
      else {
        const weight = sign * (yield* this.#number("a number or a variable"));
        this.#add(terms, { weight, first: this.#at("name") ? yield* this.#variable() : undefined });
      }
    }
    return terms;
  }

  *#bracket(terms: FileTerm[], factor: number, place: "objective" | "constraint"): Parsing {
    for (let isFirst = true; this.#atTerm(isFirst); isFirst = false) {
      const sign = yield* this.#sign();
      const weight = factor * sign * (this.#at("number") ? yield* this.#number("a number") : 1);
      const first = yield* this.#variable();
      const isSquare = yield* this.#skip("^");
      yield* this.#expect(isSquare ? "2" : "*", "a square, x^2, or a product, x * y");
      this.#add(terms, { weight, first, second: isSquare ? first : yield* this.#variable() });
    }
    yield* this.#expect("]", "+, - or ]");
    if (place === "constraint") return;
    for (const text of ["/", "2"])
      yield* this.#expect(text, '"/ 2" after the objective\'s bracket');
  }

  #atTerm(isFirst: boolean): boolean {
    const { kind, text } = this.#token;
    if (text === "+" || text === "-") return true;
    return isFirst && (kind === "number" || kind === "name" || text === "[");
  }

  #add(terms: FileTerm[], term: FileTerm): void {
    this.file.addTerm(terms, term, this.#token.line);
  }

  *#variable(): Parsing<FileVariable> {
    const { text: name, line } = this.#token;
    if (!this.#at("name") || isInfinity(this.#token) || /^nan$/i.test(name)) {
      throw this.#unexpected("a variable's name");
    }
    yield* this.#take();
    return this.file.variable(name, line);
  }

  /** −1 for ≤, 0 for = and +1 for ≥. As in CPLEX, < means ≤. */
  *#comparison(): Parsing<number> {
    if (!this.#at("comparison") || /<.*>|>.*</.test(this.#token.text)) {
      throw this.#unexpected("+, -, <=, >= or =");
    }
    const { text } = yield* this.#take();
    return Number(text.includes(">")) - Number(text.includes("<"));
  }

  *#bounding(): Parsing<number> {
    const sign = yield* this.#sign();
    if (!isInfinity(this.#token)) return sign * (yield* this.#number("a number"));
    yield* this.#take();
    return sign * Infinity;
  }

  *#sign(): Parsing<number> {
    let sign = 1;
    while (this.#token.text === "+" || this.#token.text === "-") {
      if ((yield* this.#take()).text === "-") sign = -sign;
    }
    return sign;
  }

  *#number(expected: string): Parsing<number> {
    if (!this.#at("number")) throw this.#unexpected(expected);
    if (!Number.isFinite(Number(this.#token.text))) throw this.#unexpected("a finite number");
    return Number((yield* this.#take()).text);
  }

  *#expect(text: string, expected: string): Parsing {
    if (!(yield* this.#skip(text))) throw this.#unexpected(expected);
  }

  *#skip(text: string): Parsing<boolean> {
    const token = this.#token;
    if ((token.kind === "number" ? String(Number(token.text)) : token.text) !== text) return false;
    yield* this.#take();
    return true;
  }

  *#take(): Parsing<Token> {
    const taken = this.#token;
    this.#token = yield;
    return taken;
  }

  #at(kind: Token["kind"]): boolean {
    return this.#token.kind === kind;
  }

  #unexpected(expected: string): QuboError {
    const { kind, text, line } = this.#token;
    if (kind === "eof") return endsEarly(line, expected);
    return new QuboError(
      "PARSE_ERROR",
      `Line ${line} has ${describe(text)}; expected ${expected}.`,
    );
  }
}

function narrow(range: { low: number; high: number }, direction: number, bound: number): void {
  if (direction >= 0) range.low = bound;
  if (direction <= 0) range.high = bound;
}
