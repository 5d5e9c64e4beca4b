import type { Arena } from "../../kernel/arena";
import { buildProgramImage, type ProgramImage, type RowRoles } from "../../kernel/program-image";
import { assess } from "../../problem/assessment";
import { IntegerCode } from "../../problem/integer-code";
import { type Precision, precisionOf } from "../../problem/precision";
import { nearestIn, type Program, withComputed } from "../../problem/program";
import type { Steps } from "../../support/steps";
import type { Candidate } from "../candidate";
import { findRowRoles } from "./row-roles";

/** The kernel is called for this much work at a time, which takes about a millisecond. */
export const SLICE_WORK: number = 1e6;

/** A program with finite bounds, in the forms that tasks read. */
export interface PreparedProgram {
  readonly program: Program;
  readonly image: ProgramImage;
  readonly roles: RowRoles;
  readonly precision: Precision;
}

export function* prepareProgram(arena: Arena, program: Program): Steps<PreparedProgram> {
  const roles = yield* findRowRoles(program);
  const precision = yield* precisionOf(program);
  return { program, roles, precision, image: yield* buildProgramImage(arena, program, roles) };
}

/** Turns a program's points into candidates, and back. */
export class Points {
  readonly program: Program;
  /** The number of variables. */
  readonly size: number;
  readonly code: IntegerCode;

  constructor(program: Program) {
    this.program = program;
    this.size = program.lower.length;
    this.code = new IntegerCode(program);
  }

  /** With no solution, the point that is nearest to 0. */
  valuesOf(solution: Uint8Array | undefined): Float64Array {
    return solution
      ? this.code.decode(solution)
      : withComputed(this.program, nearestIn(this.program));
  }

  candidateAt(values: Float64Array): Candidate {
    return { solution: this.code.encode(values), ...assess(this.program, values) };
  }
}
