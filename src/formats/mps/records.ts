/** Where the fixed layout has its six fields. */
const FIELDS: readonly (readonly [number, number])[] = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
];

export function freeFields(text: string): string[] {
  // In some dialects a field that starts with $ begins a comment.
  return text
    .replace(/\s\$(?:\s.*)?$/, "")
    .trim()
    .split(/\s+/);
}

/** The fields that are not empty, if the line fits the fixed layout, in which names may have spaces. */
export function fixedFields(text: string): string[] | undefined {
  const gaps = FIELDS.map(([, to], k) => text.slice(to, FIELDS[k + 1]?.[0] ?? 72));
  if (gaps.join("").trim() !== "") return undefined;
  return FIELDS.map(([from, to]) => text.slice(from, to).trim()).filter((field) => field !== "");
}

/** NaN if the field is no number. Fortran writes D for E. */
export function numberIn(field: string | undefined = ""): number {
  if (/^[+-]?inf(?:inity)?$/i.test(field)) return field[0] === "-" ? -Infinity : Infinity;
  return /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?$/i.test(field)
    ? Number(field.replace(/d/i, "e"))
    : Number.NaN;
}
