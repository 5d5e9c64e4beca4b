// Solutions from the optimum of a relaxation. Both ways end by rounding up, which suits integers that switch
// something on. They differ in how they first move the amounts onto fewer such integers.
import type { Model } from "highs";
import { REAL } from "../../problem/program";
import type { OpenPart } from "../../search/continuous/convex-problem";
import { iterationsOf, solve, type Workbench } from "./workbench";

const SLOPE_ROUNDS = 6;
/** The integers whose fractions reach each of these in turn are raised. */
const THRESHOLDS = [0.6, 0.4, 0.25, 0.1];
const WHOLE_WITHIN = 1e-6;
/** Each way is given up once it has failed to gain this many times. */
const MOST_FAILURES = 3;
/** A solve goes on this many times after the model's limit on iterations. */
const MOST_RESUMPTIONS = 3;

/** Rounds the optima of one model, which gets its costs, bounds and basis back each time. */
export class Rounding {
  readonly #bench: Workbench;
  readonly #model: Model;
  readonly #part: OpenPart;
  readonly #integers: number[];
  readonly #all: { kind: "range"; from: number; to: number };
  readonly #ways: { improve(values: Float64Array): Float64Array; failures: number }[] = [
    { improve: (values) => this.#scaleSlopes(values), failures: 0 },
    { improve: (values) => this.#raiseInStages(values), failures: 0 },
  ];

  constructor(bench: Workbench, model: Model, part: OpenPart) {
    const traits = part.valuesAt(Float64Array.from(bench.program.traits));
    this.#bench = bench;
    this.#model = model;
    this.#part = part;
    this.#integers = [...traits.keys()].filter((j) => !(traits[j] & REAL));
    this.#all = { kind: "range", from: 0, to: traits.length - 1 };
  }

  /** Tries each way until one gains. The model must just have been solved, to `optimum`. */
  round(optimum: Float64Array): void {
    const bench = this.#bench;
    const [basis, { best }] = [this.#model.getBasis(), bench];
    for (const way of this.#ways.filter(({ failures }) => failures < MOST_FAILURES)) {
      const values = way.improve(optimum).slice();
      this.#model.setBasis(basis);
      for (const j of this.#integers) values[j] = Math.ceil(values[j] - WHOLE_WITHIN);
      bench.offerWithBestAmounts(this.#part.pointAt(values));
      if (bench.best !== best) return;
      way.failures++;
    }
  }

  /** Prices each integer in use so that its fraction pays what rounding up will cost (Kim and Pardalos, 1999). */
  #scaleSlopes(optimum: Float64Array): Float64Array {
    const costs = this.#model.getCols(this.#all).cost;
    const slopes = costs.slice();
    let values = optimum;
    for (let round = 0; round < SLOPE_ROUNDS; round++) {
      for (const j of this.#integers) {
        if (costs[j] > 0 && values[j] > WHOLE_WITHIN)
          slopes[j] = (costs[j] * Math.ceil(values[j] - WHOLE_WITHIN)) / values[j];
      }
      this.#model.changeColsCost(this.#all, slopes);
      const next = this.#solve();
      if (!next) break;
      values = next;
    }
    this.#model.changeColsCost(this.#all, costs);
    return values;
  }

  #raiseInStages(optimum: Float64Array): Float64Array {
    const { lower, upper } = this.#part;
    const raised = lower.slice();
    let values = optimum;
    for (const threshold of THRESHOLDS) {
      for (const j of this.#integers)
        raised[j] = Math.max(raised[j], Math.floor(values[j] + 1 - threshold));
      this.#model.changeColsBounds(this.#all, raised, upper);
      const next = this.#solve();
      if (!next) break;
      values = next;
    }
    this.#model.changeColsBounds(this.#all, lower, upper);
    return values;
  }

  #solve(): Float64Array | undefined {
    const [bench, model] = [this.#bench, this.#model];
    const { optimal, iterationLimit } = bench.highs.constants.modelStatus;
    for (let tries = 0; tries <= MOST_RESUMPTIONS; tries++) {
      const status = solve(model);
      bench.count(bench.workOf(100 + iterationsOf(model), this.#part.low.length));
      if (status === optimal) return model.getSolution().colValue;
      if (status !== iterationLimit) break;
    }
    return undefined;
  }
}
