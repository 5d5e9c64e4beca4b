import type { Command } from "commander";
import type { Problem } from "../formats";
import type { Model } from "../modeling";
import { IsingModel } from "../problem/ising-model";
import type { Terms } from "../problem/terms";
import { type RecoveredRules, recover } from "../search/recovery/recovery";
import { MatrixObjective } from "../solve/matrix-objective";
import { isQuboError } from "../support/errors";
import { complete } from "../support/steps";
import { addInputFlags, type InputFlags, loadProblem, STANDARD_STREAM } from "./input";
import { type Shape, type Spread, shapeOf } from "./shape";
import { type Fact, factLines, print, type Terminal } from "./terminal";

interface InfoFlags extends InputFlags {
  json?: boolean;
}

/** For a model, the shape is that of its QUBO, if it has one. */
interface Info extends Partial<Shape>, Pick<Problem, "format" | "sense"> {
  readonly variables: number;
  readonly vartype: "binary" | "spin" | "integer" | "real" | "mixed";
  readonly constraints?: number;
  readonly bits?: number;
  readonly slackBits?: number;
  readonly whyNoQubo?: string;
  readonly recovered?: RecoveredRules;
}

const RULE_NAMES: Readonly<Record<keyof RecoveredRules, string>> = {
  oneHot: "one-hot rows",
  cardinalities: "cardinalities",
  equalities: "weighted equalities",
  inequalities: "inequalities",
  slackVariables: "slack variables",
  conflicts: "conflicts between pairs",
  products: "helpers for products",
};

export function addInfo(program: Command, terminal: Terminal): void {
  const command = program
    .command("info")
    .description("show a problem's size, density, coefficient range, parts and hidden rules")
    .argument("[file]", "the problem, plain, .gz or .xz; - is standard input", STANDARD_STREAM)
    .option("--json", "print one JSON object");
  addInputFlags(command).action(async (file: string, flags: InfoFlags) => {
    const info = infoOf(await loadProblem(terminal, file, flags));
    await print(terminal, flags.json ? [`${JSON.stringify(info)}\n`] : factLines(factsOf(info)));
  });
}

function infoOf(problem: Problem): Info {
  const { format, sense } = problem;
  if (!("model" in problem)) {
    const { matrix } = problem;
    const vartype = IsingModel.is(matrix) ? "spin" : "binary";
    const recovered = rulesIn(new MatrixObjective(matrix, sense).terms);
    return { format, sense, variables: matrix.size, vartype, ...shapeOf(matrix.terms), recovered };
  }
  const { variables, constraints } = problem.model.definition;
  return {
    format,
    sense,
    variables: variables.length,
    vartype: vartypeOf(new Set(variables.map(({ kind }) => kind))),
    constraints: constraints.length,
    ...quboInfo(problem.model),
  };
}

function rulesIn(terms: Terms): RecoveredRules | undefined {
  if (terms.size === 0) return undefined;
  return complete(recover(terms)).recovery?.found;
}

function vartypeOf(kinds: ReadonlySet<string>): Info["vartype"] {
  if (kinds.has("real")) return kinds.size === 1 ? "real" : "mixed";
  return kinds.has("integer") ? "integer" : "binary";
}

function quboInfo(model: Model): Partial<Info> {
  try {
    const { matrix, slackBits } = model.toQubo();
    return { bits: matrix.size, slackBits, ...shapeOf(matrix.terms) };
  } catch (error) {
    if (!isQuboError(error)) throw error;
    return { whyNoQubo: error.message };
  }
}

function factsOf(info: Info): Fact[] {
  const modelFacts: Fact[] = [
    ["Constraints", `${info.constraints}`],
    [
      "As a QUBO",
      info.whyNoQubo
        ? `none. ${info.whyNoQubo}`
        : `${info.bits} bits, ${info.slackBits} of them slack; below, with its penalties`,
    ],
  ];
  const graphFacts: Fact[] = [["As a QUBO", "below, where an edge of weight w couples by -2w"]];
  return [
    ["Format", `${info.format}, to be ${info.sense}imised`],
    ["Variables", `${info.variables} ${info.vartype}`],
    ...(info.constraints !== undefined ? modelFacts : info.format === "maxcut" ? graphFacts : []),
    ...(info.linear ? shapeFacts(info as Shape) : []),
    ...(info.recovered ? ruleFacts(info.recovered) : []),
  ];
}

function ruleFacts(rules: RecoveredRules): Fact[] {
  return (Object.keys(RULE_NAMES) as (keyof RecoveredRules)[])
    .filter((kind) => rules[kind] > 0)
    .map((kind, k) => [k === 0 ? "Rules found" : "", `${RULE_NAMES[kind]}: ${rules[kind]}`]);
}

function shapeFacts(info: Shape): Fact[] {
  return [
    ["Linear", inWords(info.linear)],
    ["Couplings", inWords(info.couplings)],
    ["Density", `${Number((100 * info.density).toPrecision(3))}% of all pairs`],
    ["Offset", info.offset],
    [
      "Parts",
      info.parts > 1 ? `${info.parts}, the largest of size ${info.largestPart}` : info.parts,
    ],
  ];
}

function inWords({ count, min, max }: Spread): string {
  return count === 0 ? "none" : `${count}, from ${min} to ${max}`;
}
