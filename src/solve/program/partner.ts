import type { PointOutcome } from "../../search/candidate";
import type { Helper, Host } from "../population/helper";
import type { ProgramRecord } from "./program-record";

/** The key under which a method keeps its `join`. The ESM and CommonJS builds share it. */
export const JOIN: unique symbol = Symbol.for("icd2s.join");

export interface PartnerHelper extends Helper<Float64Array> {
  /** The next task waits for this. */
  afterTask(outcome: PointOutcome): Promise<void>;
}

/** One of the caller's methods that works on a model's rows, and not on its names. */
export interface Partner {
  readonly name: string;
  /** It gives nothing if the program does not suit it. */
  join(name: string, record: ProgramRecord, host: Host<Float64Array>): PartnerHelper | undefined;
}

/** The partner that a method is, if any. */
export function partnerOf(method: { readonly name: string }): Partner | undefined {
  const join = Object(method)[JOIN];
  return join && { name: method.name, join };
}
