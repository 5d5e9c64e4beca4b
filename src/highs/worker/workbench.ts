import type { Highs, Model, ModelData } from "highs";
import { assess } from "../../problem/assessment";
import { type Box, nearestPointIn, type Program, REAL } from "../../problem/program";
import { compare, NOTHING, type Rank } from "../../search/candidate";
import { withBestAmounts } from "../../search/continuous/best-amounts";
import { type OpenPart, openPartOf } from "../../search/continuous/convex-problem";
import { Random } from "../../support/random";
import { complete } from "../../support/steps";
import { type LinearProgram, linearProgramOf } from "../linear-program";
import type { Finding, Setup } from "../messages";

/** Counted work is in units of about a millisecond. These are for a model, and for each of its entries. */
const [MODEL_WORK, WORK_PER_ENTRY] = [2, 2e-3];
/** For an iteration of the simplex method, and for each row that it has. */
const [ITERATION_WORK, WORK_PER_ROW] = [0.02, 4e-5];
/** No linear program gets more iterations than this for each row and variable. */
const MOST_ITERATIONS = 20;

/** What the searches in the HiGHS thread share: the program, its best point, and the count of work. */
export class Workbench {
  readonly setup: Setup;
  readonly highs: Highs;
  readonly program: LinearProgram;
  readonly random: Random;
  readonly report: (finding: Finding) => void;
  /** The best feasible point, the last one that the run sent beside it, and the relaxation's optimum. */
  best: Float64Array | undefined;
  other: Float64Array | undefined;
  relaxed: Float64Array | undefined;
  rank: Rank = NOTHING;
  #counted: number = 0;

  constructor(setup: Setup, highs: Highs, box: Box, report: (finding: Finding) => void) {
    this.setup = setup;
    this.highs = highs;
    this.program = linearProgramOf(setup.program, box);
    this.random = new Random(setup.seed);
    this.report = report;
  }

  /** The work done so far, in milliseconds or their like. */
  get now(): number {
    return this.setup.isTimed ? performance.now() : this.#counted;
  }

  count(work: number): void {
    this.#counted += work;
  }

  /** What the simplex method's iterations count as. */
  workOf(iterations: number, rowCount: number): number {
    return iterations * (ITERATION_WORK + WORK_PER_ROW * rowCount);
  }

  /** The program within `box`, without its fixed variables. The caller disposes of the model. */
  modelWithin(box: Box, highs: Highs = this.highs): { model: Model; part: OpenPart } {
    const { program } = this;
    const part = complete(openPartOf(program.rows, box, program));
    const integrality = program.traits
      .map((traits) => Number(!(traits & REAL)))
      .filter((_, j) => box.lower[j] < box.upper[j]);
    const offset = box.lower.reduce(
      (sum, value, j) => (value < box.upper[j] ? sum : sum + program.objective.linear[j] * value),
      program.objective.offset,
    );
    const model = highs.createModel();
    model.options.set({ output_flag: false, random_seed: this.random.below(2 ** 31) });
    model.passModel({ ...dataOf(part), offset, ...(integrality.includes(1) && { integrality }) });
    this.count(MODEL_WORK + WORK_PER_ENTRY * (program.rows.column.length + program.lower.length));
    return { model, part };
  }

  /** Takes a point of the run's, and gives it the best amounts. */
  adopt(point: Float64Array): void {
    if (this.#keepIfBetter(point)) this.offerWithBestAmounts(point);
  }

  /** Takes a point that HiGHS has found. Its integers are only nearly whole, and its squares not exact. */
  offer(values: Float64Array): void {
    const { program } = this.setup;
    const point = nearestPointIn(program, values.subarray(0, program.lower.length));
    const isRough = this.#hasSquares || assess(program, point).violation > 0;
    if (this.#keepIfBetter(point)) this.report({ kind: "point", point });
    if (isRough) this.offerWithBestAmounts(point);
  }

  /** Takes the integers of a point. */
  offerWithBestAmounts(values: Float64Array): void {
    const point = this.#hasSquares ? this.#curvedAmounts(values) : this.#linearAmounts(values);
    if (point && this.#keepIfBetter(point)) this.report({ kind: "point", point });
  }

  get #hasSquares(): boolean {
    return this.program.lower.length > this.setup.program.lower.length;
  }

  #curvedAmounts(values: Float64Array): Float64Array | undefined {
    const meter = { work: 0 };
    const point = complete(withBestAmounts(this.setup.program, values, meter));
    this.count(meter.work / 1e6);
    return point === "unsuited" ? undefined : point;
  }

  #linearAmounts(values: Float64Array): Float64Array | undefined {
    const box = boxAround(this.program, values, (j) => (this.program.traits[j] & REAL) !== 0);
    if (box.lower.every((bound, j) => bound === box.upper[j])) return undefined;
    const { model, part } = this.modelWithin(box);
    try {
      const simplex_iteration_limit = MOST_ITERATIONS * (part.low.length + part.lower.length);
      model.options.set({ primal_feasibility_tolerance: 1e-9, simplex_iteration_limit });
      const isSolved = solve(model) === this.highs.constants.modelStatus.optimal;
      this.count(this.workOf(iterationsOf(model), part.low.length));
      return isSolved ? part.pointAt(model.getSolution().colValue) : undefined;
    } finally {
      model.dispose();
    }
  }

  #keepIfBetter(point: Float64Array): boolean {
    const rank = assess(this.setup.program, point);
    if (rank.violation > 0 || compare(rank, this.rank) >= 0) return false;
    [this.best, this.rank] = [this.program.extend(point), rank];
    return true;
  }
}

/** The program's box, with every variable that is not open fixed as `values` has it. */
export function boxAround(
  { lower, upper }: Program,
  values: Float64Array,
  isOpen: (j: number) => boolean,
): Box {
  return {
    lower: lower.map((bound, j) => (isOpen(j) ? bound : values[j])),
    upper: upper.map((bound, j) => (isOpen(j) ? bound : values[j])),
  };
}

/** The model's status after a run, or nothing if HiGHS could not cope with its numbers. */
export function solve(model: Model, callbacks?: Parameters<Model["run"]>[0]): number | undefined {
  try {
    return model.run(callbacks).modelStatus;
  } catch (error) {
    if (Object(error).name !== "HighsError") throw error;
    return undefined;
  }
}

export function iterationsOf(model: Model): number {
  return Math.max(0, Number(model.raw.getInfoValue("simplex_iteration_count").value ?? 0));
}

function dataOf({ lower, upper, linear, low, high, rows }: OpenPart): ModelData {
  const shape = { numCols: lower.length, numRows: low.length };
  return {
    ...shape,
    colCost: linear,
    colLower: lower,
    colUpper: upper,
    rowLower: low,
    rowUpper: high,
    matrix: {
      ...shape,
      format: "csr",
      starts: rows.start,
      indices: rows.column,
      values: rows.weight,
    },
  };
}
