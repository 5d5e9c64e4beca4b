import type { TaskRunner } from "../../executor/task-executor";
import type { Program } from "../../problem/program";
import type { Helper, Host } from "../population/helper";
import type { ProgramRecord } from "./program-record";

/** The key under which a method keeps what makes it a partner. The ESM and CommonJS builds share it. */
export const PARTNER: unique symbol = Symbol.for("icd2s.partner");

/** The search that a partner joins. */
export interface PartnerSetting {
  readonly record: ProgramRecord;
  readonly host: Host<Float64Array>;
  readonly executor: TaskRunner<Float64Array>;
}

export interface PartnerHelper extends Helper<Float64Array> {
  /** The next task waits for this. */
  afterTask(): Promise<void>;
}

/**
 * One of the caller's methods that works on a model's rows, and not on its names. It takes one of the
 * run's threads, and gives points their exact amounts.
 */
export interface Partner {
  readonly name: string;
  suits(program: Program): boolean;
  join(setting: PartnerSetting): PartnerHelper;
}

/** The partner that a method is, if any. */
export function partnerOf(method: { readonly name: string }): Partner | undefined {
  return Object(method)[PARTNER]?.(method.name);
}
