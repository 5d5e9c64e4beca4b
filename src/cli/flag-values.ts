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

const plainShare: Parser = numberParser({
  expected: "a share, such as 0.01 or 1%",
  accepts: (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0,
});

export function share(text: string): number {
  return text.endsWith("%") ? plainShare(text.slice(0, -1)) / 100 : plainShare(text);
}

export function toleranceFlag(): Option {
  return new Option(
    "--tolerance <amount>",
    "by how much a constraint with reals may be broken; default: 1e-6",
  ).argParser(numberParser(TOLERANCE));
}

export function wholeNumber(least: number, most?: number): Parser {
  return numberParser(integerRule(least, most));
}
