import { addDecimals } from "../../support/decimal";
import { describe, QuboError } from "../../support/errors";

/** From here up, a side of a row may stand for infinity: writers use 2⁶³ − 1, 1e20 and 1e30. */
export const HUGE_SIDE: number = 2 ** 63;
/** Far more than a double holds, so that a quotient is rounded only once. */
const QUOTIENT_DIGITS = 60;
/** Every decimal of this many digits is the shortest spelling of its double. */
const SURE_DIGITS = 15;

/**
 * NaN if the field is no number. Fortran writes D for E. SCIP's exact mode writes fractions, which
 * are numbers here only if a decimal spells them.
 */
export function numberIn(field: string | undefined = ""): number {
  if (/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i.test(field))
    return Number(field.replace(/d/i, "e"));
  if (/^[+-]?inf(?:inity)?$/i.test(field)) return field[0] === "-" ? -Infinity : Infinity;
  const [, numerator, denominator] = /^([+-]?\d{1,15})\/([1-9]\d{0,14})$/.exec(field) ?? [];
  if (!numerator) return Number.NaN;
  const { value, isExact } = quotientOf(Number(numerator), Number(denominator));
  return isExact ? value : Number.NaN;
}

/** Refuses a number past 2⁵³ that is neither a double nor a double's own spelling. */
export function checkHeld(text: string, value: number, line: number): void {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || !Number.isFinite(value)) return;
  const digits = significantDigits(text);
  const spellings = [String(value), value.toPrecision(Math.min(digits.length, 100))];
  if (spellings.some((spelling) => significantDigits(spelling) === digits)) return;
  throw new QuboError(
    "PARSE_ERROR",
    `Line ${line} has ${describe(text)}, which would be rounded; expected a number that a double holds, as all whole ones below 2⁵³.`,
  );
}

/** The same for a side of a row, which need not be exact if it stands for infinity. */
export function checkHeldSide(text: string, value: number, line: number): void {
  if (Math.abs(value) < HUGE_SIDE) checkHeld(text, value, line);
}

/** The sum of two decimals. Whole numbers whose sum would be rounded are refused. */
export function heldSum(a: number, b: number, line: number): number {
  if (a === 0 || b === 0 || !Number.isFinite(a + b)) return a + b;
  const total = addDecimals(a, b);
  if (Number.isInteger(a) && Number.isInteger(b) && !Number.isSafeInteger(total))
    checkHeldSide(String(BigInt(a) + BigInt(b)), total, line);
  return total;
}

/** The double nearest to the quotient of two decimals, and whether it spells that quotient. */
export function quotientOf(a: number, b: number): { value: number; isExact: boolean } {
  if (Math.abs(b) === 1 || a === 0 || !Number.isFinite(a))
    return { value: a / b + 0, isExact: true };
  const [top, bottom] = [decimalOf(a), decimalOf(b)];
  const scaled = top.digits * 10n ** BigInt(QUOTIENT_DIGITS);
  const digits = String(scaled / bottom.digits);
  return {
    value: Number(`${digits}e${top.exponent - bottom.exponent - QUOTIENT_DIGITS}`),
    isExact: scaled % bottom.digits === 0n && significantDigits(digits).length <= SURE_DIGITS,
  };
}

function decimalOf(value: number): { digits: bigint; exponent: number } {
  const [mantissa, exponent] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

function significantDigits(text: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(text.split(/[ed]/i)[0].replace(".", ""))?.[0] ?? "";
}
