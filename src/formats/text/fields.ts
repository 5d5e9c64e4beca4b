import { isSpace, type Line } from "./lines";
import { withoutGrouping } from "./numbers";

const [PLUS, MINUS, POINT, ZERO, NINE, LOWER_E] = Array.from("+-.09e", (c) => c.charCodeAt(0));
/** Up to here a mantissa and its power of ten are exact, so their quotient is rounded right. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));

/** Fills `values` straight from the bytes, if the line is just that many plain numbers. */
export function scanNumbers({ bytes, start, end }: Line, values: Float64Array): boolean {
  let place = start;
  for (let field = 0; field < values.length; field++) {
    while (place < end && isSpace(bytes[place])) place++;
    const first = place;
    const negative = bytes[place] === MINUS;
    if (negative || bytes[place] === PLUS) place++;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; place < end; place++) {
      const byte = bytes[place];
      if (byte >= ZERO && byte <= NINE) {
        mantissa = mantissa * 10 + (byte - ZERO);
        digits++;
      } else if (byte === POINT && point < 0) point = digits;
      else break;
    }
    if (digits === 0) return false;
    if (digits > EXACT_DIGITS || (place < end && (bytes[place] | 32) === LOWER_E)) {
      while (place < end && !isSpace(bytes[place])) place++;
      values[field] = longNumber(bytes, first, place);
      if (!Number.isFinite(values[field])) return false;
    } else {
      if (place < end && !isSpace(bytes[place])) return false;
      if (point >= 0) mantissa /= POWERS_OF_TEN[digits - point];
      values[field] = negative ? -mantissa : mantissa;
    }
  }
  while (place < end && isSpace(bytes[place])) place++;
  return place === end;
}

function longNumber(bytes: Uint8Array, start: number, end: number): number {
  let text = "";
  for (let k = start; k < Math.min(end, start + 400); k++) text += String.fromCharCode(bytes[k]);
  return text.length === end - start ? Number(text) : Number.NaN;
}

/** The fields of a line, however it was spaced, and without a comment at its end. */
export function splitFields(text: string): string[] {
  const data = (text.includes(";") ? withoutGrouping(text) : text)
    .replace(/\s(?:#|%|\/\/).*/, "")
    .trim();
  // A comma between digits is a decimal mark only if something else parts the fields.
  const separators = /;|[^\s,]\s+[^\s,]/.test(data) ? /[\s;]/ : /[\s,]/;
  return data
    .split(separators)
    .map((field) => field.replace(/,$/, "").replace(/^"(.*)"$/, "$1"))
    .filter((field) => field !== "");
}
