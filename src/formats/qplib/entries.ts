import { FILE_LIMITS } from "../limits";
import { checkHeld, numberIn } from "../model/numbers";
import type { Line } from "../text/lines";

/** A step of the parser, which says at each `yield` what it expects of the next line. */
export type Parsing<Result = void> = Generator<string, Result, Entry>;

interface Entry {
  readonly line: Line;
  readonly fields: string[];
}

/** Whether a number is of the kind expected. It may also throw an error of its own. */
export type Accepts = (value: number, text: string, line: number) => boolean;

export const COEFFICIENT: Accepts = (value, text, line) => {
  checkHeld(text, value, line);
  return Number.isFinite(value);
};

export function* word(expected: string, pattern: RegExp): Parsing<{ word: string; line: number }> {
  const { line, fields } = yield expected;
  if (!pattern.test(fields[0])) throw line.unexpected(expected);
  return { word: fields[0], line: line.number };
}

export function* number(expected: string, accepts?: Accepts): Parsing<number> {
  return lastValue(yield expected, 0, expected, accepts);
}

export function count(what: string): Parsing<number> {
  const most = FILE_LIMITS.lpTerms;
  return number(
    `the number of ${what}, at most ${most}`,
    (value) => Number.isInteger(value) && value >= 0 && value <= most,
  );
}

/** A counted list of lines, each with indices from 1 to their `sizes`, and a value. */
export function* entries(
  what: string,
  sizes: readonly number[],
  take: (indices: number[], value: number, line: Line) => void,
  accepts?: Accepts,
): Parsing {
  const expected = `one of the ${what}: indices up to ${sizes.join(", ")}, and a number`;
  for (let left = yield* count(what); left > 0; left--) {
    const entry = yield expected;
    const indices = sizes.map((size, k) => indexIn(entry.fields[k], size));
    if (indices.includes(-1)) throw entry.line.unexpected(expected);
    take(indices, lastValue(entry, sizes.length, expected, accepts), entry.line);
  }
}

/** A default, and the entries that differ from it. Gives the value at each index. */
export function* vector(
  what: string,
  size: number,
  accepts?: Accepts,
): Parsing<(index: number) => number> {
  const usual = yield* number(`the default for ${what}`, accepts);
  const others = new Map<number, number>();
  const take = ([k]: number[], value: number, line: Line): void => {
    if ((others.get(k) ?? value) !== value) throw line.unexpected("one value for each index");
    others.set(k, value);
  };
  yield* entries(`other ${what}`, [size], take, accepts);
  return (index) => others.get(index) ?? usual;
}

/** The names that are given, by index. */
export function* names(
  what: string,
  size: number,
): Parsing<Map<number, { name: string; line: number }>> {
  const given = new Map<number, { name: string; line: number }>();
  const expected = `a new index up to ${size} and a ${what}'s name`;
  for (let left = yield* count(`${what} names`); left > 0; left--) {
    const { line, fields } = yield expected;
    const index = indexIn(fields[0], size);
    if (index < 0 || given.has(index) || fields.length < 2) throw line.unexpected(expected);
    given.set(index, { name: fields[1], line: line.number });
  }
  return given;
}

/** The number at `place`. A comment may follow, but numbers alone show that a line is out of place. */
function lastValue(
  { line, fields }: Entry,
  place: number,
  expected: string,
  accepts: Accepts = () => true,
): number {
  const value = numberIn(fields[place]);
  const rest = fields.slice(place + 1);
  const hasExtra = rest.length > 0 && rest.every((field) => !Number.isNaN(numberIn(field)));
  if (Number.isNaN(value) || hasExtra || !accepts(value, fields[place], line.number))
    throw line.unexpected(expected);
  return value;
}

/** From 0, or −1 if the field is no index. */
function indexIn(field: string | undefined, size: number): number {
  const index = /^\d+$/.test(field ?? "") ? Number(field) - 1 : -1;
  return index < size ? index : -1;
}
