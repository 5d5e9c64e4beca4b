import { type Program, REAL } from "../problem/program";
import { RowsBuilder } from "../problem/sparse-rows";
import { TermsBuilder } from "../problem/terms-builder";
import { searchExactly } from "../search/exact-search";
import { DOUBLES } from "../support/arithmetic";
import { commonUnit } from "../support/divisors";
import { describe, QuboError } from "../support/errors";
import { complete } from "../support/steps";
import type { Columns } from "./columns";
import { eachConstraint, polynomialOf } from "./constraints";
import type { Definition } from "./definition";
import { isSet } from "./feasibility";
import { binds, isImprovingRay } from "./rays";
import { forEachTerm } from "./term-walk";

/** Each of the variables that have gone furthest is tried on its own, up to this many. */
const MOST_SUSPECTS = 4;
const RAY_WORK = 5e7;
/** A direction's steps are at most 1, and smaller ones than this are rounding. */
const LEAST_STEP = 1e-12;

/**
 * The error for a model whose objective improves without end along a ray from a feasible point.
 * The directions that it tries are those in which that point has gone furthest.
 */
export function unboundedError(
  definition: Definition,
  { lower, upper }: Columns,
  point: Float64Array,
): QuboError | undefined {
  const distanceOf = (atom: number): number =>
    Math.abs(point[atom] > 0 ? upper[atom] : lower[atom]) < Infinity ? 0 : Math.abs(point[atom]);
  const furthest = point.reduce((most, _, atom) => Math.max(most, distanceOf(atom)), 0);
  const far = [...point.keys()]
    .filter((atom) => distanceOf(atom) > furthest / 2)
    .sort((a, b) => distanceOf(b) - distanceOf(a));
  const { costs, nonlinear } = linearCosts(definition);
  // Where the objective has products, the way that the search took is the best guess.
  for (const atom of far) if (nonlinear) costs[atom] = -Math.sign(point[atom]);
  const outwards = (atoms: readonly number[]): Float64Array => {
    const direction = new Float64Array(point.length);
    for (const atom of atoms) direction[atom] = Math.sign(point[atom]);
    return direction;
  };
  function* directions(): Generator<Float64Array> {
    for (const atom of far.slice(0, MOST_SUSPECTS)) yield outwards([atom]);
    yield outwards(far);
    const cone = coneProgram(definition, { lower, upper }, point, costs);
    const steps = complete(searchExactly(cone, RAY_WORK)).values?.slice(0, point.length);
    if (steps) yield* roundings(steps.map((step) => (Math.abs(step) < LEAST_STEP ? 0 : step)));
  }
  for (const direction of directions()) {
    if (!isImprovingRay(definition, point, direction)) continue;
    const gainOf = (atom: number): number => -costs[atom] * direction[atom];
    const { name, atom } = definition.variables
      .filter(({ atom }) => direction[atom] !== 0)
      .reduce((a, b) => (gainOf(b.atom) > gainOf(a.atom) ? b : a));
    return new QuboError(
      "INVALID_INPUT",
      `The objective is unbounded: it improves without end as ${describe(name)} ` +
        `${direction[atom] > 0 ? "rises" : "falls"}; expected a bound or a constraint that holds it.`,
    );
  }
  return undefined;
}

/** The weights of the objective's linear terms, as costs, and whether it has others. */
function linearCosts({ objective, sense, atomCount }: Definition): {
  costs: Float64Array;
  nonlinear: boolean;
} {
  const result = { costs: new Float64Array(atomCount), nonlinear: false };
  const noteProduct = (): void => {
    result.nonlinear = true;
  };
  forEachTerm(objective, DOUBLES, {
    constant(): void {},
    atom(atom: number, weight: number): void {
      result.costs[atom] += sense === "max" ? -weight : weight;
    },
    pair: noteProduct,
    product: noteProduct,
  });
  return result;
}

/** The linear program of the directions, with steps up to 1, that no bound or linear constraint ends. */
function coneProgram(
  definition: Definition,
  { lower, upper }: Pick<Columns, "lower" | "upper">,
  point: Float64Array,
  costs: Float64Array,
): Program {
  const least = Array.from(lower, (bound): number => (bound === -Infinity ? -1 : 0));
  const most = Array.from(upper, (bound): number => (bound === Infinity ? 1 : 0));
  const allCosts = Array.from(costs);
  const rows = new RowsBuilder();
  for (const constraint of eachConstraint(definition.constraints)) {
    const { form, low, high, qualifiers } = constraint;
    if (qualifiers?.isSos) {
      for (const atom of form.indices)
        if (!isSet(definition, atom, point[atom])) [least[atom], most[atom]] = [0, 0];
    } else if (binds(constraint, point) && !polynomialOf(constraint)) {
      for (const [k, atom] of form.indices.entries()) rows.add(atom, form.weights[k]);
      for (const sign of qualifiers?.weight ? [1, -1] : []) {
        rows.add(allCosts.push(qualifiers?.weight ?? 0) - 1, sign);
        least.push(0);
        most.push(form.weights.reduce((sum, weight) => sum + Math.abs(weight), 0));
      }
      rows.endRow(low > -Infinity ? 0 : low, high < Infinity ? 0 : high, 1, 0, 1e-9);
    }
  }
  const objective = new TermsBuilder(allCosts.length);
  objective.linear.set(allCosts);
  return {
    lower: Float64Array.from(least),
    upper: Float64Array.from(most),
    traits: new Int32Array(allCosts.length).fill(REAL),
    objective: objective.build(),
    squares: new Float64Array(allCosts.length),
    rows: rows.build(),
    first: new Int32Array(0),
    second: new Int32Array(0),
  };
}

/** Steps from a linear program are off in their last digits, and integers need whole ones. */
function* roundings(steps: Float64Array): Generator<Float64Array> {
  const unit = commonUnit([...steps.filter(Boolean)], 1e-10);
  if (unit) yield steps.map((step) => Math.round(step / unit));
  yield steps;
}
