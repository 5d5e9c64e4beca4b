import { BranchAndBound, type TreeMode } from "../../../kernel/branch-and-bound";
import { TreeStatus } from "../../../kernel/constants";
import { gapAt } from "../../../problem/precision";
import { type Box, hasTrait, REAL } from "../../../problem/program";
import type { Steps } from "../../../support/steps";
import { type Candidate, compare } from "../../candidate";
import { type Points, type PreparedProgram, SLICE_WORK } from "../../constrained/prepared-program";
import { newPoints, type ProgramWorkspace } from "../workspace";

/** A complete search of a box, by branching or by learning clauses. */
export interface Tree extends Box {
  readonly guide: Float64Array;
  readonly found: Float64Array;
  readonly work: number;
  readonly nodes: number;
  /** Whether running out of points is a proof. */
  readonly isSound: boolean;
  /** Whether the reals of the points that it finds are the best for their integers. */
  readonly solvesForReals: boolean;
  reset(seed: number): void;
  begin(cutoff: number, gap: number, mode: TreeMode): void;
  lowerCutoff(cutoff: number, gap: number): void;
  advance(work: number): TreeStatus;
}

/** What judging a point costs. */
const WORK_PER_ENTRY = 2;

/** The best point of a task that searches trees. */
export class Incumbent {
  best: Candidate<Float64Array>;
  /** What judging points and solving for their reals has cost. */
  work: number = 0;
  /** Whether the task has been told to end. */
  isCutOff: boolean = false;
  readonly #prepared: PreparedProgram;
  readonly #points: Points;
  /** For the linear program that is left once all integers are fixed, if there are reals. */
  readonly #realTree: BranchAndBound | undefined;
  readonly #task: { readonly seed: number; readonly work: number };

  constructor(
    workspace: ProgramWorkspace,
    task: { readonly start?: Float64Array; readonly seed: number; readonly work: number },
  ) {
    this.#prepared = workspace.prepared;
    this.#points = workspace.part(newPoints);
    this.#realTree = workspace.part(newRealTree);
    this.#task = task;
    this.best = this.#points.candidateAt(this.#points.valuesOf(task.start));
  }

  /** The most that a better point costs. */
  get cutoff(): number {
    const { violation, energy } = this.best;
    return violation ? Infinity : energy - this.#prepared.precision.leastGain;
  }

  /** Searches the tree's box for better points. Returns whether it met all of them within `work`. */
  *search(tree: Tree, mode: TreeMode, work: number): Steps<boolean> {
    const { program, precision } = this.#prepared;
    const limit = tree.work + this.work + work;
    tree.begin(this.cutoff, gapAt(program, precision, this.cutoff), mode);
    let status: TreeStatus;
    do {
      status = tree.advance(Math.min(SLICE_WORK, work));
      if (status === TreeStatus.found) {
        const before = this.best;
        yield* this.#take(tree);
        if (this.best !== before)
          tree.lowerCutoff(this.cutoff, gapAt(program, precision, this.best.energy));
      }
      if (yield) this.isCutOff = true;
    } while (status !== TreeStatus.exhausted && tree.work + this.work < limit && !this.isCutOff);
    return status === TreeStatus.exhausted;
  }

  /** Offers the point that has the integers of `values` and the cheapest reals, and says whether it found that. */
  *offerWithBestReals(values: Float64Array): Steps<boolean> {
    const tree = this.#realTree;
    if (!tree) return false;
    const { lower, upper, traits } = this.#prepared.program;
    for (let j = 0; j < values.length; j++) {
      tree.lower[j] = traits[j] & REAL ? lower[j] : values[j];
      tree.upper[j] = traits[j] & REAL ? upper[j] : values[j];
    }
    tree.reset(this.#task.seed);
    tree.begin(Infinity, 0);
    let isFound = false;
    for (
      let status: TreeStatus = TreeStatus.paused;
      !isFound && status !== TreeStatus.exhausted;
    ) {
      status = tree.advance(SLICE_WORK);
      isFound = status === TreeStatus.found && this.offer(tree.found);
      if (status === TreeStatus.paused && (tree.work >= this.#task.work || (yield))) break;
    }
    this.work += tree.work;
    return isFound;
  }

  /** Keeps a feasible point if it is better. Returns whether it is feasible. */
  offer(values: Float64Array): boolean {
    const candidate = this.#points.candidateAt(values);
    this.work += WORK_PER_ENTRY * this.#prepared.program.rows.column.length;
    if (!candidate.violation && compare(candidate, this.best) < 0) this.best = candidate;
    return !candidate.violation;
  }

  /** Reals that a tree has not solved for may lean on the tolerance, so they are only the second choice. */
  *#take({ found, solvesForReals }: Tree): Steps<void> {
    if (solvesForReals && this.offer(found)) return;
    if (!(yield* this.offerWithBestReals(found)) && !solvesForReals) this.offer(found);
  }
}

export function newTree({ arena, prepared }: ProgramWorkspace): BranchAndBound {
  return new BranchAndBound(arena, prepared.image, prepared.program.lower.length);
}

function newRealTree(workspace: ProgramWorkspace): BranchAndBound | undefined {
  return hasTrait(workspace.prepared.program, REAL) ? newTree(workspace) : undefined;
}
