import { precisionOf } from "../problem/precision";
import { costAt, hasTrait, REAL } from "../problem/program";
import type { Candidate } from "../search/candidate";
import { isBounded, mayBeAtLimit } from "../search/constrained/presolve/limits";
import type { Conflict } from "../search/continuous/refutation";
import { findConflict } from "../search/infeasible-subset";
import { findLeastViolation } from "../solve/program/least-violation";
import type { Partner } from "../solve/program/partner";
import { programStrategy } from "../solve/program/program-strategy";
import type { View } from "../solve/run/view";
import { Columns } from "./columns";
import type { Linearised } from "./linearise/linearised";
import type { ModelObjective } from "./model-objective";
import { type ModelProgram, toProgram } from "./to-program";
import { unboundedError } from "./unbounded";

/** Has a model searched as a program of rows, and keeps what that shows of the model itself. */
export class RowSearch {
  /** Once the model is proven infeasible: the places of constraints that cannot hold together. */
  conflict: readonly number[] | undefined;
  readonly #view: View<Float64Array>;
  readonly #objective: ModelObjective;
  readonly #polynomial: Linearised;
  readonly #columns: Columns;
  #compiled: ModelProgram | undefined;

  /** `polynomial` is the objective's model, with nothing but polynomials. */
  constructor(view: View<Float64Array>, objective: ModelObjective, polynomial: Linearised) {
    const { definition } = polynomial;
    this.#view = (definition.mayProve ? view : view.withoutProofs()).recast(polynomial);
    this.#objective = objective;
    this.#polynomial = polynomial;
    const isAsStored = definition === objective.definition && definition.reals.size === 0;
    this.#columns = isAsStored ? objective.columns : new Columns(definition);
  }

  async search(penalty: number | undefined, partners: readonly Partner[]): Promise<void> {
    const { pacer } = this.#view.run;
    const [objective, columns] = [this.#objective, this.#columns];
    const { definition, ownerOf } = this.#polynomial;
    const { atomCount, constraints } = definition;
    this.#compiled = await pacer.run(toProgram(definition, columns, penalty));
    const { owners: places, fidelity, pointAt, ...program } = this.#compiled;
    const isPlain =
      definition === objective.definition &&
      program.lower.length === atomCount &&
      constraints.qualifiers.size === 0 &&
      fidelity.costError === 0 &&
      !hasTrait(program, REAL);
    if (isPlain && isBounded(program) && (await pacer.run(precisionOf(program))).costError === 0)
      objective.exactCostAt = (values) => costAt(program, values);
    const view = this.#view.recast({ lift: (point) => columns.atomsAt(point), project: pointAt });
    const onConflict = (conflict: readonly number[]): void => {
      this.conflict = conflict;
    };
    const onInfeasible = async (rows?: Conflict): Promise<void> => {
      const owners = places.map(ownerOf);
      const conflict = await pacer.run(findConflict(program, owners, rows, onConflict));
      await findLeastViolation(view, program, { owners, conflict });
    };
    await programStrategy(view, program, { fidelity, partners, onInfeasible });
  }

  /** Throws if a solution lies at the limit of the search, and a ray leads on from it. */
  checkBounded({ solution, violation }: Candidate<Float64Array>): void {
    const [program, columns] = [this.#compiled, this.#columns];
    if (!program || violation || isBounded(columns)) return;
    const atoms = this.#polynomial.project(solution);
    const isFar =
      mayBeAtLimit(columns, columns.valuesAt(atoms)) ||
      mayBeAtLimit(program, program.pointAt(atoms));
    const error = isFar && unboundedError(this.#polynomial.definition, columns, atoms);
    if (error) throw error;
  }
}
