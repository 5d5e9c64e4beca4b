import { isLinear, REAL } from "../../problem/program";
import { compare, NOTHING, type PointOutcome, type Rank } from "../../search/candidate";
import { ascentBound } from "../../search/continuous/dual-ascent";
import { type Conflict, refute } from "../../search/continuous/refutation";
import { relax } from "../../search/continuous/relaxation";
import { SideWork } from "../../search/continuous/side-work";
import type { Steps } from "../../support/steps";
import { asksForProof } from "../options";
import type { Host } from "../population/helper";
import type { ProgramRecord } from "./program-record";
import { growProofTree } from "./proof-tree";

/** The bound's work as a share of the tasks': by default, and for a proof before and after a stall. */
const [USUAL_SHARE, PROOF_SHARE, STALLED_SHARE] = [0.012, 0.25, 4];
/** The same for a refutation while nothing is feasible, and at its start or in a stall. */
const [REFUTING_SHARE, URGENT_REFUTING_SHARE] = [0.1, 0.5];
/** A shortage of supply against demand shows within this much work for each entry and variable. */
const QUICK_REFUTATION_WORK = 1000;
/** A run with no limit does not give up before a refutation has had this many times as much. */
const AWAITED_REFUTATIONS = 10;
/** The search has stalled after this many tasks without a gain. */
const STALLED_AFTER = 12;
/** What it takes to begin: this much, mostly for compiling, and this much more for each entry and variable. */
const [FIRST_WORK, FIRST_WORK_PER_ENTRY] = [5e7, 400];
/** The same for the quick bound. */
const [ASCENT_WORK, ASCENT_WORK_PER_ENTRY] = [2e6, 60];
/** A refutation waits for only this share of that, as it may end the run. */
const REFUTATION_ADVANCE = 0.25;

/** Shares the caller's thread between a program's search, its bounds and its refutation. */
export class Bounding {
  /** Whether the tasks' simplex method has solved the relaxation. */
  hasSimplexBound: boolean = false;
  readonly #record: ProgramRecord;
  readonly #refutation: SideWork<Conflict | undefined>;
  readonly #ascent: SideWork<number>;
  readonly #relaxation: SideWork<void>;
  readonly #tree: SideWork<void>;
  readonly #isContinuous: boolean;
  readonly #quickRefutationWork: number;
  #best: Rank = NOTHING;
  #idleTasks: number = 0;
  /** It works only between tasks, and `without` may have left none. */
  #hasTasks: boolean = false;

  constructor(record: ProgramRecord, host: Host<Float64Array>) {
    const { whole, stage } = record;
    const entries = whole.rows.column.length + whole.lower.length + whole.objective.couplings.pairs;
    const firstWork = FIRST_WORK + FIRST_WORK_PER_ENTRY * entries;
    this.#record = record;
    this.#isContinuous = stage.program.traits.every((traits) => traits & REAL);
    this.#quickRefutationWork = REFUTATION_ADVANCE * firstWork + QUICK_REFUTATION_WORK * entries;
    this.#refutation = new SideWork(
      (meter) => refute(whole, meter),
      REFUTATION_ADVANCE * firstWork,
    );
    this.#ascent = new SideWork(
      () => ascentBound(stage.program),
      ASCENT_WORK + ASCENT_WORK_PER_ENTRY * entries,
    );
    this.#relaxation = new SideWork(
      (meter) =>
        relax(whole, record.fidelity.costRounding, meter, (bound) => record.raiseBound(bound)),
      this.#isContinuous ? 0 : firstWork,
    );
    this.#tree = new SideWork((meter) => growProofTree(record, host, meter));
  }

  /** Whether it is at a proof or a refutation that the run should wait for. */
  get isUnderWay(): boolean {
    const { mayProve, run } = this.#record;
    if (!mayProve || !this.#hasTasks) return false;
    const mayRefuteSoon = this.#refutation.work < AWAITED_REFUTATIONS * this.#quickRefutationWork;
    if (this.#needsRefutation() && mayRefuteSoon) return true;
    return asksForProof(run.options) && (this.#needsRelaxation() || !this.#tree.isDone);
  }

  *afterTask({ relaxedBound, work }: PointOutcome): Steps<void> {
    const record = this.#record;
    const { best } = record.run.best;
    this.#idleTasks = compare(best, this.#best) < 0 ? 0 : this.#idleTasks + 1;
    this.#best = best;
    this.#hasTasks = true;
    const hasStalled = this.#idleTasks >= STALLED_AFTER;
    if (relaxedBound !== undefined) {
      this.hasSimplexBound = true;
      record.raiseStageBound(relaxedBound);
    }
    if (!record.mayProve || record.isProven) return;
    if (this.#needsRefutation()) {
      const isUrgent = hasStalled || this.#refutation.work < this.#quickRefutationWork;
      yield* this.#refutation.advance(work * (isUrgent ? URGENT_REFUTING_SHARE : REFUTING_SHARE));
      if (this.#refutation.result) return record.refute(this.#refutation.result);
    }
    const isProving = asksForProof(record.run.options);
    const share = !isProving ? USUAL_SHARE : hasStalled ? STALLED_SHARE : PROOF_SHARE;
    if (!this.#ascent.isDone && !this.hasSimplexBound && !this.#isContinuous) {
      yield* this.#ascent.advance(work * share);
      if (this.#ascent.result !== undefined) record.raiseStageBound(this.#ascent.result);
      return;
    }
    // With no integers, the relaxation is the program, and proves its optimum.
    if (this.#needsRelaxation())
      yield* this.#relaxation.advance(work * (this.#isContinuous ? STALLED_SHARE : share));
    else if (isProving) yield* this.#tree.advance(work * share);
  }

  #needsRefutation(): boolean {
    return !this.#record.hasFeasible && !this.hasSimplexBound && !this.#refutation.isDone;
  }

  /** The simplex method's bound is as good, unless it holds only within the stage's limits. */
  #needsRelaxation(): boolean {
    const { run, stage } = this.#record;
    const isCovered = isLinear(stage.program) && run.best.best.energy <= stage.coversCostsBelow;
    return !this.#relaxation.isDone && !(this.hasSimplexBound && isCovered);
  }
}
