import { IntegerCode } from "../problem/integer-code";
import { nearestIn } from "../problem/program";
import type { Rank } from "../search/candidate";
import type { Objective } from "../solve/objective";
import type { Steps } from "../support/steps";
import { Columns } from "./columns";
import type { Definition } from "./definition";
import { settleChoices } from "./encoding";
import { shortfall } from "./evaluation";
import { fingerprintOfModel } from "./fingerprint";
import { valueAt } from "./nodes";

/** A model as a run judges it: by the user's own expressions. */
export class ModelObjective implements Objective {
  readonly definition: Definition;
  readonly columns: Columns;
  readonly code: IntegerCode;
  readonly size: number;
  /** Stands in for the user's expression, which is slow to walk, once it is known to be exact. */
  exactCostAt: ((values: Float64Array) => number) | undefined;
  readonly #hasChoices: boolean;

  constructor(definition: Definition) {
    this.definition = definition;
    this.columns = new Columns(definition);
    this.code = new IntegerCode(this.columns);
    this.#hasChoices = definition.variables.some(({ kind }) => kind === "oneOf");
    this.size = this.code.bitCount;
  }

  signed(value: number): number {
    return (this.definition.sense === "max" ? -value : value) + 0;
  }

  normalised(solution: Uint8Array): Uint8Array {
    return this.#hasChoices ? this.solutionAt(this.atomsOf(solution)) : solution;
  }

  assess(solution: Uint8Array): Rank {
    const { objective, constraints } = this.definition;
    const atoms = this.atomsOf(solution);
    let violation = 0;
    for (let row = 0; row < constraints.length; row++)
      violation += shortfall(constraints, row, atoms);
    const energy =
      this.exactCostAt?.(this.columns.valuesAt(atoms)) ?? this.signed(valueAt(objective, atoms));
    return { energy, violation };
  }

  defaultSolution(): Uint8Array {
    return this.code.encode(nearestIn(this.columns));
  }

  *identify(): Steps<string> {
    return `model-${this.definition.atomCount}-${yield* fingerprintOfModel(this.definition, this.columns)}`;
  }

  /** Any bits give legal values. */
  atomsOf(solution: Uint8Array): Float64Array {
    const atoms = this.columns.atomsAt(this.code.decode(solution));
    return this.#hasChoices ? settleChoices(this.definition, atoms) : atoms;
  }

  solutionAt(atoms: Float64Array): Uint8Array {
    return this.code.encode(this.columns.valuesAt(atoms));
  }
}
