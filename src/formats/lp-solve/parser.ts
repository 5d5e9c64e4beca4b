import {
  type FileConstraint,
  type FileTerm,
  type FileVariable,
  type ModelFile,
  narrowRange,
} from "../model/model-file";
import { checkHeld, checkHeldSide, heldSum, quotientOf } from "../model/numbers";
import { DECLARATION, readSide, SET_HEADING, type Side } from "./sides";
import { fault, type Statement } from "./statement";

const INFINITE = 1e30;
const SENSE = /^m(?:in|ax)(?:imi[sz]e)?$/i;

/** A side that the statement does not give is absent, which differs from an infinite one. */
interface Comparison {
  readonly terms: FileTerm[];
  low?: number;
  high?: number;
}

/** The statements of lp_solve's LP format, each of which ends in ";". */
export class LpSolveParser {
  readonly #file: ModelFile;
  readonly #rows: Map<string, FileConstraint> = new Map();
  /** The variables whose lower bound is not the default. */
  readonly #hasLowerBound: Set<FileVariable> = new Set();
  #hasObjective: boolean = false;
  /** The heading that the sets stand under, once they have begun. */
  #setSection: string | undefined;
  /** Whether text was skipped before the objective. */
  hasTitle: boolean = false;

  constructor(file: ModelFile) {
    this.#file = file;
  }

  read(statement: Statement): void {
    const keyword = statement.ahead(1)?.kind === "name" ? statement.next.text.toLowerCase() : "";
    if (!this.#hasObjective) this.#objective(statement);
    else if (DECLARATION.test(keyword)) this.#declaration(statement, keyword);
    else {
      if (SET_HEADING.test(keyword)) this.#setSection = statement.take().text.toLowerCase();
      if (this.#setSection) this.#set(statement);
      else this.#constraint(statement);
    }
    if (statement.next.text !== ";") throw statement.unexpected('";"');
  }

  #objective(statement: Statement): void {
    this.#hasObjective = true;
    const { text, line } = statement.next;
    const hasLabel = statement.ahead(1)?.text === ":";
    // With no label, what was skipped may have been the sense or the first terms.
    if (hasLabel !== SENSE.test(text) || (this.hasTitle && !hasLabel))
      throw statement.unexpected('the objective first, after "min:" or "max:"');
    const label = statement.label();
    const { terms, constant, numbers } = readSide(statement, this.#file);
    for (const number of numbers) checkHeld(number.text, Number(number.text), number.line);
    if (!Number.isFinite(constant)) throw fault(line, "an infinite objective", "finite numbers");
    this.#file.objective = [...terms, { weight: constant }];
    this.#file.sense = (label ? /^max/i.test(label) : terms.length > 0) ? "max" : "min";
    if (!label && terms.length > 0)
      this.#file.warnings.add(
        'The objective has no "min:" or "max:", so it is maximised. Versions of lp_solve differ on that.',
        line,
      );
  }

  #constraint(statement: Statement): void {
    const { line } = statement.next;
    const name = statement.label();
    const sides = [readSide(statement, this.#file)];
    const directions: number[] = [];
    while (statement.at("comparison") && directions.length < 2) {
      const { text } = statement.take();
      directions.push(Number(text.includes(">")) - Number(text.includes("<")));
      sides.push(readSide(statement, this.#file));
      if (sides.at(-1)?.isEmpty) throw statement.unexpected("a number or a variable");
    }
    if (directions.length === 0) throw statement.unexpected("<=, >= or =");
    if (sides[0].isEmpty) this.#addRange(this.#rows.get(name ?? ""), sides, directions[0], line);
    else {
      const comparison = compared(sides, directions, line);
      if (name === undefined && this.#takesAsBound(comparison, line)) return;
      const row = { name, line, low: -Infinity, high: Infinity, ...comparison };
      this.#file.addConstraint(row);
      if (name !== undefined) this.#rows.set(name, row);
    }
    for (const number of sides.flatMap(({ numbers }) => numbers))
      checkHeldSide(number.text, Number(number.text), number.line);
  }

  #addRange(row: FileConstraint | undefined, sides: Side[], direction: number, line: number): void {
    if (!row || sides.length > 2 || sides[1].terms.length > 0)
      throw fault(
        line,
        "a comparison with nothing on its left",
        "an earlier constraint's name and one number",
      );
    if ((direction >= 0 && row.low > -Infinity) || (direction <= 0 && row.high < Infinity))
      this.#file.warnings.add("A constraint's side replaced the one that it had.", line);
    narrow(row, direction, sides[1].constant);
  }

  /** One variable alone, with no name, is a bound. Of several, the tightest holds. */
  #takesAsBound({ terms, low, high }: Comparison, line: number): boolean {
    const [{ first: variable, weight } = { weight: 0 }, other] = terms;
    if (!variable || other || weight === 0) return false;
    const limits = weight > 0 ? [low, high] : [high, low];
    const [least, most] = limits.map((side) => side && quotientOf(side, weight).value);
    variable.boundLine = line;
    const isFirstLow = !this.#hasLowerBound.has(variable);
    // Versions of lp_solve differ on whether "=" makes a bound. As a row, only the default can be in its way.
    if (least !== undefined && low === high) {
      if (least >= 0 || !isFirstLow) return false;
      variable.low = Math.floor(least);
      this.#file.warnings.add("A negative value replaced the lower bound of 0.", line);
      return false;
    }
    if (least !== undefined) {
      variable.low = isFirstLow ? least : Math.max(variable.low, least);
      this.#hasLowerBound.add(variable);
    }
    if (most !== undefined) variable.high = Math.min(variable.high, most);
    return true;
  }

  #declaration(statement: Statement, keyword: string): void {
    statement.take();
    this.#setSection = undefined;
    while (statement.at("name")) {
      const { line } = statement.next;
      const variable = this.#known(statement);
      statement.skip(",");
      if (!variable) continue;
      if (/^(?:int|sin)/.test(keyword) && variable.kind !== "binary") variable.kind = "general";
      if (keyword.startsWith("s")) variable.isSemi = true;
      if (keyword === "free") this.#replaceBounds(variable, -Infinity, Infinity, line);
      if (keyword.startsWith("bin")) {
        variable.kind = "binary";
        this.#replaceBounds(variable, 0, 1, line);
      }
    }
  }

  #replaceBounds(variable: FileVariable, low: number, high: number, line: number): void {
    const losesLow = this.#hasLowerBound.has(variable) && variable.low !== low;
    if (losesLow || (variable.high < Infinity && variable.high !== high))
      this.#file.warnings.add("A declaration replaced a variable's bounds, as in lp_solve.", line);
    [variable.low, variable.high] = [low, high];
  }

  /** Under "sos", the number after "<=" is the type. Under "sos1" it is only a priority. */
  #set(statement: Statement): void {
    const { line } = statement.next;
    const name = statement.ahead(2)?.kind === "number" ? undefined : statement.label();
    const members: FileVariable[] = [];
    while (statement.at("name")) {
      const member = this.#known(statement);
      if (member) members.push(member);
      if (statement.skip(":")) statement.number();
      statement.skip(",");
    }
    const given = statement.skip("<=") || statement.skip("<") ? statement.number() : undefined;
    if (statement.skip(":")) statement.number();
    const type = this.#setSection === "sos" ? given : Number(this.#setSection?.at(-1));
    if (type !== 1)
      throw fault(line, "a set that is not of type 1", "SOS1, as SOS2 sets are not supported");
    this.#file.addSet({ name, line, members });
  }

  /** Takes a name from a list. */
  #known(statement: Statement): FileVariable | undefined {
    const { text, line } = statement.next;
    const variable = this.#file.variables.get(text);
    if (!variable && (DECLARATION.test(text) || SET_HEADING.test(text)))
      throw statement.unexpected('";" to end the list before it');
    if (!variable)
      this.#file.warnings.add("A name that no objective or constraint has was skipped.", line);
    statement.take();
    return variable;
  }
}

/** Moves the variables to one side, and the numbers to the other. */
function compared([left, middle, right]: Side[], directions: number[], line: number): Comparison {
  const isRange =
    left.terms.length + right?.terms.length === 0 &&
    directions[0] === directions[1] &&
    directions[0] !== 0;
  if (right && !isRange)
    throw fault(line, "two comparisons", "both the same way, with the variables between them");
  const moved =
    left.terms.length > 0
      ? middle.terms.map(({ weight, first }) => ({ weight: -weight, first }))
      : middle.terms;
  const comparison: Comparison = { terms: [...left.terms, ...moved] };
  const less = (a: Side, b: Side): number => heldSum(a.constant, -b.constant, line);
  if (right) narrow(comparison, directions[1], less(right, middle));
  if (left.terms.length === 0) narrow(comparison, -directions[0], less(left, middle));
  else narrow(comparison, directions[0], less(middle, left));
  if (Number.isNaN(comparison.low) || Number.isNaN(comparison.high))
    throw fault(line, "infinity on both sides", "a variable on one");
  return comparison;
}

function narrow(range: Comparison, direction: number, bound: number): void {
  narrowRange(range, direction, Math.abs(bound) >= INFINITE ? bound * Infinity : bound + 0);
}
