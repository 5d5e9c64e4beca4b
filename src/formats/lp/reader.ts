import { type Operand, sum } from "../../modeling/expression";
import { Model } from "../../modeling/model";
import type { Variable } from "../../modeling/variables";
import { describe, isQuboError, QuboError } from "../../support/errors";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import type { ReadContext } from "../text/read-context";
import { type LpConstraint, type LpFile, LpParser, type LpTerm, type LpVariable } from "./parser";
import { type Section, sectionOf, tokensOf } from "./tokens";

const START = '"Minimize", "Maximize" or "Subject To"';
const OPENING_SECTIONS: readonly (Section | undefined)[] = ["min", "max", "constraints"];
/** CPLEX writes infinity as 1e20 or more. */
const INFINITE_BOUND = 1e20;

export function lpReader(context: ReadContext): LineReader<Model> {
  const parser = new LpParser();
  let hasStarted = false;
  return {
    read(line: Line): void {
      const whole = context.textOf(line);
      const text = whole.replace(/\\.*/s, "").replace("\x1a", "");
      hasStarted ||= OPENING_SECTIONS.includes(sectionOf(text)?.section);
      if (hasStarted) for (const token of tokensOf(text, line.number)) parser.push(token);
      else if (/[<>=+*]|^\s*obj/i.test(text)) throw line.unexpected(START);
      else if (text.trim() !== "") context.skipTitle(line, START);
    },
    finish(lastLine: number): Model {
      if (!hasStarted) throw endsEarly(lastLine, START);
      parser.push({ kind: "eof", text: "", line: lastLine });
      return modelOf(parser.file, context.options.sense ?? parser.file.sense);
    },
  };
}

function modelOf(file: LpFile, sense: "min" | "max"): Model {
  const model = new Model();
  const variables = new Map<LpVariable | undefined, Variable>();
  for (const variable of file.variables.values()) {
    variables.set(
      variable,
      atLine(variable.line, () => declare(model, variable)),
    );
  }
  const operandOf = ({ weight, first, second }: LpTerm): Operand => {
    const [a, b] = [variables.get(first), variables.get(second)];
    if (!a) return weight;
    const isLinear = !b || (a === b && a.min >= 0 && a.max <= 1);
    return (isLinear ? a : a.times(b)).times(weight);
  };
  model[sense === "max" ? "maximize" : "minimize"](sum(file.objective.map(operandOf)));
  const named = new Set(file.constraints.map(({ name }) => name));
  file.constraints.forEach((constraint, k) => {
    let unused = `R${k + 1}`;
    while (named.has(unused)) unused += "_";
    atLine(constraint.line, () => {
      const expression = sum(constraint.terms.map(operandOf));
      model.constrain(constraint.name ?? unused, expression, boundsOf(constraint));
    });
  });
  return model;
}

function declare(model: Model, { name, kind, low, high }: LpVariable): Variable {
  if (kind === "binary") {
    const [min, max] = [Math.max(0, Math.ceil(low)), Math.min(1, Math.floor(high))];
    return min === 0 && max === 1 ? model.binary(name) : model.integer(name, min, max);
  }
  const refusal = (finding: string, expected: string): QuboError =>
    new QuboError(
      "PARSE_ERROR",
      `The variable ${describe(name)} ${finding}; expected ${expected}.`,
    );
  if (kind === "continuous" && !(low === high && Number.isInteger(low))) {
    throw refusal("is continuous", 'it to be listed under "Binary" or "General"');
  }
  if (low <= -INFINITE_BOUND || high >= INFINITE_BOUND) {
    throw refusal("is unbounded", 'a least and a greatest value under "Bounds"');
  }
  return model.integer(name, Math.ceil(low) + 0, Math.floor(high));
}

function boundsOf({ low, high }: LpConstraint): { atLeast?: number; atMost?: number } {
  if (low === -Infinity && high === Infinity) return { atMost: Number.MAX_VALUE };
  return {
    atLeast: low === -Infinity ? undefined : low,
    atMost: high === Infinity ? undefined : high,
  };
}

/** Tells where in the file the model's refusal comes from. */
function atLine<Result>(line: number, step: () => Result): Result {
  try {
    return step();
  } catch (cause) {
    if (!isQuboError(cause)) throw cause;
    const code = cause.code === "LIMIT_EXCEEDED" ? cause.code : "PARSE_ERROR";
    throw new QuboError(code, `Line ${line}: ${cause.message}`, { cause });
  }
}
