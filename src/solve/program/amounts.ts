import { isLinear, REAL } from "../../problem/program";
import { compare, type PointOutcome } from "../../search/candidate";
import { withBestAmounts } from "../../search/continuous/best-amounts";
import { SideWork } from "../../search/continuous/side-work";
import { isAgainstTheClock } from "../../search/methods/effort";
import type { Steps } from "../../support/steps";
import type { Host } from "../population/helper";
import type { ProgramRecord } from "./program-record";

const SOURCE = "exact-amounts";
/** Its work as a share of the tasks': at first, at least and at most. It doubles with each gain. */
const SHARES = { linear: [0.25, 0.01, 1], nonlinear: [1, 0.1, 2] };
/** A solve goes this far at once. A longer one is spread over the tasks that follow. */
const FIRST_WORK = 3e7;
const LAST_CALL_SHARE = 0.85;
const REMEMBERED_POINTS = 64;

/** What a checkpoint keeps. */
export interface AmountsState {
  /** The work that it may do before it has to wait for the tasks. */
  credit: number;
  share: number;
  /** Hashes of the integers that it was last given. */
  readonly solved: number[];
}

/** Gives the tasks' points the best reals for their integers. */
export class Amounts {
  readonly state: AmountsState;
  readonly #record: ProgramRecord;
  readonly #host: Host<Float64Array>;
  readonly #shares: readonly number[];
  readonly #hasIntegers: boolean;
  #solve: SideWork<Float64Array | "unsuited" | undefined> | undefined;
  #isUnsuited: boolean = false;
  #hasHadLastCall: boolean = false;

  constructor(record: ProgramRecord, host: Host<Float64Array>, saved?: AmountsState) {
    const { program } = record.stage;
    this.#record = record;
    this.#host = host;
    this.#shares = SHARES[isLinear(program) ? "linear" : "nonlinear"];
    this.#hasIntegers = program.traits.some((traits) => !(traits & REAL));
    const credit = this.#hasIntegers && isLinear(program) ? -FIRST_WORK / 10 : 0;
    this.state = saved ?? { credit, share: this.#shares[0], solved: [] };
    record.run.lateEntries.addRunnersUp(() => this.#close());
  }

  *afterTask({ solution, work }: PointOutcome): Steps<void> {
    const { state } = this;
    const record = this.#record;
    const earned = state.share * work;
    state.credit = Math.min(state.credit + earned, FIRST_WORK);
    const isLastCall = this.#isLastCall();
    if (this.#isUnsuited || (!this.#solve && state.credit < 0 && !isLastCall)) return;
    if (isLastCall) this.#solve = this.#begin(record.bestPoint()) ?? this.#solve;
    const isUrgent = isLastCall || !this.#hasIntegers;
    const allowed = isUrgent ? Infinity : this.#solve ? earned : FIRST_WORK;
    this.#solve ??= this.#begin(record.bestPoint()) ?? this.#begin(record.stage.lift(solution));
    const solve = this.#solve;
    if (!solve) return;
    const before = solve.work;
    yield* solve.advance(allowed);
    state.credit -= solve.work - before;
    if (!solve.isDone) return;
    this.#solve = undefined;
    this.#isUnsuited = solve.result === "unsuited";
    const { best } = record.run.best;
    if (solve.result instanceof Float64Array) record.offer(solve.result, SOURCE, this.#host);
    const [, least, most] = this.#shares;
    const hasGained = compare(record.run.best.best, best) < 0;
    state.share = Math.min(Math.max(state.share * (hasGained ? 2 : 0.5), least), most);
  }

  /** Against the clock, a long solve after the end would be cut off. So one comes shortly before it. */
  #isLastCall(): boolean {
    const { hasFeasible, run } = this.#record;
    if (this.#hasHadLastCall || !hasFeasible || !isAgainstTheClock(run.options)) return false;
    this.#hasHadLastCall = run.elapsedMs > LAST_CALL_SHARE * (run.options.timeLimitMs as number);
    return this.#hasHadLastCall;
  }

  /** The run's answer gets its best amounts too, as far as the time limit allows. */
  *#close(): Steps<void> {
    const record = this.#record;
    if (this.#isUnsuited || record.run.ending.isOptimal) return;
    const solve = this.#begin(record.bestPoint()) ?? this.#solve;
    if (solve) yield* solve.advance(Infinity);
    if (solve?.result instanceof Float64Array) record.enter(solve.result, SOURCE);
  }

  /** Nothing if those integers have had their turn. */
  #begin(point: Float64Array): SideWork<Float64Array | "unsuited" | undefined> | undefined {
    const { whole } = this.#record;
    const { solved } = this.state;
    let hash = 1;
    for (let j = 0; j < point.length; j++) {
      if (whole.traits[j] & REAL) continue;
      hash = Math.imul(hash ^ point[j], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    if (solved.includes(hash)) return undefined;
    if (solved.push(hash) > REMEMBERED_POINTS) solved.shift();
    return new SideWork((meter) => withBestAmounts(whole, point, meter));
  }
}
