import type { Arena } from "../../kernel/arena";
import { buildProgramImage, type ProgramImage, type RowRoles } from "../../kernel/program-image";
import { assess } from "../../problem/assessment";
import { type Precision, precisionOf } from "../../problem/precision";
import { COMPUTED, nearestIn, type Program, REAL, withComputed } from "../../problem/program";
import type { Steps } from "../../support/steps";
import type { Candidate } from "../candidate";
import { findParts, type Parts } from "../parts/parts";
import { findRowRoles } from "./row-roles";

/** The kernel is called for this much work at a time, which takes about a millisecond. */
export const SLICE_WORK: number = 1e6;
/** A real counts as this many binary digits, and all computed sums together as this many. */
const [REAL_DIGITS, SUM_DIGITS] = [30, 10];

/** A program with finite bounds, in the forms that tasks read. */
export interface PreparedProgram {
  readonly program: Program;
  readonly image: ProgramImage;
  readonly roles: RowRoles;
  readonly precision: Precision;
  readonly parts: Parts;
  /** True for a model's rows, and false for those that were recovered from a matrix. */
  readonly hasLearningKernel: boolean;
}

export function* prepareProgram(arena: Arena, program: Program): Steps<PreparedProgram> {
  const plain = yield* prepareWithoutParts(arena, program);
  return { ...plain, parts: yield* findParts({ arena, ...plain }) };
}

export function* prepareWithoutParts(arena: Arena, program: Program): Steps<PreparedProgram> {
  const roles = yield* findRowRoles(program);
  const precision = yield* precisionOf(program);
  const image = yield* buildProgramImage(arena, program, roles);
  return {
    program,
    roles,
    precision,
    image,
    parts: {},
    hasLearningKernel: arena.handle.extension !== undefined,
  };
}

/** The base-2 logarithm of the number of points that a complete search may have to visit. */
export function digitsOfFreedom({ program, roles }: PreparedProgram): number {
  const { lower, upper, traits, rows } = program;
  const digits = lower.map((bound, j) =>
    traits[j] & REAL ? REAL_DIGITS : Math.log2(upper[j] - bound + 1),
  );
  let hasSums = false;
  roles.definedEntry.forEach((entry, row) => {
    if (rows.low[row] !== rows.high[row] || traits[rows.column[entry]] !== COMPUTED) return;
    digits[rows.column[entry]] = 0;
    hasSums = true;
  });
  return digits.reduce((sum, own) => sum + own, hasSums ? SUM_DIGITS : 0);
}

/** Turns a program's points into candidates, and back. Both ways it makes a copy within the bounds. */
export class Points {
  readonly program: Program;
  /** The number of variables. */
  readonly size: number;

  constructor(program: Program) {
    this.program = program;
    this.size = program.lower.length;
  }

  /** With no solution, the point that is nearest to 0. */
  valuesOf(solution: Float64Array | undefined): Float64Array {
    return solution
      ? nearestIn(this.program, solution)
      : withComputed(this.program, nearestIn(this.program));
  }

  candidateAt(values: Float64Array): Candidate<Float64Array> {
    const solution = nearestIn(this.program, values);
    return { solution, ...assess(this.program, solution) };
  }
}
