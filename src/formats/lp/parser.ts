import { describe, QuboError } from "../../support/errors";
import {
  type FileConstraint,
  type FileSet,
  type FileTerm,
  type FileVariable,
  type ModelFile,
  narrowRange,
} from "../model/model-file";
import { checkHeld, checkHeldSide, numberIn } from "../model/numbers";
import { endsEarly } from "../text/lines";
import { isInfinity, type Token } from "./tokens";

/** A step of the parser, which waits at each `yield` for the next token. */
type Parsing<Result = void> = Generator<void, Result, Token>;

/** The grammar of CPLEX LP files. It is fed tokens one by one, so the text is never held. */
export class LpParser {
  readonly #file: ModelFile;
  readonly #steps: Parsing = this.#sections();
  #token: Token = { kind: "eof", text: "", line: 0 };

  constructor(file: ModelFile) {
    this.#file = file;
    this.#steps.next();
  }

  push(token: Token): void {
    this.#steps.next(token);
  }

  *#sections(): Parsing {
    yield* this.#take();
    if (this.#at("min") || this.#at("max")) {
      this.#file.sense = (yield* this.#take()).kind === "max" ? "max" : "min";
      if (this.#at("label")) yield* this.#take();
      this.#file.objective = yield* this.#expression("objective");
    }
    while (!this.#at("end")) {
      const { kind } = this.#token;
      if (
        !["constraints", "bounds", "binary", "general", "semi", "sos", "unsupported"].includes(kind)
      ) {
        throw this.#unexpected('+, -, or a line that starts a section, up to "End"');
      }
      const heading = yield* this.#take();
      while (["label", "number", "name", "comparison", "symbol"].includes(this.#token.kind)) {
        if (kind === "constraints") yield* this.#constraint();
        else if (kind === "bounds") yield* this.#bound();
        else if (kind === "binary" || kind === "general") yield* this.#typed(kind);
        else if (kind === "semi") (yield* this.#declared()).isSemi = true;
        else if (kind === "sos") yield* this.#setEntry();
        else throw this.#unexpected(`nothing under "${heading.text}", which is not supported`);
      }
    }
    yield* this.#take();
    if (!this.#at("eof")) throw this.#unexpected('nothing after "End"');
  }

  *#constraint(): Parsing {
    const { line } = this.#token;
    const name = this.#at("label") ? (yield* this.#take()).text : undefined;
    const row = yield* this.#relation();
    if (!(yield* this.#skip("->"))) {
      this.#file.addConstraint({ name, line, ...row });
      return;
    }
    const [{ first: variable, second, weight } = { weight: 0 }, other] = row.terms;
    if (
      !variable ||
      second ||
      other ||
      weight !== 1 ||
      row.low !== row.high ||
      ![0, 1].includes(row.low)
    )
      throw new QuboError(
        "PARSE_ERROR",
        `Line ${line} has an unusual condition before "->"; expected a binary variable = 0 or = 1.`,
      );
    const when = { variable, isNegated: row.low === 0 };
    this.#file.addConstraint({ name, line, when, ...(yield* this.#relation()) });
  }

  *#relation(): Parsing<Pick<FileConstraint, "terms" | "low" | "high">> {
    let terms = yield* this.#expression("constraint");
    const range = { low: -Infinity, high: Infinity };
    let direction = yield* this.#comparison();
    if (terms.length === 1 && !terms[0].first) {
      narrowRange(range, -direction, terms[0].weight);
      terms = yield* this.#expression("constraint");
      direction = yield* this.#secondComparison(direction);
    }
    const boundLine = this.#token.line;
    narrowRange(range, direction, yield* this.#bounding(checkHeldSide));
    const { text, line } = this.#token;
    if (text === "<->")
      throw this.#unexpected('"->", as conditions that hold both ways are not supported');
    const goesOn = ["number", "name", "comparison", "symbol"].includes(this.#token.kind);
    if (line === boundLine && goesOn && text !== "->") {
      throw this.#unexpected("one number on the right of a constraint");
    }
    return { terms, ...range };
  }

  /** A set's heading, `name: S1::`, or a member with its weight, `x:1`. */
  *#setEntry(): Parsing {
    const expected = "a set such as s: S1:: x:1 y:2";
    if (!this.#at("label")) throw this.#unexpected(expected);
    const label = yield* this.#take();
    const set: FileSet | undefined = this.#file.sets.at(-1);
    if (set && !this.#at("label") && this.#token.text !== ":") {
      yield* this.#bounding();
      set.members.push(this.#file.variable(label.text, label.line));
      return;
    }
    const type = this.#at("label") ? yield* this.#take() : label;
    if (!/^s1$/i.test(type.text))
      throw new QuboError(
        "PARSE_ERROR",
        `Line ${type.line} has ${describe(type.text)}; expected S1, as SOS2 sets are not supported.`,
      );
    yield* this.#expect(":", expected);
    this.#file.addSet({
      name: type === label ? undefined : label.text,
      line: label.line,
      members: [],
    });
  }

  *#typed(kind: "binary" | "general"): Parsing {
    const { line } = this.#token;
    const variable = yield* this.#declared();
    if (variable.kind === "continuous" || variable.kind === kind) variable.kind = kind;
    else {
      variable.kind = "binary";
      this.#file.warnings.add(
        "A variable is both binary and general, and was taken as binary.",
        line,
      );
    }
  }

  *#declared(): Parsing<FileVariable> {
    const { text, line } = this.#token;
    const isNew = !this.#file.variables.has(text);
    const variable = yield* this.#variable();
    if (isNew)
      this.#file.warnings.add(
        "A name appears only where its type is given. Is it a misspelt section or variable?",
        line,
      );
    return variable;
  }

  *#bound(): Parsing {
    const isNameFirst = this.#at("name") && !isInfinity(this.#token);
    const left = isNameFirst
      ? undefined
      : ([yield* this.#bounding(), yield* this.#comparison()] as const);
    const { line } = this.#token;
    const variable = yield* this.#variable();
    variable.boundLine = line;
    if (left) narrowRange(variable, -left[1], left[0]);
    if (!left && /^free$/i.test(this.#token.text)) {
      yield* this.#take();
      [variable.low, variable.high] = [-Infinity, Infinity];
    } else if (!left || this.#at("comparison")) {
      const direction = yield* left ? this.#secondComparison(left[1]) : this.#comparison();
      narrowRange(variable, direction, yield* this.#bounding());
    }
  }

  *#expression(place: "objective" | "constraint"): Parsing<FileTerm[]> {
    const terms: FileTerm[] = [];
    for (let isFirst = true; this.#atTerm(isFirst); isFirst = false) {
      const sign = yield* this.#sign();
      if (yield* this.#skip("["))
        yield* this.#bracket(terms, place === "objective" ? sign / 2 : sign, place);
      else if (isFirst && place === "constraint" && isInfinity(this.#token))
        return [{ weight: sign * (yield* this.#openSide()) }];
      else if (this.#at("name")) this.#add(terms, { weight: sign, first: yield* this.#variable() });
      else {
        const weight = sign * (yield* this.#number("a number or a variable", checkHeld));
        this.#add(terms, { weight, first: this.#at("name") ? yield* this.#variable() : undefined });
      }
    }
    return terms;
  }

  *#bracket(terms: FileTerm[], factor: number, place: "objective" | "constraint"): Parsing {
    for (let isFirst = true; this.#atTerm(isFirst); isFirst = false) {
      const sign = yield* this.#sign();
      const weight =
        factor * sign * (this.#at("number") ? yield* this.#number("a number", checkHeld) : 1);
      const first = yield* this.#variable();
      const isSquare = yield* this.#skip("^");
      // SCIP has written products with no sign between the factors.
      if (isSquare || !this.#at("name"))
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
    this.#file.addTerm(terms, term, this.#token.line);
  }

  *#variable(): Parsing<FileVariable> {
    const { text: name, line } = this.#token;
    if (!this.#at("name") || isInfinity(this.#token) || /^nan$/i.test(name)) {
      throw this.#unexpected("a variable's name");
    }
    yield* this.#take();
    return this.#file.variable(name, line);
  }

  /** −1 for ≤, 0 for = and +1 for ≥. As in CPLEX, < means ≤. */
  *#comparison(): Parsing<number> {
    if (!this.#at("comparison") || /<.*>|>.*</.test(this.#token.text)) {
      throw this.#unexpected("+, -, <=, >= or =");
    }
    const { text } = yield* this.#take();
    return Number(text.includes(">")) - Number(text.includes("<"));
  }

  /** The second comparison of a range, which must point as the first does. */
  *#secondComparison(first: number): Parsing<number> {
    const { line } = this.#token;
    if ((yield* this.#comparison()) === first && first !== 0) return first;
    throw new QuboError(
      "PARSE_ERROR",
      `Line ${line} has two comparisons that make no range; expected both to be <=, or both >=.`,
    );
  }

  /** Infinity on the left of a range. */
  *#openSide(): Parsing<number> {
    const { text } = yield* this.#take();
    if (!this.#at("comparison")) throw this.#unexpected(`<= or >= after ${describe(text)}`);
    return Infinity;
  }

  *#bounding(check?: typeof checkHeld): Parsing<number> {
    const sign = yield* this.#sign();
    if (!isInfinity(this.#token)) return sign * (yield* this.#number("a number", check));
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

  *#number(expected: string, check?: typeof checkHeld): Parsing<number> {
    if (!this.#at("number")) throw this.#unexpected(expected);
    const { text, line } = this.#token;
    const value = numberIn(text);
    if (!Number.isFinite(value)) throw this.#unexpected("a finite number that decimals can spell");
    check?.(text, value, line);
    yield* this.#take();
    return value;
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
