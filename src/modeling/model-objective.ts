import { IntegerCode } from "../problem/integer-code";
import { compare, type Rank } from "../search/candidate";
import { safestPoint } from "../search/constrained/safest-point";
import type { Objective } from "../solve/objective";
import { complete, type Steps } from "../support/steps";
import { Columns } from "./columns";
import type { Definition } from "./definition";
import { settleChoices } from "./encoding";
import { fingerprintOfModel } from "./fingerprint";
import { valueAt } from "./nodes";
import { totalsAt } from "./shortfall";

/** A real that is this near to a number of four decimals is taken to mean it. */
const ROUND_WITHIN = 1e-7;
/** Annealing only nears a bound. From this far, a real is rounded if that makes nothing worse. */
const ROUND_IF_BETTER_WITHIN = 1e-5;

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
    const { constraints } = this.definition;
    if (!this.#hasChoices && constraints.reals.size === 0) return solution;
    const atoms = this.atomsOf(solution);
    if (constraints.reals.size === 0) return this.solutionAt(atoms);
    const roundedWithin = (distance: number): Float64Array =>
      atoms.map((value, j) => {
        const round = constraints.reals.has(j) ? Math.round(1e4 * value) / 1e4 : value;
        return Math.abs(round - value) <= distance + 1e-11 * Math.abs(value) ? round : value;
      });
    const [near, far] = [ROUND_WITHIN, ROUND_IF_BETTER_WITHIN].map(roundedWithin);
    const [before, after] = [atoms, near].map((point) => totalsAt(constraints, point).violation);
    const tidy = this.solutionAt(after <= before ? near : atoms);
    if (far.every((value, j) => value === near[j])) return tidy;
    const rounder = this.solutionAt(far);
    return compare(this.assess(rounder), this.assess(tidy)) <= 0 ? rounder : tidy;
  }

  assess(solution: Uint8Array): Rank {
    const { objective, constraints } = this.definition;
    const atoms = this.atomsOf(solution);
    const { violation, softCost } = totalsAt(constraints, atoms);
    const energy =
      this.exactCostAt?.(this.columns.valuesAt(atoms)) ??
      this.signed(valueAt(objective, atoms)) + softCost;
    return { energy, violation };
  }

  /** A time limit may strike during set-up, which should still find something feasible. */
  defaultSolution(): Uint8Array {
    return this.code.encode(complete(safestPoint(this.columns, this.definition.constraints.rows)));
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
