import { InvalidArgumentError, Option } from "commander";
import { TOLERANCE } from "../modeling/solve-options";
import { FINITE, integerRule, POSITIVE, type Rule } from "../support/checks";

type Parser = (text: string) => number;

function numberParser({ accepts, expected }: Rule): Parser {
  return (text) => {
    if (text.trim() !== "" && accepts(Number(text))) return Number(text);
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export const anyNumber: Parser = numberParser(FINITE);

export const positiveNumber: Parser = numberParser(POSITIVE);

export const seconds: Parser = numberParser({
  expected: "a number of seconds, such as 10 or 0.5",
  accepts: (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0,
});

export function toleranceFlag(): Option {
  return new Option(
    "--tolerance <amount>",
    "by how much a constraint with reals may be broken; default: 1e-6",
  ).argParser(numberParser(TOLERANCE));
}

export function wholeNumber(least: number, most?: number): Parser {
  return numberParser(integerRule(least, most));
}
