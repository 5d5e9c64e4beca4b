import { bitsToSpinTermsInSlices, type Terms } from "../../problem/terms";
import { termwiseBound } from "../../problem/termwise-bound";
import { Resolution } from "../../search/bounds/resolution";
import { wholeTree } from "../../search/bounds/subtree";
import type { TreeOutcome, TreeTask } from "../../search/bounds/tree-search";
import type { Outcome } from "../../search/candidate";
import { isAgainstTheClock } from "../../search/methods/effort";
import type { Task } from "../../search/tasks";
import { asksForProof } from "../options";
import type { Companion } from "../population/companion";
import type { Prover } from "../population/prover";
import type { View } from "../run/view";
import { boundOf, hasBranched, isClosed, lend, newTree, type Tree, takeBack } from "./tree";

/** What it costs to find the resolution and the first bound: at least, and for each stored coefficient. */
const [LEAST_SET_UP_WORK, SET_UP_WORK_PER_ENTRY] = [2e5, 10];
/** A task is about this share of its tree's work so far, so that a young tree soon has work for all threads. */
const TASK_SHARE = 1 / 16;
const MOST_TASK_WORK = 2e8;
const TASKS_PER_TIME_LIMIT = 25;

/** What the prover needs to know of a matrix. */
export interface ProvableMatrix {
  /** Of what presolve left. */
  readonly view: View<Uint8Array>;
  readonly searched: Terms;
  readonly whole: Terms;
  /** The most by which the energies of `whole` differ from the user's own. */
  readonly costError: number;
  /** The bounding methods that apply, each with the least work that gives a bound. */
  readonly methods: ReadonlyMap<string, number>;
}

/** Bounds a matrix with a tree for each method that applies. The run's bound is the best of theirs. */
export class MatrixProver implements Companion<Uint8Array>, Prover<Uint8Array> {
  readonly prover: Prover<Uint8Array> = this;
  readonly #matrix: ProvableMatrix;
  /** Absent until there is work to spare for the set-up. */
  #trees: Tree[] | undefined;
  #resolution: Resolution | undefined;

  constructor(matrix: ProvableMatrix, saved: unknown) {
    this.#matrix = matrix;
    this.#trees = saved as Tree[] | undefined;
  }

  /** Unasked, a proof ends no run that keeps a list, which a longer search still improves. */
  isConclusive(): boolean {
    const { best, options } = this.#matrix.view.run;
    return (asksForProof(options) || (best.keep === 1 && this.hasMethods)) && this.#isFinished();
  }

  #isFinished(): boolean {
    const { best, leastCost } = this.#matrix.view.run;
    return leastCost >= best.best.energy || (this.#trees?.some(isClosed) ?? false);
  }

  get hasMethods(): boolean {
    return this.#matrix.methods.size > 0;
  }

  save(): unknown {
    return this.#trees;
  }

  async plan(allowance: number): Promise<Task<TreeTask> | undefined> {
    const { view, whole } = this.#matrix;
    const entries = whole.size + whole.couplings.values.length;
    const isSetUpDue = allowance >= LEAST_SET_UP_WORK + SET_UP_WORK_PER_ENTRY * entries;
    if (!view.run.best.first || !(this.#trees || isSetUpDue)) return undefined;
    const { leastGain } = await this.#setUp();
    const tree = this.#nextTree();
    if (!tree || this.#isFinished()) return undefined;
    const work = this.#workFor(tree);
    if (work > allowance) return undefined;
    const best = view.run.best.best.energy;
    const plan: TreeTask = {
      subtree: lend(tree, work),
      cutoff: Math.min(best - leastGain, tree.isStrict ? Infinity : this.#boundWithinGap(best)),
      leastGain,
      work,
      seed: tree.tasks,
    };
    return { method: tree.method, plan };
  }

  async settle({ method, plan }: Task, outcome: Outcome): Promise<void> {
    const { run } = this.#matrix.view;
    const resolution = await this.#setUp();
    const tree = this.#trees?.find((own) => own.method === method);
    if (!tree) return;
    takeBack(tree, plan as TreeTask, outcome as TreeOutcome, asksForProof(run.options));
    const bound = boundOf(tree);
    this.#matrix.view.claimBound(resolution.certain(bound, run.best.best.energy));
    // The gap limit has not ended the run, so it is no longer the one that this tree was closed for.
    if (isClosed(tree) && !tree.isStrict)
      Object.assign(tree, newTree(method, wholeTree(bound), true));
  }

  async #setUp(): Promise<Resolution> {
    if (this.#resolution) return this.#resolution;
    const { view, searched, whole, costError, methods } = this.#matrix;
    const { best, options, pacer } = view.run;
    const resolution = await pacer.run(Resolution.of(whole, costError));
    if (!this.#trees) {
      const bound = termwiseBound(await pacer.run(bitsToSpinTermsInSlices(searched)), "spins", 1);
      const isStrict = options.gapLimit === undefined;
      this.#trees = Array.from(methods.keys(), (name) => newTree(name, wholeTree(bound), isStrict));
      view.claimBound(resolution.certain(bound, best.best.energy));
    }
    this.#resolution = resolution;
    return resolution;
  }

  /** The trees share the work equally, but one that has to branch while its bound is behind is given up. */
  #nextTree(): Tree | undefined {
    const all = this.#trees as Tree[];
    const highest = Math.max(...all.map(boundOf));
    const leader = all.find((tree) => boundOf(tree) === highest);
    const trees = all.filter((tree) => tree === leader || !hasBranched(tree));
    this.#trees = trees;
    const turnOf = (tree: Tree): number => tree.work + this.#workFor(tree);
    const [next] = trees.toSorted((a, b) => turnOf(a) - turnOf(b));
    return next?.open.length > 0 ? next : undefined;
  }

  /** Where tasks start cold, each must be much longer than the last to get further. */
  #workFor({ method, work }: Tree): number {
    const { options } = this.#matrix.view.run;
    const timed = (1e6 * (options.timeLimitMs ?? 0)) / TASKS_PER_TIME_LIMIT;
    const most = Math.min(MOST_TASK_WORK, isAgainstTheClock(options) ? timed : Infinity);
    const grown = Math.min(most, asksForProof(options) ? TASK_SHARE * work : work);
    return Math.max(this.#matrix.methods.get(method) ?? Infinity, grown);
  }

  /** A little more than the least bound that meets the gap limit. */
  #boundWithinGap(best: number): number {
    const gap = 0.999 * Math.min(1, this.#matrix.view.run.options.gapLimit ?? 0);
    return (best < 0 ? best / (1 - gap) : best * (1 - gap)) + 4 * (this.#resolution?.error ?? 0);
  }
}
