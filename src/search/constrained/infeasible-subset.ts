import { borrowArenaForProgram } from "../../kernel/program-image";
import { hasTrait, isLinear, type Program, REAL } from "../../problem/program";
import { TermsBuilder } from "../../problem/terms-builder";
import type { Steps } from "../../support/steps";
import { prepareProgram } from "./prepared-program";
import { presolve } from "./presolve/presolve";
import { type ProgramTask, ProgramWorkspace } from "./program-tasks";

/** About half a second in all. What is left of the set by then still cannot hold. */
const MOST_WORK = 5e8;
const WORK_PER_PROOF = 1e7;
const SET_UP_WORK = 5e5;
const WORK_PER_ENTRY = 100;

/**
 * Few owners whose rows cannot hold together, in a program that is known to be infeasible. Rows with
 * a negative owner always stay. It leaves out ever smaller blocks, wherever a proof allows that.
 */
export function* findConflict(whole: Program, owners: Int32Array): Steps<number[]> {
  const size = whole.lower.length;
  const aimless = {
    ...whole,
    objective: new TermsBuilder(size).build(),
    squares: new Float64Array(size),
  };
  let kept = [...new Set(owners)].filter((owner) => owner >= 0);
  let work = 0;
  for (let block = 2 ** Math.floor(Math.log2(kept.length)); block >= 1; block /= 2) {
    for (let from = 0; from < kept.length && work < MOST_WORK; ) {
      const rest = kept.toSpliced(from, block);
      const proof = yield* tryProof(withRowsOf(aimless, owners, new Set(rest)));
      work += proof.work + SET_UP_WORK + WORK_PER_ENTRY * (size + whole.rows.column.length);
      if (proof.isInfeasible) kept = rest;
      else from += block;
    }
  }
  return kept;
}

function withRowsOf(program: Program, owners: Int32Array, kept: ReadonlySet<number>): Program {
  const binds = (row: number): boolean => owners[row] < 0 || kept.has(owners[row]);
  const low = program.rows.low.map((bound, row) => (binds(row) ? bound : -Infinity));
  const high = program.rows.high.map((bound, row) => (binds(row) ? bound : Infinity));
  return { ...program, rows: { ...program.rows, low, high } };
}

function* tryProof(whole: Program): Steps<{ isInfeasible: boolean; work: number }> {
  const presolved = yield* presolve(whole, false);
  if (!presolved) return { isInfeasible: true, work: 0 };
  const { program, coversCostsBelow } = presolved;
  const task = proofTaskFor(program);
  if (!task || program.rows.count === 0 || coversCostsBelow < Infinity)
    return { isInfeasible: false, work: 0 };
  const arena = borrowArenaForProgram(program);
  try {
    const prepared = yield* prepareProgram(arena, program);
    const { isProven, violation, work } = yield* new ProgramWorkspace(arena, prepared).run(task);
    return { isInfeasible: Boolean(prepared.precision.allowsProof && isProven && violation), work };
  } finally {
    arena.release();
  }
}

function proofTaskFor(program: Program): ProgramTask | undefined {
  const work = WORK_PER_PROOF;
  if (isLinear(program))
    return {
      kind: "branching",
      neighbourhood: "whole",
      work,
      workPerTree: work,
      relaxationWork: work,
      seed: 1,
    };
  return hasTrait(program, REAL) ? undefined : { kind: "backtracking", work };
}
