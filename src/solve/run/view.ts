import type { State } from "../../problem/solution-space";
import { type Candidate, compare, type Outcome } from "../../search/candidate";
import type { Run } from "./run";
import { rowOf } from "./stats";

/** The way from the solutions of one problem to those of the `Outer` one that it stands for, and back. */
export interface Recasting<S extends State, Outer extends State = State> {
  lift(solution: S): Outer;
  project(solution: Outer): S;
}

/** How well a problem stands for the user's. */
interface Accuracy {
  /** Whether a search of it can prove anything. It cannot if it may lack the user's best solution. */
  readonly mayProve: boolean;
  /** Whether it has each of the user's solutions, and each only once, so that it can prove a list. */
  readonly mayProveList: boolean;
  /** The most by which the energy that a task gives can be off. */
  readonly energyError: number;
}

/**
 * A run's record, as seen from the problem that is being searched. Presolve and other rewritings each
 * make a new view, which lifts what it is given to the user's own variables.
 */
export class View<S extends State> {
  readonly run: Run;
  /** To and from the user's variables. */
  readonly recasting: Recasting<S>;
  readonly #accuracy: Accuracy;

  /** The view of the user's own problem. */
  static of<S extends State>(run: Run<S>): View<S> {
    const same = (solution: S): S => solution;
    return new View(
      run,
      { lift: same, project: same },
      { mayProve: true, mayProveList: true, energyError: 0 },
    );
  }

  private constructor(run: Run, recasting: Recasting<S>, accuracy: Accuracy) {
    this.run = run;
    this.recasting = recasting;
    this.#accuracy = accuracy;
  }

  /** The view of another problem, whose solutions stand for this one's. */
  recast<Inner extends State>({ lift, project }: Recasting<Inner, S>): View<Inner> {
    const outer = this.recasting;
    const recasting: Recasting<Inner> = {
      lift: (solution) => outer.lift(lift(solution)),
      project: (solution) => project(outer.project(solution)),
    };
    return new View(this.run, recasting, this.#accuracy);
  }

  get mayProve(): boolean {
    return this.#accuracy.mayProve;
  }

  get energyError(): number {
    return this.#accuracy.energyError;
  }

  withoutProofs(): View<S> {
    return new View(this.run, this.recasting, { ...this.#accuracy, mayProve: false });
  }

  withoutProofsOfLists(): View<S> {
    return new View(this.run, this.recasting, { ...this.#accuracy, mayProveList: false });
  }

  withEnergyError(energyError: number): View<S> {
    return new View(this.run, this.recasting, { ...this.#accuracy, energyError });
  }

  /** The caller's and the checkpoint's solutions. */
  *initialSolutions(): Generator<S> {
    for (const solution of this.run.initialSolutions) yield this.recasting.project(solution);
  }

  /** The run's best solution, if it has one. */
  bestSolution(): S | undefined {
    const best = this.run.best.first;
    return best && this.recasting.project(best.solution);
  }

  /** Puts a solution on record whose energy is not known, and applies no stop rule. Returns its entry, if it got one. */
  enter(solution: S, source: string): Candidate<State> | undefined {
    return this.run.best.offer(this.recasting.lift(solution), source);
  }

  /** Puts a candidate on record. The order of offers must not depend on timing. */
  offer(candidate: Candidate<S>, source: string): void {
    if (this.run.hasEnded) return;
    this.#enterIfGood(candidate, source);
    this.run.stopIfGoodEnough();
  }

  /** Counts a task for `method`, and offers its outcome. */
  record(outcome: Outcome<S>, method: string): void {
    if (this.run.hasEnded) return;
    this.#count(outcome, method);
    this.offer(outcome, method);
  }

  /** Holds on to a candidate whose turn has not come, in case the run is cut off. */
  remember(candidate: Candidate<S>, source: string): void {
    this.run.lateEntries.keepBest(candidate, () => this.#enterIfGood(candidate, source));
  }

  /** The same for a task's outcome. The task is then counted if its outcome is a new best. */
  rememberOutcome(outcome: Outcome<S>, method: string): void {
    const { best, lateEntries } = this.run;
    lateEntries.keepBest(outcome, () => {
      const before = best.best;
      this.#enterIfGood(outcome, method);
      if (compare(best.best, before) < 0) this.#count(outcome, method);
    });
  }

  /** Ends a run whose search has ruled out every better solution of this problem. */
  claimOptimal(): void {
    const { best, ending } = this.run;
    ending.stop(this.#accuracy.mayProve && !best.best.violation ? "optimal" : "patience");
  }

  /**
   * Says that no feasible solution of this problem costs less, by the user's own numbers: the caller
   * allows for rounding.
   */
  claimBound(cost: number): void {
    const { run } = this;
    if (run.hasEnded || !this.#accuracy.mayProve || !(cost > run.leastCost)) return;
    run.leastCost = cost;
    run.stopIfGoodEnough();
  }

  /** Says that every solution of this problem which belongs among the best has been entered. */
  claimList(): void {
    const { best } = this.run;
    const { mayProve, mayProveList } = this.#accuracy;
    best.isComplete = mayProve && mayProveList && best.minDistance === 1;
  }

  /** Says that this problem has no feasible solution. The run goes on. */
  claimInfeasible(): void {
    if (this.#accuracy.mayProve) this.run.ending.noteInfeasible();
  }

  #count({ moves }: Outcome<S>, method: string): void {
    const { stats } = this.run;
    stats.moves += moves;
    rowOf(stats, method).tasks++;
  }

  #enterIfGood({ solution, energy, violation }: Candidate<S>, source: string): void {
    const { best } = this.run;
    if (violation ? best.best.violation : energy < best.cutoff + this.#accuracy.energyError)
      this.enter(solution, source);
  }
}
