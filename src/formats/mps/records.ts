/** Where the fixed layout has its six fields. */
const FIELDS: readonly (readonly [number, number])[] = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
];
/** A record has at most six fields, and a comment starts with one more. */
const MOST_FIELDS = 7;

export function freeFields(text: string): string[] {
  // A $ alone is never a name.
  return text
    .replace(/\s\$(?:\s.*)?$/, "")
    .trim()
    .split(/\s+/);
}

/** Whether the line leaves out what the fixed layout has as its first name. */
export function lacksFirstName(text: string): boolean {
  return text.search(/\S/) >= FIELDS[1][1];
}

/**
 * The ways to cut a line into fields, likeliest first: free, then fixed, and each with and without
 * a comment that starts at a $ or a *, since names may start with those too.
 */
export function* readingsOf(text: string, free: string[]): Generator<string[]> {
  yield free;
  for (let k = 2; k < Math.min(free.length, MOST_FIELDS); k++)
    if (/^[$*]/.test(free[k])) yield free.slice(0, k);
  const comment = [FIELDS[2][0], FIELDS[4][0]].find((place) => text[place] === "$");
  for (const part of comment ? [text, text.slice(0, comment)] : [text]) {
    const fixed = fixedFields(part);
    if (fixed && fixed.length > 0) yield fixed;
  }
}

/** The fields that are not empty, if the line fits the fixed layout, in which names may have spaces. */
function fixedFields(text: string): string[] | undefined {
  const gaps = FIELDS.map(([, to], k) => text.slice(to, FIELDS[k + 1]?.[0] ?? 72));
  if ((text[0] + gaps.join("")).trim() !== "") return undefined;
  return FIELDS.map(([from, to]) => text.slice(from, to).trim()).filter((field) => field !== "");
}

/** A record in the fixed layout where its fields fit, so that both layouts read it alike. */
export function recordLine(type: string, ...fields: readonly (string | number)[]): string {
  let line = ` ${type}`;
  for (const [k, field] of fields.entries()) line = `${line} `.padEnd(FIELDS[k + 1][0]) + field;
  return `${line}\n`;
}
