import type { Model } from "highs";
import { type Box, REAL } from "../../problem/program";
import { activityOf, type SparseRows } from "../../problem/sparse-rows";
import type { OpenPart } from "../../search/continuous/convex-problem";
import type { Minorant } from "../../search/continuous/dual-bound";
import { beforeRounding } from "../../search/continuous/minorants";
import { conflictFrom } from "../../search/continuous/refutation";
import { bestDualBound, solvingBox, tiltedCosts } from "../../search/continuous/relaxation";
import { complete } from "../../support/steps";
import { builderWith } from "../linear-program";
import { Rounding } from "./rounding";
import { type Cut, safeCut } from "./safe-cut";
import { iterationsOf, solve, type Workbench } from "./workbench";

const ITERATIONS_PER_STEP = 2000;
/** It gives up after this many iterations for each row and variable, without an optimum. */
const MOST_ITERATIONS = 50;
/** A round of cuts reads this many entries of the basis's inverse at most. */
const MOST_INVERSE_ENTRIES = 2e7;
/** A cut may have this many entries, and this share of the variables more. */
const [LONGEST_CUT, LONGEST_CUT_SHARE] = [100, 0.02];
/** A cut must leave the point this far outside. */
const LEAST_DEPTH = 1e-4;
/** It ends after this many rounds in a row that each gain less than this share of all that cuts have. */
const [MOST_IDLE_ROUNDS, LEAST_GAIN_SHARE] = [3, 1e-3];
const MOST_ROUNDS = 100;
/** What a cut counts as for each row and entry that goes into it. */
const CUT_WORK = 2e-4;

/**
 * The linear relaxation with Gomory's cuts. HiGHS only suggests multipliers. The cuts, the bound and a
 * proof of infeasibility are worked out from the program's own numbers, so they hold even if HiGHS errs.
 */
export class CheckedRelaxation {
  isDone: boolean = false;
  readonly #bench: Workbench;
  readonly #box: Box;
  readonly #minorant: Minorant;
  readonly #model: Model;
  readonly #part: OpenPart;
  readonly #rounding: Rounding;
  /** The model's rows are those of `part`, and then these. */
  #cuts: Cut[] = [];
  /** The program's rows, and then the cuts. */
  #rows: SparseRows;
  #iterations: number = 0;
  #firstBound: number | undefined;
  #bound: number = -Infinity;
  /** Each optimum is reached twice: to be rounded, and then from its basis to be cut off. */
  #isCutDue: boolean = false;
  #rounds: number = 0;
  #idleRounds: number = 0;

  /** `box` holds every feasible point. */
  constructor(bench: Workbench, box: Box) {
    const { program, setup } = bench;
    const { offset: constant, linear } = program.objective;
    this.#bench = bench;
    this.#box = box;
    this.#rows = program.rows;
    const minorant = { constant, linear, squares: program.squares };
    this.#minorant = beforeRounding(minorant, setup.costRounding);
    ({ model: this.#model, part: this.#part } = bench.modelWithin(solvingBox(program, box)));
    this.#rounding = new Rounding(bench, this.#model, this.#part);
    const costs = this.#part.valuesAt(tiltedCosts(minorant, box));
    this.isDone = costs.length === 0;
    if (this.isDone) return;
    this.#model.clearIntegrality();
    this.#model.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, costs);
    this.#model.options.set({
      presolve: "off",
      simplex_iteration_limit: ITERATIONS_PER_STEP,
      dual_feasibility_tolerance: 1e-9,
    });
  }

  step(): void {
    const [bench, model, part] = [this.#bench, this.#model, this.#part];
    const { modelStatus } = bench.highs.constants;
    const status = solve(model);
    this.#iterations += ITERATIONS_PER_STEP;
    bench.count(bench.workOf(100 + iterationsOf(model), this.#rows.count));
    if (status === modelStatus.iterationLimit) {
      this.isDone = this.#iterations > MOST_ITERATIONS * (part.low.length + part.lower.length);
      return;
    }
    this.#iterations = 0;
    if (status === modelStatus.infeasible) this.#refute();
    this.isDone =
      status !== modelStatus.optimal || !(this.#isCutDue ? this.#cut() : this.#useOptimum());
    this.#isCutDue = !this.#isCutDue;
  }

  /** Reports the optimum's bound, and rounds it. Returns whether to go on. */
  #useOptimum(): boolean {
    const bench = this.#bench;
    const { colValue, rowDual } = this.#model.getSolution();
    const point = this.#part.pointAt(colValue);
    const multipliers = this.#multipliersAt(rowDual);
    const bound = complete(
      bestDualBound({ rows: this.#rows }, this.#box, this.#minorant, multipliers),
    );
    bench.relaxed = point;
    if (bound.safe > this.#bound) bench.report({ kind: "bound", bound });
    this.#firstBound ??= bound.safe;
    const hasGained = bound.safe - this.#bound > LEAST_GAIN_SHARE * (bound.safe - this.#firstBound);
    this.#idleRounds = hasGained ? 0 : this.#idleRounds + 1;
    this.#bound = Math.max(this.#bound, bound.safe);
    if (this.#idleRounds >= MOST_IDLE_ROUNDS || ++this.#rounds > MOST_ROUNDS) return false;
    this.#rounding.round(colValue);
    return true;
  }

  /** Cuts the optimum off. Returns whether it could. */
  #cut(): boolean {
    const cuts = this.#cutsAt(this.#part.pointAt(this.#model.getSolution().colValue));
    if (cuts.length > 0) this.#replaceIdleCuts(cuts);
    return cuts.length > 0;
  }

  #refute(): void {
    const { program, setup, report } = this.#bench;
    const ray = this.#model.raw.getDualRay().value?.values;
    const withCuts = { ...program, rows: this.#rows };
    const rows = ray && complete(conflictFrom(withCuts, this.#box, this.#multipliersAt(ray)));
    if (!rows) return;
    // Any row may have gone into a cut.
    const { count } = setup.program.rows;
    const isPlain = rows.every((row) => row < count);
    report({
      kind: "conflict",
      conflict: isPlain ? rows : new Int32Array(count).map((_, row) => row),
    });
  }

  /** A cut from the tableau's row of each integer that is fractional, the most fractional first. */
  #cutsAt(point: Float64Array): Cut[] {
    const [bench, model, rows] = [this.#bench, this.#model, this.#rows];
    const { traits } = bench.program;
    const origins = this.#part.valuesAt(point.map((_, j) => j));
    const fractionAt = (column: number): number => {
      const j = origins[column];
      return column < 0 || traits[j] & REAL ? 0 : Math.abs(point[j] - Math.round(point[j]));
    };
    const basic = model.raw.getBasicVariables().value ?? [];
    const fractions = Array.from(basic, fractionAt);
    const places = [...fractions.keys()].filter((place) => fractions[place] > 0.01);
    places.sort((a, b) => fractions[b] - fractions[a]);
    const activities = rows.low.map((_, row) => activityOf(rows, row, point));
    const setting = {
      lower: this.#box.lower,
      upper: this.#box.upper,
      rows,
      traits,
      point,
      activities,
    };
    const longest = LONGEST_CUT + LONGEST_CUT_SHARE * point.length;
    return places.slice(0, Math.ceil(MOST_INVERSE_ENTRIES / rows.count)).flatMap((place) => {
      const multipliers = this.#multipliersAt(model.getBasisInverseRow(place).values);
      const used: [number, number][] = [];
      for (let row = 0; row < rows.count; row++)
        if (Math.abs(multipliers[row]) > 1e-11) used.push([row, multipliers[row]]);
      bench.count(CUT_WORK * (rows.count / 10 + 20 * used.length));
      const cut = used.length <= longest ? safeCut(setting, used) : undefined;
      return cut && cut.columns.length <= longest && depthOf(cut, point) > LEAST_DEPTH ? [cut] : [];
    });
  }

  /** Drops the cuts that do not bind, and adds new ones. */
  #replaceIdleCuts(added: readonly Cut[]): void {
    const [bench, model, part] = [this.#bench, this.#model, this.#part];
    const { basic } = bench.highs.constants.basisStatus;
    const first = part.low.length;
    const { rowStatus } = model.getBasis();
    const mask = rowStatus.map((status, row) => Number(row >= first && status === basic));
    model.deleteRows({ kind: "mask", mask: mask.slice() });
    this.#cuts = [...this.#cuts.filter((_, k) => !mask[first + k]), ...added];
    const fixed = part.pointAt(part.lower);
    const placeOf = new Map(
      Array.from(part.valuesAt(fixed.map((_, j) => j)), (j, place) => [j, place]),
    );
    const [starts, indices, values]: number[][] = [[0], [], []];
    const upper = Float64Array.from(added, ({ columns, weights, high }) => {
      let rest = high;
      for (const [k, j] of columns.entries()) {
        const place = placeOf.get(j);
        if (place === undefined) rest -= weights[k] * fixed[j];
        else values[indices.push(place) - 1] = weights[k];
      }
      starts.push(indices.length);
      return rest;
    });
    model.addRows({
      lower: upper.map(() => -Infinity),
      upper,
      matrix: {
        format: "csr",
        numRows: added.length,
        numCols: part.lower.length,
        starts: Int32Array.from(starts),
        indices: Int32Array.from(indices),
        values: Float64Array.from(values),
      },
    });
    this.#rows = withCuts(bench.program.rows, this.#cuts);
  }

  /** For each of `rows`, from a number for each of the model's rows. */
  #multipliersAt(values: Float64Array): Float64Array {
    const first = this.#part.low.length;
    const multipliers = new Float64Array(this.#rows.count);
    multipliers.set(this.#part.multipliersAt(values.subarray(0, first)));
    multipliers.set(values.subarray(first), this.#bench.program.rows.count);
    return multipliers;
  }
}

/** How far a point lies beyond a cut. */
function depthOf({ columns, weights, high }: Cut, point: Float64Array): number {
  const activity = columns.reduce((sum, j, k) => sum + weights[k] * point[j], 0);
  return (activity - high) / Math.hypot(...weights);
}

function withCuts(rows: SparseRows, cuts: readonly Cut[]): SparseRows {
  const builder = builderWith(rows);
  for (const { columns, weights, high } of cuts) {
    for (const [k, j] of columns.entries()) builder.add(j, weights[k]);
    builder.endRow(-Infinity, high, 1, 0);
  }
  return builder.build();
}
