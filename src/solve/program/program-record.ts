import { gapAt } from "../../problem/precision";
import { type Program, withComputed } from "../../problem/program";
import type { DualBound } from "../../search/continuous/dual-bound";
import type { Conflict } from "../../search/continuous/refutation";
import type { Host } from "../population/helper";
import type { Run } from "../run/run";
import type { View } from "../run/view";
import type { Fidelity } from "./origin";
import { isProof } from "./proofs";
import type { Stage } from "./stage";

/** The cost that a stage's limits cover is a plain sum, and is lowered by this share for its rounding. */
const COVER_SHARE = 1e-9;

/**
 * Takes what is found out about a program beside its tasks: points, bounds and conflicts. They are in
 * the terms of the whole program, which has no limits in place of infinite bounds, unless stated.
 */
export class ProgramRecord {
  readonly run: Run;
  readonly whole: Program;
  readonly stage: Stage;
  readonly fidelity: Fidelity;
  /** Rows that are proven not to hold together. */
  conflict: Conflict | undefined;
  readonly #view: View<Float64Array>;
  /** The highest bounds that may prove an optimum: of the whole program, and of the stage. */
  #wholeBound: number = -Infinity;
  #stageBound: number = -Infinity;

  constructor(view: View<Float64Array>, whole: Program, stage: Stage, fidelity: Fidelity) {
    this.run = view.run;
    this.whole = whole;
    this.stage = stage;
    this.#view = view;
    this.fidelity = fidelity;
  }

  get mayProve(): boolean {
    return this.#view.mayProve;
  }

  get hasFeasible(): boolean {
    return !this.run.best.best.violation;
  }

  /** Whether the bounds prove the run's best to be optimal, or nothing to be feasible. */
  get isProven(): boolean {
    const { run, stage, fidelity } = this;
    // A bound of the whole program knows no limits, and has allowed for the errors in its costs.
    const unlimited = { ...stage, coversCostsBelow: Infinity, costError: 0 };
    return (
      isProof(run, unlimited, { ...fidelity, costError: 0 }, this.#wholeBound) ||
      isProof(run, stage, fidelity, this.#stageBound)
    );
  }

  bestPoint(): Float64Array {
    return this.#view.bestSolution() ?? this.stage.lift(this.stage.points.valuesOf(undefined));
  }

  /** The run judges a point by the user's own numbers, and the pool by the stage's. */
  offer(point: Float64Array, source: string, host: Host<Float64Array>): void {
    if (this.run.hasEnded) return;
    const { points, program, project } = this.stage;
    host.pool.offer(points.candidateAt(withComputed(program, project(point))));
    this.enter(point, source);
    this.run.stopIfGoodEnough();
  }

  /** Puts a point on the run's record alone, even after its end. */
  enter(point: Float64Array, source: string): void {
    this.#view.enter(point, source);
  }

  /** The bound has allowed for `fidelity.costRounding`. */
  raiseBound({ safe, strict }: DualBound): void {
    if (safe === -Infinity) return;
    const { program, precision } = this.stage.prepared;
    const rounded = this.#roundedUp(safe);
    const proving = Math.min(strict, safe + gapAt(program, precision, safe));
    this.#wholeBound = Math.max(this.#wholeBound, proving);
    this.#stageBound = Math.max(this.#stageBound, rounded);
    this.#view.claimBound(Math.max(safe, rounded - this.#costError));
  }

  /** No feasible point of the stage costs less than `bound`. */
  raiseStageBound(bound: number): void {
    const error = this.#costError;
    const safe = Math.min(bound, this.#covered) - error;
    this.raiseBound({ safe, strict: safe });
  }

  /** A complete search of the stage has found nothing better than `bound`, up to the least gain. */
  closeStage(bound: number): void {
    this.#stageBound = Math.max(this.#stageBound, bound);
  }

  refute(conflict: Conflict): void {
    this.conflict = conflict;
    this.#wholeBound = Infinity;
  }

  get #costError(): number {
    const { costError, prepared } = this.stage;
    return prepared.precision.costError + costError + this.fidelity.costError;
  }

  get #covered(): number {
    const { coversCostsBelow: cost } = this.stage;
    return Number.isFinite(cost) ? cost - COVER_SHARE * Math.abs(cost) : cost;
  }

  /** The least cost from `bound` on that a point can have, if costs differ by whole units. */
  #roundedUp(bound: number): number {
    const { program, precision } = this.stage.prepared;
    const { unit } = precision;
    if (unit === 0) return -Infinity;
    const { offset } = program.objective;
    const rise = bound - offset;
    const error = this.#costError + 4 * Number.EPSILON * (Math.abs(rise) + Math.abs(bound));
    return Math.min(offset + unit * Math.ceil((rise - error) / unit), this.#covered);
  }
}
