import type { Arena } from "../../../kernel/arena";
import { BranchAndBound } from "../../../kernel/branch-and-bound";
import { TreeStatus } from "../../../kernel/constants";
import { type ColumnIndex, columnIndexOf } from "../../../kernel/program-image";
import { gapAt } from "../../../problem/precision";
import { hasTrait, REAL } from "../../../problem/program";
import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import { boundProvenBy, type Candidate, compare, type PointOutcome } from "../../candidate";
import { type Points, type PreparedProgram, SLICE_WORK } from "../../constrained/prepared-program";
import { LinearRelaxation, narrowByPrices } from "./linear-relaxation";
import { type Neighbourhood, restrict } from "./neighbourhoods";

/** Branch and bound on a series of neighbourhoods of a good point. The program must be linear. */
export interface BranchingTask {
  readonly start?: Float64Array;
  readonly partner?: Float64Array;
  readonly work: number;
  /** The most work for one neighbourhood. Neighbourhoods grow until they take about as much. */
  readonly workPerTree: number;
  /** The linear relaxation of the whole program is used if it takes no more work than this. */
  readonly relaxationWork: number;
  readonly seed: number;
}

interface Completion {
  readonly candidate?: Candidate<Float64Array>;
  readonly work: number;
}

const FIRST_SIZE = 30;
/** What choosing a neighbourhood costs. */
const WORK_PER_VARIABLE = 40;
/** What judging a point costs. */
const WORK_PER_ENTRY = 2;

/** One thread's branch and bound. */
export class Branching {
  readonly #prepared: PreparedProgram;
  readonly #points: Points;
  readonly #columns: ColumnIndex;
  readonly #tree: BranchAndBound;
  readonly #relaxation: LinearRelaxation;
  /** For the linear program that is left once all integers are fixed, if there are reals. */
  readonly #realTree: BranchAndBound | undefined;

  constructor(arena: Arena, prepared: PreparedProgram, points: Points) {
    const { program, image } = prepared;
    this.#prepared = prepared;
    this.#points = points;
    this.#columns = columnIndexOf(arena, image, program);
    this.#tree = new BranchAndBound(arena, image, program.lower.length);
    if (hasTrait(program, REAL))
      this.#realTree = new BranchAndBound(arena, image, program.lower.length);
    this.#relaxation = new LinearRelaxation(
      new BranchAndBound(arena, image, program.lower.length),
      program,
    );
  }

  *run(neighbourhood: Neighbourhood, task: BranchingTask): Steps<PointOutcome> {
    const { program, precision } = this.#prepared;
    const [tree, points] = [this.#tree, this.#points];
    const random = new Random(task.seed);
    const centre = points.valuesOf(task.start);
    const partner = task.partner && points.valuesOf(task.partner);
    let best = points.candidateAt(centre);
    const { prices, isSettled } = yield* this.#relaxation.within(task.relaxationWork);
    let ownWork = isSettled ? 0 : task.relaxationWork / 2;
    const needsPrices = neighbourhood === "whole" || neighbourhood === "core";
    let [size, growth, isProven] = [FIRST_SIZE, 2, false];
    let isCutOff = needsPrices && !isSettled;
    tree.reset(task.seed);
    const take = ({ candidate, work }: Completion): void => {
      ownWork += work;
      if (!candidate || compare(candidate, best) >= 0) return;
      best = candidate;
      centre.set(points.valuesOf(candidate.solution));
      tree.lowerCutoff(best.energy - precision.leastGain, gapAt(program, precision, best.energy));
    };
    take(yield* this.#withBestReals(centre, task));
    const end = ownWork + task.work;
    while (!isCutOff && !isProven && tree.work + ownWork < end) {
      const isFeasible = !best.violation;
      const cutoff = isFeasible ? best.energy - precision.leastGain : Infinity;
      tree.lower.set(program.lower);
      tree.upper.set(program.upper);
      tree.guide.set(centre);
      if (prices) narrowByPrices(tree, prices, cutoff, program.traits);
      const setting = {
        program,
        columns: this.#columns,
        random,
        centre,
        isFeasible,
        partner,
        prices,
      };
      const fixed = restrict(neighbourhood, tree, Math.ceil(size), setting);
      ownWork += WORK_PER_VARIABLE * centre.length;
      const began = tree.work;
      const limit = Math.min(began + task.workPerTree, end - ownWork);
      tree.begin(
        cutoff,
        gapAt(program, precision, cutoff),
        isFeasible && random.below(2) === 0 ? "guided" : "plain",
      );
      let status: TreeStatus;
      do {
        status = tree.advance(SLICE_WORK);
        if (status === TreeStatus.found) {
          const found = this.#judged(tree.found);
          take(found);
          if (!found.candidate) take(yield* this.#withBestReals(tree.found, task));
        }
        isCutOff = yield;
      } while (status !== TreeStatus.exhausted && tree.work < limit && !isCutOff);
      const isExhausted = status === TreeStatus.exhausted;
      isProven = isExhausted && fixed === 0 && tree.isSound;
      if (!isExhausted) growth = 1.15;
      if (!isExhausted) size = Math.max(4, size / 1.4);
      else if (tree.work - began < task.workPerTree / 3)
        size = Math.min(4 * centre.length, size * (1 + (growth - 1) * random.fraction()));
    }
    const bound = isProven ? boundProvenBy(best) : undefined;
    const relaxedBound = Number.isFinite(prices?.bound) ? prices?.bound : undefined;
    return { ...best, bound, relaxedBound, moves: tree.nodes, work: tree.work + ownWork };
  }

  /** The feasible point that has the integers of `values` and the cheapest reals, if it can be found. */
  *#withBestReals(values: Float64Array, { seed, work }: BranchingTask): Steps<Completion> {
    const tree = this.#realTree;
    if (!tree) return { work: 0 };
    const { lower, upper, traits } = this.#prepared.program;
    values.forEach((value, j) => {
      [tree.lower[j], tree.upper[j]] = traits[j] & REAL ? [lower[j], upper[j]] : [value, value];
    });
    tree.reset(seed);
    tree.begin(Infinity, 0, "plain");
    let candidate: Candidate<Float64Array> | undefined;
    for (
      let status: TreeStatus = TreeStatus.paused;
      !candidate && status !== TreeStatus.exhausted;
    ) {
      status = tree.advance(SLICE_WORK);
      if (status === TreeStatus.found) candidate = this.#judged(tree.found).candidate;
      if (status === TreeStatus.paused && (tree.work >= work || (yield))) break;
    }
    return { candidate, work: tree.work };
  }

  /** A point that a tree has found, if it is feasible. */
  #judged(values: Float64Array): Completion {
    const candidate = this.#points.candidateAt(values);
    return {
      candidate: candidate.violation ? undefined : candidate,
      work: WORK_PER_ENTRY * this.#prepared.program.rows.column.length,
    };
  }
}
