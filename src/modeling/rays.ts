import type { Arithmetic } from "../support/arithmetic";
import { EXACT, ExactNumber } from "../support/exact-number";
import { type Constraint, eachConstraint } from "./constraints";
import type { Definition } from "./definition";
import { bodyIn, exactAtom, isSet } from "./feasibility";
import { valueIn } from "./node-values";

/** A polynomial in the distance along a ray, by its coefficients from the constant up. */
type Growth = readonly ExactNumber[];

const ZERO: ExactNumber = ExactNumber.of(0);

const GROWTHS: Arithmetic<Growth> = {
  of: (number) => [EXACT.of(number)],
  plus: (a, b) => (a.length < b.length ? b : a).map((_, k) => (a[k] ?? ZERO).plus(b[k] ?? ZERO)),
  times(a: Growth, b: Growth): Growth {
    const product: ExactNumber[] = new Array(a.length + b.length - 1).fill(ZERO);
    for (const [i, x] of a.entries())
      for (const [j, y] of b.entries()) product[i + j] = product[i + j].plus(x.times(y));
    return product;
  },
};

/**
 * Whether `point + t · direction` is feasible for every large whole t, and improves without end.
 * `point` must be feasible, and the direction must be 0 wherever a bound lies its way.
 */
export function isImprovingRay(
  definition: Definition,
  point: Float64Array,
  direction: Float64Array,
): boolean {
  const { reals, objective, sense, constraints } = definition;
  if (direction.some((step, atom) => !reals.has(atom) && !Number.isInteger(step))) return false;
  const atomAt = (atom: number): Growth =>
    (direction[atom] === 0 ? [point[atom]] : [point[atom], direction[atom]]).map((value) =>
      exactAtom(definition, atom, value),
    );
  const scaled = (growth: Growth, factor: number): Growth =>
    GROWTHS.times(growth, GROWTHS.of(factor));
  let cost = scaled(valueIn(GROWTHS, objective, atomAt), sense === "max" ? -1 : 1);
  if (trendOf(cost) >= 0) return false;
  const isMoving = (atom: number): boolean => direction[atom] !== 0;
  for (const constraint of eachConstraint(constraints)) {
    const { form, written, low, high, qualifiers } = constraint;
    if (qualifiers?.isSos) {
      const isUsed = (atom: number): boolean =>
        isMoving(atom) || isSet(definition, atom, point[atom]);
      if (form.indices.filter(isUsed).length > 1) return false;
    } else if (binds(constraint, point) && (written || form.indices.some(isMoving))) {
      const body = bodyIn(GROWTHS, constraint, (number) => [number], atomAt);
      const trend = trendOf(body);
      if (trend === 0 || (trend > 0 ? high === Infinity : low === -Infinity)) continue;
      if (!qualifiers?.weight) return false;
      cost = GROWTHS.plus(cost, scaled(body, trend * qualifiers.weight));
    }
  }
  return trendOf(cost) < 0;
}

export function binds({ qualifiers }: Constraint, point: Float64Array): boolean {
  return !qualifiers?.when || point[qualifiers.when.atom] === qualifiers.when.value;
}

/** 1 if it rises without end, −1 if it falls so, and 0 if it stays as it is but for rounding. */
function trendOf(growth: Growth): number {
  const leading = growth.findLast(
    (one, power) => power > 0 && Math.abs(one.toNumber()) > one.error,
  );
  return Math.sign(leading?.toNumber() ?? 0);
}
