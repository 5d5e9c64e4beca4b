import { IntegerCode, WIDEST_BOUND } from "../problem/integer-code";
import { nearestPointIn, type Variables } from "../problem/program";
import { isSameState } from "../problem/solution-space";
import type { Rank } from "../search/candidate";
import { safestPoint } from "../search/constrained/safest-point";
import type { Objective } from "../solve/run/objective";
import { checkLength } from "../support/checks";
import { complete, type Steps } from "../support/steps";
import { Columns } from "./columns";
import type { Definition } from "./definition";
import { withDerived } from "./derived/values";
import { settleChoices } from "./encoding";
import { totalsAt } from "./feasibility";
import { fingerprintOfModel } from "./fingerprint";
import { settlePartition } from "./lists/partition";
import { accurateValueAt } from "./node-values";

/** A real that is this near to a number of four decimals is taken to mean it. */
const ROUND_WITHIN = 1e-7;
/** Unless that worsens the objective by more than this share of it, or of 1. */
const ROUNDING_COST = 1e-6;
/** Annealing only nears a bound. From this far, a real is rounded if that makes nothing worse. */
const ROUND_IF_BETTER_WITHIN = 1e-5;

/** A model as a run judges it: by the user's own expressions. A solution is the value of each atom. */
export class ModelObjective implements Objective<Float64Array> {
  readonly definition: Definition;
  /** As checkpoints store solutions. */
  readonly columns: Columns;
  /** Stands in for the user's expression, which is slow to walk, once it is known to be exact. */
  exactCostAt: ((values: Float64Array) => number) | undefined;
  readonly firstPriority: Objective<Float64Array>["firstPriority"];
  /** The values that a checkpoint can store. */
  readonly #box: Variables;
  readonly #hasChoices: boolean;

  constructor(definition: Definition, firstPriority?: ModelObjective["firstPriority"]) {
    this.definition = definition;
    this.firstPriority = firstPriority;
    this.columns = new Columns(definition, "storage");
    this.#box = {
      lower: this.columns.lower.map((bound) => Math.max(bound, -WIDEST_BOUND)),
      upper: this.columns.upper.map((bound) => Math.min(bound, WIDEST_BOUND)),
      traits: this.columns.traits,
    };
    this.#hasChoices = definition.variables.some(({ kind }) => kind === "oneOf");
  }

  signed(value: number): number {
    return (this.definition.sense === "max" ? -value : value) + 0;
  }

  normalised(given: Float64Array): Float64Array {
    const { reals } = this.definition;
    const atoms = this.#legal(given);
    let tidy = atoms;
    let rank: Rank | undefined;
    for (const distance of reals.size > 0 ? [ROUND_WITHIN, ROUND_IF_BETTER_WITHIN] : []) {
      const rounder = this.#legal(
        atoms.map((value, j) => (reals.has(j) ? roundedWithin(distance, value) : value)),
      );
      if (isSameState(rounder, tidy)) continue;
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

  /** A choice counts once, and so does each item of a list. Derived atoms do not count. */
  distance(a: Float64Array, b: Float64Array): number {
    const { variables, partitions } = this.definition;
    let distance = 0;
    for (const variable of variables) {
      const { atom } = variable;
      const end = atom + (variable.kind === "oneOf" ? variable.options.length : 1);
      if (!isSameState(a.subarray(atom, end), b.subarray(atom, end))) distance++;
    }
    for (const { atom, items } of partitions) {
      for (let j = atom; j < atom + items.length; j++)
        if (a[j] !== b[j] || a[j + items.length] !== b[j + items.length]) distance++;
    }
    return distance;
  }

  assess(atoms: Float64Array): Rank {
    const { definition } = this;
    const { violation, softCost } = totalsAt(definition, atoms);
    const energy =
      this.exactCostAt?.(this.columns.valuesAt(atoms)) ??
      this.signed(accurateValueAt(definition.objective, atoms)) + softCost;
    return { energy, violation };
  }

  /** The time limit may come during set-up. This point is feasible for packings and coverings. */
  defaultSolution(): Float64Array {
    return this.columns.atomsAt(
      complete(safestPoint(this.columns, this.definition.constraints.rows)),
    );
  }

  *identify(): Steps<string> {
    return `model-${this.definition.atomCount}-${yield* fingerprintOfModel(this.definition, this.columns)}`;
  }

  toBits(atoms: Float64Array): Uint8Array {
    return new IntegerCode(this.columns).encode(this.columns.valuesAt(atoms));
  }

  fromBits(bits: Uint8Array): Float64Array {
    const code = new IntegerCode(this.columns);
    checkLength("options.resume.solutions[0]", bits, code.bitCount, "INVALID_CHECKPOINT");
    return this.#legal(this.columns.atomsAt(code.decode(bits)));
  }

  /** A copy in which every variable has one of its own values. */
  #legal(given: Float64Array): Float64Array {
    const { columns, definition } = this;
    const atoms = columns.atomsAt(nearestPointIn(this.#box, columns.valuesAt(given)));
    if (this.#hasChoices) settleChoices(definition, atoms);
    for (const partition of definition.partitions)
      settlePartition(partition, atoms, definition.fixedLists.get(partition));
    return withDerived(definition, atoms);
  }
}

function roundedWithin(distance: number, value: number): number {
  const round = Math.round(1e4 * value) / 1e4;
  return Math.abs(round - value) <= distance + 4 * Number.EPSILON * Math.abs(value) ? round : value;
}
