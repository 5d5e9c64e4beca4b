import * as v from "valibot";
import { SUBTREE, type Subtree } from "../search/bounds/subtree";
import type { AnyOutcome } from "../search/candidate";
import { formsOf, type PreparedProblem } from "../search/tasks";
import { schemaOf } from "./task-schema";
import {
  bits,
  counts,
  graphPoint,
  point,
  real,
  record,
  type Schema,
  UNLIMITED,
  whole,
} from "./wire";

/** A worker says that it is present this often. */
export const HEARTBEAT_MS: number = 1000;

/** What a worker tells a coordinator. Releases meet in "refusal", so its shape must never change. */
export type Report =
  | { kind: "present"; threads: number }
  | { kind: "gone" }
  | { kind: "refusal"; reason: string }
  | { kind: "outcome"; task: string; outcome: AnyOutcome }
  | { kind: "failure"; reason: string };

export type Reply = Report & { worker: string };

/** The replies about tasks on `prepared`. */
export function replySchema(prepared: PreparedProblem): Schema<Reply> {
  const { matrix, program, expressions } = formsOf(prepared);
  const solutions = [
    ...(matrix ? [bits(matrix.image.size)] : []),
    ...(program ? [point(program.program)] : []),
    ...(expressions ? [graphPoint(expressions.graph)] : []),
  ];
  const worker = v.pipe(v.string(), v.maxLength(300));
  const outcome = record<AnyOutcome>({
    solution: solutions.length > 1 ? v.union(solutions) : solutions[0],
    energy: real(),
    violation: v.optional(real(0)),
    bound: v.optional(v.union([real(), UNLIMITED])),
    relaxedBound: v.optional(real()),
    open: v.optional(v.array(schemaOf(SUBTREE, solutions[0]) as Schema<Subtree>)),
    moves: real(0, Number.MAX_SAFE_INTEGER),
    work: real(0, Number.MAX_SAFE_INTEGER),
    flipCounts: v.optional(counts(matrix?.image.size ?? 0)),
  });
  return v.variant("kind", [
    v.object({ worker, kind: v.literal("present"), threads: whole(1, 1024) }),
    v.object({ worker, kind: v.literal("gone") }),
    v.object({ worker, kind: v.literal("refusal"), reason: v.string() }),
    v.object({ worker, kind: v.literal("outcome"), task: v.string(), outcome }),
    v.object({ worker, kind: v.literal("failure"), reason: v.string() }),
  ]);
}
