import { describe, QuboError } from "../../support/errors";

/** The lines of a SAT, MaxSAT or pseudo-Boolean solver: comments, status, objective and values. */
const SOLVER_LINE = /^[csov](?:\s|$)/;
const LITERAL = /^([-~]?)(.+)$/;

/** Whether the lines are a solver's output, and not a name and a value each. */
export function areVLines(lines: readonly string[], names: readonly string[]): boolean {
  if (!lines.every((line) => SOLVER_LINE.test(line)) || !lines.some((line) => line[0] === "v"))
    return false;
  const isEntry = (line: string): boolean =>
    /^.\s+[-+.\d]\S*$/.test(line) && names.includes(line[0]);
  return !lines.every(isEntry);
}

/**
 * Which variables are set, by `v x1 -x2`, `v 1 -2 0` or `v 10`. One that is left out is not. The
 * literal xk means the variable of that name or, if the problem has no such names, its kth.
 */
export function bitsInVLines(lines: readonly string[], names: readonly string[]): boolean[] {
  const places = new Map(names.map((name, k) => [name, k]));
  const isNumbered = names.length > 0 && names.every((name) => /^x[1-9]\d*$/.test(name));
  const placeOf = (name: string): number | undefined => {
    const [, number] = /^x?([1-9]\d*)$/.exec(name) ?? [];
    if (!number || (name !== number && places.has(name))) return places.get(name);
    if (isNumbered) return places.get(`x${number}`);
    const isFree = !places.has(`x${number}`) && Number(number) <= names.length;
    return isFree ? Number(number) - 1 : undefined;
  };
  const bits = new Array<boolean | undefined>(names.length).fill(undefined);
  for (const literal of literalsIn(lines, names.length)) {
    const [, negation, name] = LITERAL.exec(literal) ?? [];
    const [place, bit] = [placeOf(name), negation === ""];
    if (place === undefined || bits[place] === !bit)
      throw new QuboError(
        "PARSE_ERROR",
        `A v line has ${describe(literal)}; expected a variable of the problem, with one value.`,
      );
    bits[place] = bit;
  }
  return bits.map(Boolean);
}

function literalsIn(lines: readonly string[], size: number): string[] {
  const words = lines.flatMap((line) => (line[0] === "v" ? line.split(/\s+/).slice(1) : []));
  // Since 2020, MaxSAT solvers write a digit for each variable.
  if (words.length === 1 && words[0].length === size && /^[01]+$/.test(words[0]))
    return Array.from(words[0], (digit, k) => `${digit === "0" ? "-" : ""}${k + 1}`);
  return words.at(-1) === "0" ? words.slice(0, -1) : words;
}
