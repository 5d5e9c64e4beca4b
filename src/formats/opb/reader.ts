import { MOST_DEGREE } from "../../modeling/expression";
import type { Model } from "../../modeling/model";
import { describe, QuboError } from "../../support/errors";
import { type FileTerm, type Literal, ModelFile } from "../model/model-file";
import { modelOf } from "../model/to-model";
import { READING_STEPS } from "../text/allowance";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import type { ReadContext } from "../text/read-context";

const TOKEN = /(?:m(?:in|ax)|soft)\s*:|[<>]=?|=|;|(?:[+-]\s*)?\d[\w.]*|~?[^\s;<>=+~*-]+|\S/gi;
const INTEGER = /^[+-]?\s*\d+$/;
const LITERAL = /^~?[\p{L}_]/u;
const COMPARISON = /^(?:[<>]=|=)$/;
const HEADER = /^\s*\*.*#constraint=\s*(\d+)/;
/** SCIP writes a whole objective, and notes in comments how it relates to the model's own. */
const SCIP_NOTE = /^\s*\*\s*Obj\.\s+(scale|offset)\s*:\s*(\S+)/;
const TERM = "a whole coefficient and its literals";

/** The format of the pseudo-Boolean competitions, with the usual additions of `<=` and `max:`. */
export class OpbReader implements LineReader<Model> {
  readonly #context: ReadContext;
  readonly #file: ModelFile;
  #declaredConstraints: number | undefined;
  #hasStatement: boolean = false;
  // The statement in hand, and its last term.
  #firstLine: number | undefined;
  #isObjective: boolean = false;
  #terms: FileTerm[] = [];
  #comparison: string | undefined;
  #number: number | undefined;
  #literals: Literal[] = [];

  constructor(context: ReadContext) {
    this.#context = context;
    this.#file = new ModelFile(context);
  }

  read(line: Line): void {
    const text = this.#context.textOf(line).replace("\x1a", "");
    if (/^\s*\*/.test(text)) {
      const [, count] = HEADER.exec(text) ?? [];
      const [, note, value] = SCIP_NOTE.exec(text) ?? [];
      if (note && Number(value) !== Number(note === "scale"))
        this.#context.warnings.add(
          `SCIP's comment on the objective's ${note} was not applied.`,
          line.number,
        );
      this.#context.takeNote(line);
      if (count !== undefined && !this.#hasStatement) this.#declaredConstraints ??= Number(count);
    } else if (!this.#hasStatement && !/[:;=]|^\s*(?:[+-]\s*)?\d|\d\s~?x\d/.test(text)) {
      this.#context.skipTitle(line, `"min:" or ${TERM}`);
    } else {
      for (const [token] of text.matchAll(TOKEN)) {
        this.#context.allowance.spendOnReading(READING_STEPS.token);
        const expected = this.#take(token, line.number);
        if (expected)
          throw new QuboError(
            "PARSE_ERROR",
            `Line ${line.number} has ${describe(token)}; expected ${expected}.`,
          );
        this.#hasStatement = true;
      }
    }
  }

  finish(lastLine: number): Model {
    const { constraints, objective } = this.#file;
    if (this.#firstLine !== undefined) throw endsEarly(lastLine, '";" to end the statement');
    if (!this.#hasStatement) throw endsEarly(lastLine, "an objective or a constraint");
    const declared = this.#declaredConstraints ?? constraints.length;
    if (constraints.length < declared)
      throw endsEarly(
        lastLine,
        `the ${declared} constraints that it declares, not ${constraints.length}`,
      );
    if (constraints.length > declared)
      this.#context.warnings.add(
        `The file declares ${declared} constraints, and all its ${constraints.length} were read.`,
      );
    const { offset, sense, options } = this.#context;
    // Our writer notes a maximised objective, which it negates.
    if (sense === "max")
      this.#file.objective = objective.map((term) => ({ ...term, weight: -term.weight }));
    if (offset !== 0) this.#file.objective.push({ weight: offset });
    return modelOf(this.#file, options.sense ?? sense);
  }

  /** Says what it expected, if it cannot take the token. */
  #take(token: string, line: number): string | undefined {
    this.#firstLine ??= line;
    if (/^soft\s*:$|^\[/i.test(token)) return "no soft constraints: WBO files are not supported";
    if (/^m(?:in|ax)\s*:$/i.test(token)) {
      if (this.#hasStatement) return "the objective only as the first statement";
      this.#isObjective = true;
      this.#file.sense = /^max/i.test(token) ? "max" : "min";
      return undefined;
    }
    if (LITERAL.test(token)) return this.#takeLiteral(token, line);
    if (this.#comparison !== undefined && this.#number !== undefined)
      return token === ";" ? this.#endStatement() : '";"';
    if (
      this.#comparison === undefined &&
      this.#number !== undefined &&
      this.#literals.length === 0 &&
      !this.#isObjective
    )
      return "a literal";
    this.#endTerm(line);
    if (INTEGER.test(token)) {
      this.#number = Number(token.replace(/\s/g, ""));
      return Number.isSafeInteger(this.#number)
        ? undefined
        : "an integer below 2⁵³, as larger ones would be rounded";
    }
    if (this.#comparison !== undefined) return "a whole number";
    if (this.#isObjective) return token === ";" ? this.#endStatement() : `${TERM}, or ";"`;
    if (!COMPARISON.test(token)) return `${TERM}, or one of >=, = and <=`;
    this.#comparison = token;
    return undefined;
  }

  #takeLiteral(token: string, line: number): string | undefined {
    if (this.#comparison !== undefined) return 'a whole number and ";"';
    if (this.#number === undefined) return TERM;
    const isNegated = token.startsWith("~");
    const variable = this.#file.variable(isNegated ? token.slice(1) : token, line);
    variable.kind = "binary";
    if (
      this.#literals.some((known) => known.variable === variable && known.isNegated === isNegated)
    )
      return undefined;
    if (this.#literals.length === MOST_DEGREE)
      return `a product of at most ${MOST_DEGREE} literals`;
    this.#literals.push({ variable, isNegated });
    return undefined;
  }

  /** Multiplies a short term out, with 1 − x for each negated x. */
  #endTerm(line: number): void {
    if (this.#number === undefined) return;
    const literals = this.#literals.length > 2 ? this.#literals : undefined;
    let terms: FileTerm[] = [{ weight: this.#number, literals }];
    for (const { variable, isNegated } of literals ? [] : this.#literals) {
      const times = terms.map(({ weight, first }) => ({
        weight: isNegated ? -weight : weight,
        first: variable,
        second: first,
      }));
      terms = isNegated ? [...terms, ...times] : times;
    }
    for (const term of terms) this.#file.addTerm(this.#terms, term, line);
    this.#number = undefined;
    this.#literals = [];
  }

  #endStatement(): undefined {
    const [terms, bound] = [this.#terms, this.#number as number];
    if (this.#isObjective) this.#file.objective = terms;
    else {
      const [low, high] = [
        this.#comparison === "<=" ? -Infinity : bound,
        this.#comparison === ">=" ? Infinity : bound,
      ];
      this.#file.addConstraint({
        name: undefined,
        line: this.#firstLine as number,
        terms,
        low,
        high,
      });
    }
    this.#firstLine = undefined;
    this.#isObjective = false;
    this.#terms = [];
    this.#comparison = undefined;
    this.#number = undefined;
    return undefined;
  }
}
