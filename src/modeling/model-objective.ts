import { sameBits } from "../problem/bits";
import { IntegerCode } from "../problem/integer-code";
import type { Rank } from "../search/candidate";
import { safestPoint } from "../search/constrained/safest-point";
import type { Objective } from "../solve/objective";
import { complete, type Steps } from "../support/steps";
import { Columns } from "./columns";
import type { Definition } from "./definition";
import { settleChoices } from "./encoding";
import { objectiveAt } from "./evaluation";
import { totalsAt } from "./feasibility";
import { fingerprintOfModel } from "./fingerprint";

/** A real that is this near to a number of four decimals is taken to mean it. */
const ROUND_WITHIN = 1e-7;
/** Unless that worsens the objective by more than this share of it, or of 1. */
const ROUNDING_COST = 1e-6;
/** Annealing only nears a bound. From this far, a real is rounded if that makes nothing worse. */
const ROUND_IF_BETTER_WITHIN = 1e-5;

/** A model as a run judges it: by the user's own expressions. */
export class ModelObjective implements Objective {
  readonly definition: Definition;
  /** As solutions are stored. */
  readonly columns: Columns;
  readonly code: IntegerCode;
  readonly size: number;
  /** Stands in for the user's expression, which is slow to walk, once it is known to be exact. */
  exactCostAt: ((values: Float64Array) => number) | undefined;
  readonly #hasChoices: boolean;

  constructor(definition: Definition) {
    this.definition = definition;
    this.columns = new Columns(definition, "storage");
    this.code = new IntegerCode(this.columns);
    this.#hasChoices = definition.variables.some(({ kind }) => kind === "oneOf");
    this.size = this.code.bitCount;
  }

  signed(value: number): number {
    return (this.definition.sense === "max" ? -value : value) + 0;
  }

  normalised(solution: Uint8Array): Uint8Array {
    const { reals } = this.definition;
    if (!this.#hasChoices && reals.size === 0) return solution;
    const atoms = this.atomsOf(solution);
    let tidy = this.solutionAt(atoms);
    let rank: Rank | undefined;
    for (const distance of reals.size > 0 ? [ROUND_WITHIN, ROUND_IF_BETTER_WITHIN] : []) {
      const rounder = this.solutionAt(
        atoms.map((value, j) => (reals.has(j) ? roundedWithin(distance, value) : value)),
      );
      if (sameBits(rounder, tidy)) continue;
      rank ??= this.assess(tidy);
      const room =
        distance === ROUND_WITHIN ? ROUNDING_COST * Math.max(1, Math.abs(rank.energy)) : 0;
      const next = this.assess(rounder);
      // Where constraints are broken anyway, the last digits of the amounts are no reason.
      const violation = (rank.violation ?? 0) * (1 + ROUNDING_COST);
      if ((next.violation ?? 0) <= violation && next.energy <= rank.energy + room)
        [tidy, rank] = [rounder, next];
    }
    return tidy;
  }

  assess(solution: Uint8Array): Rank {
    const { definition } = this;
    const atoms = this.atomsOf(solution);
    const { violation, softCost } = totalsAt(definition, atoms);
    const energy =
      this.exactCostAt?.(this.columns.valuesAt(atoms)) ??
      this.signed(objectiveAt(definition, atoms)) + softCost;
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

function roundedWithin(distance: number, value: number): number {
  const round = Math.round(1e4 * value) / 1e4;
  return Math.abs(round - value) <= distance + 4 * Number.EPSILON * Math.abs(value) ? round : value;
}
