import * as v from "valibot";
import { badValue, messageOf, QuboError } from "../../support/errors";
import { FILE_LIMITS } from "../limits";

const [QUOTE, BACKSLASH, OPEN, CLOSE] = Array.from('"\\{}', (c) => c.charCodeAt(0));

export function parseJson(text: string): unknown {
  checkNesting(text);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = messageOf(cause);
    throw new QuboError(
      "PARSE_ERROR",
      `Line ${lineAt(text, faultPosition(text, reason))} is cut off or malformed ` +
        `(${reason.replace(/\s+/g, " ")}); expected JSON.`,
      { cause },
    );
  }
}

function checkNesting(text: string): void {
  let depth = 0;
  let inString = false;
  for (let k = 0; k < text.length; k++) {
    const code = text.charCodeAt(k);
    if (code === QUOTE) inString = !inString;
    else if (inString) k += Number(code === BACKSLASH);
    // Square brackets differ from braces in this one bit.
    else if ((code | 32) === CLOSE) depth--;
    else if ((code | 32) === OPEN && ++depth > FILE_LIMITS.jsonNesting) {
      throw new QuboError(
        "LIMIT_EXCEEDED",
        `Line ${lineAt(text, k)} nests too deeply; ` +
          `expected at most ${FILE_LIMITS.jsonNesting} levels.`,
      );
    }
  }
}

/** V8 gives a position, or quotes the text around the fault, or has run out of text. */
function faultPosition(text: string, reason: string): number {
  const position = /position (\d+)/.exec(reason);
  if (position) return Number(position[1]);
  const [, token, elided, excerpt] = /token '(.)', (\.{3})?"(.*)"/s.exec(reason) ?? [];
  if (excerpt === undefined) return text.trimEnd().length;
  return text.indexOf(excerpt) + excerpt.indexOf(token, elided ? 10 : 0);
}

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let k = 0; k < position; k++) line += Number(text[k] === "\n");
  return line;
}

const A_NUMBER = "a finite number";
export const FINITE_NUMBER = v.pipe(v.number(A_NUMBER), v.finite(A_NUMBER));

const AN_INDEX = "a whole number from 0";
export const INDEX = v.pipe(v.number(AN_INDEX), v.safeInteger(AN_INDEX), v.minValue(0, AN_INDEX));

/** Checks `json` against a schema whose messages say what is expected. */
export function conform<Schema extends v.GenericSchema>(
  schema: Schema,
  json: unknown,
): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, json, { abortEarly: true, message: "an object" });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const path = v.getDotPath(issue)?.replace(/\.(\d+)/g, "[$1]");
  const where = path?.replace(/^\d+/, "Item [$&]") ?? "The JSON";
  if (issue.input !== undefined) throw badValue("PARSE_ERROR", where, issue.input, issue.message);
  throw new QuboError("PARSE_ERROR", `${where} is missing; expected that key.`);
}

/** One of some words, in any case. The output is as it is written here. */
export function oneWordOf<const Word extends string>(
  ...words: Word[]
): v.GenericSchema<string, Word> {
  const expected = words.map((word) => `"${word}"`).join(" or ");
  const spelled = (text: string): string =>
    words.find((word) => word.toLowerCase() === text.trim().toLowerCase()) ?? text;
  return v.pipe(v.string(expected), v.transform(spelled), v.picklist(words, expected));
}

export function arrayOf<Item extends v.GenericSchema>(item: Item): v.ArraySchema<Item, string> {
  return v.array(item, "an array");
}

/** An array that is not copied, as `arrayOf` would. Its items are left to `numbersIn`. */
export const LONG_ARRAY: v.GenericSchema<unknown[]> = v.custom(Array.isArray, "an array");

/** The array under `key`, once it is known to hold only finite numbers, or only indices. */
export function numbersIn(key: string, items: unknown[], kind: "finite" | "index"): number[] {
  const k = items.findIndex((item) =>
    kind === "finite" ? !Number.isFinite(item) : !Number.isSafeInteger(item) || Number(item) < 0,
  );
  if (k < 0) return items as number[];
  throw badValue("PARSE_ERROR", `${key}[${k}]`, items[k], kind === "finite" ? A_NUMBER : AN_INDEX);
}

/** A JSON array, item by item, so that its text never has to fit one string. */
export function* jsonArray<Item>(
  items: Iterable<Item>,
  toJson: (item: Item) => unknown = (item) => item,
): Generator<string> {
  let separator = "";
  yield "[";
  for (const item of items) {
    yield separator + JSON.stringify(toJson(item));
    separator = ",";
  }
  yield "]";
}

/** The start of a JSON object, left open for more keys. */
export function openObject(fields: object): string {
  return JSON.stringify(fields).slice(0, -1);
}
