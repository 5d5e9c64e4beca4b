import type { Steps } from "../../support/steps";
import type { ScaledProblem } from "./scaling";
import { SparseLdl } from "./sparse-ldl";
import {
  inRowSlices,
  MatrixBuilder,
  type Meter,
  multiply,
  type SparseMatrix,
} from "./sparse-matrix";

/** What is added to the diagonal, so that any order of pivots will do (Vanderbei, 1995). */
const REGULARISATION = 1e-9;
/** A pivot that rounding has ruined is replaced by this, which drops its row from the step. */
const HUGE_PIVOT = 1e30;
const MOST_REFINEMENTS = 4;
const RESIDUAL_SHARE = 1e-11;

/** The symmetric system of a Newton step: the variables' equations, and then the rows'. */
export class NewtonSystem {
  /** Positive for the variables and negative for the rows. It is set before each `factor`. */
  readonly diagonal: Float64Array;
  readonly #size: number;
  readonly #offDiagonal: SparseMatrix;
  readonly #ldl: SparseLdl;
  readonly #meter: Meter;
  readonly #residual: Float64Array;
  readonly #solution: Float64Array;

  /** It gives nothing if factoring takes over `mostProducts`. */
  static *of(
    { rows, columns, pairs, lower, low }: ScaledProblem,
    mostProducts: number,
    meter: Meter,
  ): Steps<NewtonSystem | undefined> {
    const size = lower.length;
    const entries = 2 * rows.column.length + pairs.column.length;
    const builder = new MatrixBuilder(size + low.length, entries);
    const copy = ({ start, column, weight }: SparseMatrix, row: number, shift: number): void => {
      for (let k = start[row]; k < start[row + 1]; k++) builder.add(shift + column[k], weight[k]);
    };
    yield* inRowSlices(pairs.column.length > rows.column.length ? pairs : columns, (from, to) => {
      for (let j = from; j < to; j++) {
        copy(pairs, j, 0);
        copy(columns, j, size);
        builder.endRow();
      }
    });
    yield* inRowSlices(rows, (from, to) => {
      for (let row = from; row < to; row++) {
        copy(rows, row, 0);
        builder.endRow();
      }
    });
    const offDiagonal = builder.build();
    const ldl = yield* SparseLdl.analyse(offDiagonal, mostProducts, meter);
    return ldl && new NewtonSystem(size, offDiagonal, ldl, meter);
  }

  private constructor(size: number, offDiagonal: SparseMatrix, ldl: SparseLdl, meter: Meter) {
    this.#size = size;
    this.#offDiagonal = offDiagonal;
    this.#ldl = ldl;
    this.#meter = meter;
    [this.diagonal, this.#residual, this.#solution] = [0, 1, 2].map(
      () => new Float64Array(offDiagonal.start.length - 1),
    );
  }

  factor(): Steps<void> {
    const size = this.#size;
    return this.#ldl.factor(this.diagonal, (pivot, row) => {
      const sign = row < size ? 1 : -1;
      const magnitude = sign * pivot + REGULARISATION;
      return sign * (magnitude > REGULARISATION / 2 ? magnitude : HUGE_PIVOT);
    });
  }

  /** Replaces a right-hand side by the solution, refined against the system without regularisation. */
  *solve(vector: Float64Array): Steps<void> {
    const [residual, solution] = [this.#residual, this.#solution];
    residual.set(vector);
    solution.fill(0);
    let norm = largestMagnitude(vector);
    const enough = RESIDUAL_SHARE * norm;
    for (let round = 0; round <= MOST_REFINEMENTS; round++) {
      this.#ldl.solve(residual);
      addTo(solution, residual);
      yield* multiply(this.#offDiagonal, solution, residual);
      this.#meter.work += 2 * this.#offDiagonal.column.length + 10 * vector.length;
      const last = norm;
      norm = this.#completeResidual(vector);
      if (norm <= enough || (round > 0 && !(norm < last / 2))) break;
    }
    vector.set(solution);
  }

  #completeResidual(vector: Float64Array): number {
    const [residual, solution, diagonal] = [this.#residual, this.#solution, this.diagonal];
    for (let k = 0; k < vector.length; k++)
      residual[k] = vector[k] - residual[k] - diagonal[k] * solution[k];
    return largestMagnitude(residual);
  }
}

function addTo(sum: Float64Array, values: Float64Array): void {
  for (let k = 0; k < sum.length; k++) sum[k] += values[k];
}

function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}
