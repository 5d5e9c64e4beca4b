import * as v from "valibot";
import type { Outcome } from "../search/candidate";
import { bits, counts, real, record, type Schema, whole } from "./wire";

/** A worker says that it is present this often. */
export const HEARTBEAT_MS: number = 1000;

/** What a worker tells a coordinator. Releases meet in "refusal", so its shape must never change. */
export type Report =
  | { kind: "present"; threads: number }
  | { kind: "gone" }
  | { kind: "refusal"; reason: string }
  | { kind: "outcome"; task: string; outcome: Outcome }
  | { kind: "failure"; reason: string };

export type Reply = Report & { worker: string };

/** The replies about a search whose solutions have `size` bits, or `otherSize` for some tasks. */
export function replySchema(size: number, otherSize?: number): Schema<Reply> {
  const worker = v.pipe(v.string(), v.maxLength(300));
  const outcome = record<Outcome>({
    solution: otherSize === undefined ? bits(size) : v.union([bits(size), bits(otherSize)]),
    energy: real(),
    violation: v.optional(real(0)),
    isProven: v.optional(v.boolean()),
    moves: real(0, Number.MAX_SAFE_INTEGER),
    work: real(0, Number.MAX_SAFE_INTEGER),
    flipCounts: v.optional(counts(size)),
  });
  return v.variant("kind", [
    v.object({ worker, kind: v.literal("present"), threads: whole(1, 1024) }),
    v.object({ worker, kind: v.literal("gone") }),
    v.object({ worker, kind: v.literal("refusal"), reason: v.string() }),
    v.object({ worker, kind: v.literal("outcome"), task: v.string(), outcome }),
    v.object({ worker, kind: v.literal("failure"), reason: v.string() }),
  ]);
}
