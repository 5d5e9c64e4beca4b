import type { Program } from "../problem/program";
import { TermsBuilder } from "../problem/terms-builder";
import type { Steps } from "../support/steps";
import { presolve } from "./constrained/presolve/presolve";
import { type Conflict, refute } from "./continuous/refutation";
import { SideWork } from "./continuous/side-work";
import { type Finding, searchExactly } from "./exact-search";

/** About half a second in all. What is left of the set by then still cannot hold. */
const MOST_WORK = 5e8;
const WORK_PER_PROOF = 1e7;
const SET_UP_WORK = 5e5;
const WORK_PER_ENTRY = 100;
/** Up to this many, leaving them out in turn is quick enough. */
const FEW_OWNERS = 100;

/**
 * Few owners whose rows cannot hold together, in a program that is known to be infeasible. Rows with
 * a negative owner always stay. It leaves out ever smaller blocks, wherever a proof allows that.
 * It starts from the rows that are `blamed`, or else from those that refute the linear relaxation.
 * `onConflict` is told of each set, as the work may be cut off.
 */
export function* findConflict(
  whole: Program,
  owners: Int32Array,
  blamed: Conflict | undefined,
  onConflict: (owners: number[]) => void,
): Steps<number[]> {
  const ownersOf = (rows?: Conflict): number[] =>
    [...new Set(rows?.map((row) => owners[row]) ?? owners)].filter((owner) => owner >= 0);
  let kept = ownersOf(blamed);
  onConflict(kept);
  if ((!blamed || blamed.length === owners.length) && kept.length > FEW_OWNERS) {
    const refutation = new SideWork((meter) => refute(whole, meter));
    yield* refutation.advance(MOST_WORK);
    kept = ownersOf(refutation.result ?? blamed);
    onConflict(kept);
  }
  const size = whole.lower.length;
  const aimless = {
    ...whole,
    objective: new TermsBuilder(size).build(),
    squares: new Float64Array(size),
  };
  let work = 0;
  for (let block = 2 ** Math.floor(Math.log2(kept.length)); block >= 1; block /= 2) {
    for (let from = 0; from < kept.length && work < MOST_WORK; ) {
      const rest = kept.toSpliced(from, block);
      const proof = yield* tryProof(withRowsOf(aimless, owners, new Set(rest)));
      work += proof.work + SET_UP_WORK + WORK_PER_ENTRY * (size + whole.rows.column.length);
      if (proof.isInfeasible) kept = rest;
      else from += block;
      onConflict(kept);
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

function* tryProof(whole: Program): Steps<Finding> {
  const presolved = yield* presolve(whole, false);
  if (!presolved) return { isInfeasible: true, work: 0 };
  const { program, coversCostsBelow } = presolved;
  if (program.rows.count === 0 || coversCostsBelow < Infinity)
    return { isInfeasible: false, work: 0 };
  return yield* searchExactly(program, WORK_PER_PROOF);
}
