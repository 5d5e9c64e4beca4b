// What a task's fields may hold, as plain descriptions. The cluster checks each message by them.

export type FieldShape =
  | { readonly type: "whole" | "real"; readonly least: number; readonly most: number }
  /** A whole number from 1 on, or Infinity. */
  | { readonly type: "limit" }
  /** Bits of the matrix, or a point of the program, that the method searches. */
  | { readonly type: "solution" }
  | { readonly type: "solutions"; readonly least: number; readonly most: number }
  /** Any count of modest numbers. The task must be sound whatever they are. */
  | { readonly type: "numbers" }
  | { readonly type: "absent" | "flag" }
  | { readonly type: "optional"; readonly field: FieldShape }
  | { readonly type: "record"; readonly fields: Readonly<Record<string, FieldShape>> };

/** `holds` is never set. It lets the type checker match a description with its field. */
export type Field<Value> = FieldShape & { readonly holds?: Value };

/** The type checker demands a description for each field of `Plan`, and for no other. */
export type Fields<Plan> = { readonly [Name in keyof Required<Plan>]: Field<Plan[Name]> };

export function whole(least: number, most: number = Number.MAX_SAFE_INTEGER): Field<number> {
  return { type: "whole", least, most };
}

export function real(least: number, most: number = Number.MAX_VALUE): Field<number> {
  return { type: "real", least, most };
}

export function optional<Value>(field: Field<Value>): Field<Value | undefined> {
  return { type: "optional", field };
}

export function record<Plan>(fields: Fields<Plan>): Field<Plan> {
  return { type: "record", fields };
}

export function bitVectors(least: number, most: number): Field<Uint8Array[]> {
  return { type: "solutions", least, most };
}

export function points(least: number, most: number): Field<Float64Array[]> {
  return { type: "solutions", least, most };
}

export const BITS: Field<Uint8Array> = { type: "solution" };
export const POINT: Field<Float64Array> = { type: "solution" };
export const NUMBERS: Field<Float64Array> = { type: "numbers" };
export const ANY_NUMBER: Field<number> = real(-Number.MAX_VALUE);
export const LIMIT: Field<number> = { type: "limit" };
export const FLAG: Field<boolean> = { type: "flag" };
export const ABSENT: Field<undefined> = { type: "absent" };
export const SEED: Field<number> = whole(0);
export const SHARE: Field<number> = real(0, 1);
/** The share of uphill moves that annealing accepts. Its logarithm is taken. */
export const UPHILL_SHARE: Field<number> = real(1e-6, 1);
/** The first and last temperature of a cooling. Their logarithms are taken. */
export const COOLING: Record<"hot" | "cold", Field<number>> = {
  hot: real(1e-30, 1e6),
  cold: real(1e-30, 1e6),
};
export const WORK: Field<number> = real(1, 1e11);
