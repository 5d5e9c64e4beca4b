import { describe, QuboError } from "../../support/errors";
import {
  type FileConstraint,
  type FileTerm,
  type FileVariable,
  ModelFile,
  narrowRange,
} from "../model/model-file";
import type { Warnings } from "../text/warnings";

export interface Token {
  readonly kind: "number" | "name" | "comparison" | "symbol";
  readonly text: string;
  readonly line: number;
}

/** One side of a comparison. */
interface Side {
  readonly terms: FileTerm[];
  readonly constant: number;
  readonly isEmpty: boolean;
}

const INFINITE = 1e30;
const DECLARATION = /^(?:int|bin|binary|sec|sin|free)$/;

/** The statements of lp_solve's LP format, each of which ends in ";". */
export class LpSolveParser {
  readonly file: ModelFile = new ModelFile();
  readonly #warnings: Warnings;
  readonly #rows: Map<string, FileConstraint> = new Map();
  #hasObjective: boolean = false;
  /** The heading that the sets stand under, once they have begun. */
  #setSection: string | undefined;
  #tokens: readonly Token[] = [];
  #place: number = 0;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  read(tokens: readonly Token[]): void {
    [this.#tokens, this.#place] = [tokens, 0];
    const keyword = tokens[1]?.kind === "name" ? tokens[0].text.toLowerCase() : "";
    if (/^sos[12]?$/.test(keyword)) this.#setSection = this.#take().text.toLowerCase();
    if (!this.#hasObjective) this.#objective();
    else if (DECLARATION.test(keyword)) this.#declaration(keyword);
    else if (this.#setSection) this.#set();
    else this.#constraint();
    if (this.#next.text !== ";") throw this.#unexpected('";"');
  }

  #objective(): void {
    this.#hasObjective = true;
    const { line } = this.#next;
    if (this.#tokens[1]?.text === ":" && !/^m(?:in|ax)(?:imi[sz]e)?$/i.test(this.#next.text))
      throw this.#unexpected('the objective first, after "min:" or "max:"');
    const label = this.#label();
    const { terms, constant } = this.#side();
    this.file.objective = [...terms, { weight: constant }];
    this.file.sense = (label ? /^max/i.test(label) : terms.length > 0) ? "max" : "min";
    if (!label && terms.length > 0)
      this.#warnings.add(
        'The objective has no "min:" or "max:", so it is maximised. Versions of lp_solve differ on that.',
        line,
      );
  }

  #constraint(): void {
    const { line } = this.#next;
    const name = this.#label();
    const sides = [this.#side()];
    const directions: number[] = [];
    while (this.#next.kind === "comparison" && directions.length < 2) {
      const { text } = this.#take();
      directions.push(Number(text.includes(">")) - Number(text.includes("<")));
      sides.push(this.#side());
      if (sides.at(-1)?.isEmpty) throw this.#unexpected("a number or a variable");
    }
    if (directions.length === 0) throw this.#unexpected("<=, >= or =");
    if (sides[0].isEmpty) {
      const row = this.#rows.get(name ?? "");
      if (!row || sides.length > 2 || sides[1].terms.length > 0)
        throw this.#fault(
          line,
          "a comparison with nothing on its left",
          "an earlier constraint's name and one number",
        );
      narrow(row, directions[0], sides[1].constant);
      return;
    }
    const range = { low: -Infinity, high: Infinity };
    const terms = this.#compared(sides, directions, range, line);
    // One variable alone, with no name and no "=", is a bound.
    const [{ first, weight } = { weight: 0 }, other] = terms;
    if (first && !other && name === undefined && weight !== 0 && !directions.includes(0)) {
      const given = directions.map((direction, k) =>
        sides[k].terms.length > 0 ? direction : -direction,
      );
      for (const direction of given)
        narrow(
          first,
          direction * Math.sign(weight),
          (direction > 0 ? range.low : range.high) / weight,
        );
      return;
    }
    const row = { name, line, terms, ...range };
    this.file.constraints.push(row);
    if (name !== undefined) this.#rows.set(name, row);
  }

  /** Moves the variables to one side, and gives their terms. */
  #compared(
    sides: Side[],
    directions: number[],
    range: { low: number; high: number },
    line: number,
  ): FileTerm[] {
    const [left, middle, right] = sides;
    if (
      right &&
      (left.terms.length + right.terms.length > 0 ||
        directions[0] !== directions[1] ||
        directions[0] === 0)
    )
      throw this.#fault(
        line,
        "two comparisons",
        "both the same way, with the variables between them",
      );
    if (right) narrow(range, directions[1], right.constant - middle.constant);
    if (left.terms.length === 0) {
      narrow(range, -directions[0], left.constant - middle.constant);
      return middle.terms;
    }
    narrow(range, directions[0], middle.constant - left.constant);
    return [
      ...left.terms,
      ...middle.terms.map(({ weight, first }) => ({ weight: -weight, first })),
    ];
  }

  /** Terms with no sign between them are added. */
  #side(): Side {
    const began = this.#place;
    const terms: FileTerm[] = [];
    let constant = 0;
    while (this.#next.kind !== "comparison" && this.#next.text !== ";") {
      let weight = 1;
      while (/^[+-]$/.test(this.#next.text)) if (this.#take().text === "-") weight = -weight;
      const hasNumber = this.#at("number");
      if (hasNumber) weight *= Number(this.#take().text);
      const hasTimes = hasNumber && this.#skip("*");
      if (this.#at("name")) {
        const { text, line } = this.#take();
        this.file.addTerm(terms, { weight, first: this.file.variable(text, line) }, line);
      } else if (hasNumber && !hasTimes) constant += weight;
      else throw this.#unexpected("a number or a variable");
    }
    return { terms, constant, isEmpty: this.#place === began };
  }

  #declaration(keyword: string): void {
    this.#take();
    this.#setSection = undefined;
    while (this.#at("name")) {
      const variable = this.#known(this.#take());
      this.#skip(",");
      if (!variable) continue;
      if (keyword === "int" || keyword === "sin") variable.kind = "general";
      if (keyword === "sec" || keyword === "sin") variable.isSemi = true;
      if (keyword === "free") variable.low = -Infinity;
      if (keyword.startsWith("bin"))
        [variable.kind, variable.low, variable.high] = ["binary", 0, 1];
    }
  }

  /** Under "sos", the number after "<=" is the type. Under "sos1" it is only a priority. */
  #set(): void {
    const { line } = this.#next;
    const name = this.#tokens[this.#place + 2]?.kind === "number" ? undefined : this.#label();
    const members: FileVariable[] = [];
    while (this.#at("name")) {
      const member = this.#known(this.#take());
      if (member) members.push(member);
      if (this.#skip(":")) this.#number();
      this.#skip(",");
    }
    const given = this.#skip("<=") || this.#skip("<") ? this.#number() : undefined;
    if (this.#skip(":")) this.#number();
    const type = this.#setSection === "sos" ? given : Number(this.#setSection?.at(-1));
    if (type !== 1)
      throw this.#fault(
        line,
        "a set that is not of type 1",
        "SOS1, as SOS2 sets are not supported",
      );
    this.file.sets.push({ name, line, members });
  }

  #known({ text, line }: Token): FileVariable | undefined {
    const variable = this.file.variables.get(text);
    if (!variable)
      this.#warnings.add("A name that no objective or constraint has was skipped.", line);
    return variable;
  }

  #number(): number {
    if (!this.#at("number")) throw this.#unexpected("a number");
    return Number(this.#take().text);
  }

  #label(): string | undefined {
    if (!this.#at("name") || this.#tokens[this.#place + 1].text !== ":") return undefined;
    this.#place += 2;
    return this.#tokens[this.#place - 2].text;
  }

  get #next(): Token {
    return this.#tokens[this.#place];
  }

  #at(kind: Token["kind"]): boolean {
    return this.#next.kind === kind;
  }

  #take(): Token {
    return this.#tokens[this.#place++];
  }

  #skip(text: string): boolean {
    return this.#next.text === text && Boolean(this.#take());
  }

  #unexpected(expected: string): QuboError {
    return this.#fault(this.#next.line, describe(this.#next.text), expected);
  }

  #fault(line: number, found: string, expected: string): QuboError {
    return new QuboError("PARSE_ERROR", `Line ${line} has ${found}; expected ${expected}.`);
  }
}

function narrow(range: { low: number; high: number }, direction: number, bound: number): void {
  narrowRange(range, direction, Math.abs(bound) >= INFINITE ? bound * Infinity : bound + 0);
}
