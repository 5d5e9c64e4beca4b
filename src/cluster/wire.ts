import { deflateRawSync, inflateRawSync } from "node:zlib";
import * as v from "valibot";
import { type ExpressionGraph, legalPoint } from "../problem/expression-graph";
import { nearestPointIn, type Variables } from "../problem/program";
import { isSameState } from "../problem/solution-space";
import { packState, unpackBits, unpackValues } from "../solve/checkpoint/packing";
import { describe, type ErrorCode, messageOf, QuboError } from "../support/errors";

/** Checks what came over the wire, and makes a `Value` of it. */
export type Schema<Value> = v.GenericSchema<unknown, Value>;

const PACKED_VALUES = /^\d+:[\w+/=]*;\d+:[\w+/=]*;[\w+/=]*$/;

/** JSON writes Infinity as null. */
export const UNLIMITED: Schema<number> = v.pipe(
  v.null(),
  v.transform(() => Number.POSITIVE_INFINITY),
);

/** The type checker demands a schema for each field of `Shape`, and for no other. */
export function record<Shape>(
  fields: { [Name in keyof Required<Shape>]: Schema<Shape[Name]> },
): Schema<Shape> {
  return v.strictObject(fields as v.ObjectEntries) as Schema<unknown> as Schema<Shape>;
}

export function real(
  least: number = -Number.MAX_VALUE,
  most: number = Number.MAX_VALUE,
): Schema<number> {
  return v.pipe(v.number(), v.minValue(least), v.maxValue(most));
}

export function whole(least: number, most: number = Number.MAX_SAFE_INTEGER): Schema<number> {
  return v.pipe(real(least, most), v.integer());
}

export function bits(size: number): Schema<Uint8Array> {
  const expected = `${size} bits`;
  return v.pipe(
    v.string(),
    v.regex(new RegExp(`^${size}:[A-Za-z0-9+/]*={0,2}$`), expected),
    v.length(`${size}:`.length + 4 * Math.ceil(size / 24), expected),
    v.transform(unpackBits),
    v.length(size, expected),
  );
}

/** A value for each variable: within its bounds, and whole unless it is a real. */
export function point(variables: Variables): Schema<Float64Array> {
  const size = variables.lower.length;
  const expected = `a point of ${size} variables`;
  return v.pipe(
    v.string(),
    v.maxLength(64 + 12 * size, expected),
    v.regex(PACKED_VALUES, expected),
    v.transform(unpackValues),
    v.length(size, expected),
    v.check((values) => isSameState(values, nearestPointIn(variables, values)), expected),
  );
}

/** A point in which each group has one bit set, and the positions in each list count from 0. */
export function graphPoint(graph: ExpressionGraph): Schema<Float64Array> {
  const isLegal = (values: Float64Array): boolean => isSameState(values, legalPoint(graph, values));
  return v.pipe(point(graph), v.check(isLegal, "a point that spells lists and choices"));
}

/** Larger numbers could overflow in single precision. */
export const NUMBERS: Schema<Float64Array> = v.pipe(
  v.string(),
  v.regex(PACKED_VALUES, "numbers"),
  v.transform(unpackValues),
  v.check((values) => values.every((value) => Math.abs(value) <= 1e15), "numbers up to 1e15"),
);

export function counts(size: number): Schema<Uint32Array> {
  const maxOutputLength = size * Uint32Array.BYTES_PER_ELEMENT;
  return v.pipe(
    v.string(),
    v.transform((text) => inflateRawSync(Buffer.from(text, "base64"), { maxOutputLength })),
    v.check((bytes) => bytes.length === maxOutputLength, `${size} counts`),
    v.transform((bytes) => new Uint32Array(Uint8Array.from(bytes).buffer)),
  );
}

/** JSON, with vectors packed. Infinity becomes null. */
export function encode(message: object): string {
  return JSON.stringify(message, (_, value: unknown) => {
    if (value instanceof Uint8Array || value instanceof Float64Array) return packState(value);
    if (value instanceof Uint32Array) return deflateRawSync(value, { level: 1 }).toString("base64");
    return value;
  });
}

export function decode<Value>(
  where: string,
  text: string,
  schema: Schema<Value>,
  code: ErrorCode = "INVALID_INPUT",
): Value {
  try {
    return v.parse(schema, JSON.parse(text), { abortEarly: true, message: expectation });
  } catch (cause) {
    const issue = v.isValiError(cause) ? cause.issues[0] : undefined;
    const path = issue && v.getDotPath(issue);
    const finding = issue
      ? `${path ? `.${path}` : ""} is ${describe(issue.input)}; expected ${issue.message}`
      : ` cannot be unpacked (${messageOf(cause)}); expected a message of icd2s`;
    throw new QuboError(code, `${where}${finding}.`, { cause });
  }
}

function expectation({ expected, type }: v.BaseIssue<unknown>): string {
  return expected === "never" ? "no such field" : (expected ?? `a valid ${type}`);
}
