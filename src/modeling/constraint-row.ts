import { Decimals } from "../support/arithmetic";
import { digitsOf, exactSum } from "../support/decimal";
import { commonUnit, greatestCommonDivisor } from "../support/divisors";
import { EXACT, ExactNumber, ROUNDED_SHARE } from "../support/exact-number";
import { type Constraint, polynomialOf } from "./constraints";
import type { Definition } from "./definition";
import { type ExactForm, exactFormOf } from "./exact-form";
import { exactAtom, exactBounds, REAL_SHARE } from "./feasibility";
import type { LinearForm } from "./linear-form";
import { magnitudeOf } from "./node-values";
import { exactRow, formMagnitude, type PlainRow, type RowTarget } from "./row-target";
import { divided, divisorOf, type WholeRow, withSmallerSteps } from "./whole-row";

/** Decimals are scaled in doubles up to this size, and as big integers above it. */
const MOST_DIGITS = 1e15;
/** In judging a row's size, a variable with no bound counts as reaching this far. */
const OPEN_REACH = 2 ** 24;
/** A soft row of decimals with a larger step than this is measured by a real. */
export const FINEST_STEPS: number = 2 ** 30;
/** Rounded numbers are read as multiples of a unit only if they are off by this share of it. */
const UNIT_SHARE = 1e-3;
/** An error in a row with products is of no use above this share of its largest weight. */
const USEFUL_ERROR_SHARE = 1e-6;

/** A constraint on its way to a target. */
interface Translation {
  readonly target: RowTarget;
  readonly definition: Definition;
  readonly constraint: Constraint;
  /** Its expression in the target's variables. */
  readonly form: LinearForm;
  /** Whether the form has lost no digit. */
  readonly isExact: boolean;
  readonly isSoft: boolean;
}

/**
 * A constraint as one row of a target, apart from its condition and its weight. Decimals become
 * whole numbers with no common factor wherever doubles can hold those.
 */
export function rowOf(target: RowTarget, definition: Definition, constraint: Constraint): PlainRow {
  const decimals = new Decimals();
  const polynomial = polynomialOf(constraint);
  const form = polynomial
    ? target.expand(polynomial, decimals)
    : target.formOf(constraint.form, decimals);
  const isExact = decimals.isExact && !constraint.written?.exactForm;
  const isSoft = constraint.qualifiers?.weight !== undefined;
  const translation = { target, definition, constraint, form, isExact, isSoft };
  const unscaled = unscaledRow(translation);
  if (unscaled) return unscaled;
  if (!target.isWhole(form)) return roundedRow(translation);
  const whole = scaledRow(translation) ?? wideRow(translation);
  if (!whole) return inCommonUnit(translation, roundedRow(translation));
  const isTooFine = whole.unit < 1 && largestOf(whole.form.weights) > FINEST_STEPS;
  return isSoft && isTooFine ? roundedRow(translation) : whole;
}

/** The user's own numbers, with the constant moved across. */
function unscaledRow({ target, constraint, form, isExact }: Translation): PlainRow | undefined {
  if (!isExact || constraint.qualifiers || constraint.places > target.keptPlaces) return undefined;
  const [low, high] = [constraint.low, constraint.high].map((bound) =>
    Number.isFinite(bound) ? exactSum(bound, -form.constant) : bound,
  );
  if (low === undefined || high === undefined) return undefined;
  return { ...exactRow({ ...form, constant: 0 }, low, high), isWhole: false };
}

/** The usual case, in which doubles are exact. */
function scaledRow({
  target,
  constraint,
  form,
  isExact,
  isSoft,
}: Translation): PlainRow | undefined {
  const { places, hasReals } = constraint;
  const magnitude = digitsOf(formMagnitude(target, form, OPEN_REACH), places);
  if (!isExact || hasReals || !(magnitude < Math.min(MOST_DIGITS, target.widestRow)))
    return undefined;
  const constant = digitsOf(form.constant, places);
  const [low, high] = [digitsOf(constraint.low, places), digitsOf(constraint.high, places)];
  const weights = form.weights.map((weight) => digitsOf(weight, places));
  const bounds = [low, high].filter((_, side) =>
    Number.isFinite(side ? constraint.high : constraint.low),
  );
  if (largestOf(bounds) >= MOST_DIGITS || largestOf(weights) >= MOST_DIGITS) return undefined;
  // A soft row is measured from its bounds, so they may not move.
  const first = isSoft ? bounds.reduce((a, b) => greatestCommonDivisor(a, b - constant), 0) : 0;
  const divisor = weights.reduce(greatestCommonDivisor, first) || 1;
  return exactRow(
    { constant: 0, indices: form.indices, weights: weights.map((weight) => weight / divisor) },
    Math.ceil((low - constant) / divisor) + 0,
    Math.floor((high - constant) / divisor) + 0,
    divisor / digitsOf(1, places),
  );
}

/** Decimals of any size. Nothing if the row has rounded numbers, or stays too wide for doubles. */
function wideRow(translation: Translation): PlainRow | undefined {
  const { target, definition, constraint, form, isExact, isSoft } = translation;
  const isLinear = !polynomialOf(constraint);
  if (constraint.places === Infinity || !(isExact || isLinear)) return undefined;
  const { constant, indices, weights } = isLinear ? inTarget(translation) : exactFormOf(form);
  if (constant.error > 0 || weights.some(({ error }) => error > 0)) return undefined;
  // In a QUBO a real is whole steps, which its tolerance may reach.
  const hasTolerance = constraint.hasReals && !isSoft;
  const room = ExactNumber.of(
    hasTolerance ? definition.tolerance + REAL_SHARE * formMagnitude(target, form) : 0,
  );
  const [from, to] = exactBounds(constraint);
  const bounds = [from?.minus(constant).minus(room), to?.minus(constant).plus(room)];
  const places = [...weights, ...bounds].reduce((most, one) => Math.max(most, one?.places ?? 0), 0);
  const [low, high] = bounds.map((bound) => bound?.digitsAt(places));
  const scaled = { weights: weights.map((weight) => weight.digitsAt(places)), low, high };
  const divisor = divisorOf(isSoft ? [low, high, ...scaled.weights] : scaled.weights);
  const unit = new ExactNumber(divisor, places).toNumber();
  const reduced = divided(scaled, divisor);
  const row = inDoubles(reduced, indices, unit);
  const isNarrow = row && formMagnitude(target, row.form, OPEN_REACH) < target.widestRow;
  if (isSoft || isNarrow) return row;
  const ranges = indices.map((index) => target.rangeOf(index));
  return inDoubles(withSmallerSteps(reduced, ranges), indices, unit);
}

function inDoubles(row: WholeRow, indices: readonly number[], unit: number): PlainRow | undefined {
  const fits = (number: bigint | undefined): boolean =>
    number === undefined || (Number.isFinite(Number(number)) && BigInt(Number(number)) === number);
  if (![row.low, row.high, ...row.weights].every(fits)) return undefined;
  const form = {
    constant: 0,
    indices: indices.filter((_, k) => row.weights[k] !== 0n),
    weights: row.weights.filter((weight) => weight !== 0n).map(Number),
  };
  return exactRow(form, Number(row.low ?? -Infinity), Number(row.high ?? Infinity), unit);
}

/** A linear constraint's expression in the target's variables, with no rounding. */
function inTarget({ target, constraint }: Translation): ExactForm {
  const own = constraint.written?.exactForm ?? exactFormOf(constraint.form);
  let { constant } = own;
  const indices: number[] = [];
  const weights: ExactNumber[] = [];
  own.indices.forEach((atom, k) => {
    const part = target.atomOf(atom);
    constant = constant.plus(own.weights[k].times(EXACT.of(part.constant)));
    indices.push(...part.indices);
    for (const weight of part.weights) weights.push(own.weights[k].times(EXACT.of(weight)));
  });
  return { constant, indices, weights };
}

/** The nearest doubles, and how far off their bounds can be. */
function roundedRow(translation: Translation): PlainRow {
  const { definition, constraint, form } = translation;
  const constant = polynomialOf(constraint)
    ? ExactNumber.of(form.constant, polynomialError(translation))
    : constantOf(translation);
  const [low, high] = exactBounds(constraint).map((bound) => bound?.minus(constant));
  return {
    form: { ...form, constant: 0 },
    low: low?.toNumber() ?? -Infinity,
    high: high?.toNumber() ?? Infinity,
    unit: 1,
    isWhole: false,
    tolerance: constraint.hasReals ? definition.tolerance : 0,
    error: Math.max(low?.error ?? 0, high?.error ?? 0),
    isExact: false,
  };
}

/** A linear constraint's value where the target's variables are 0. Its error covers terms that cancel. */
function constantOf({ target, definition, constraint }: Translation): ExactNumber {
  const exact = constraint.written?.exactForm;
  let constant = exact?.constant ?? EXACT.of(constraint.form.constant);
  let cancelled = 0;
  (exact ?? constraint.form).indices.forEach((atom, k) => {
    const part = target.atomOf(atom);
    if (part.constant === 0 && !exact) return;
    const weight = exact?.weights[k] ?? EXACT.of(constraint.form.weights[k]);
    constant = constant.plus(weight.times(exactAtom(definition, atom, part.constant)));
    const unusual = weight.error - 1.5 * ROUNDED_SHARE * Math.abs(weight.toNumber());
    if (unusual > 0) cancelled += unusual * formMagnitude(target, part);
  });
  return constant.plus(ExactNumber.of(0, cancelled));
}

function polynomialError({ target, constraint, form, isExact }: Translation): number {
  const { written, places, hasReals } = constraint;
  if (!written || (isExact && places < Infinity && !hasReals)) return 0;
  const magnitude = magnitudeOf(written.node, (atom) => formMagnitude(target, target.atomOf(atom)));
  const error = Math.min(written.termCount + 16, 1e4) * ROUNDED_SHARE * magnitude;
  return error <= USEFUL_ERROR_SHARE * (largestOf(form.weights) || 1) ? error : Infinity;
}

/** Thirds, and the like, are whole numbers of a unit too. The search does better on those. */
function inCommonUnit({ target, isSoft }: Translation, row: PlainRow): PlainRow {
  const { form, low, high, tolerance } = row;
  const bounds = isSoft ? [low, high].filter((bound) => Number.isFinite(bound) && bound !== 0) : [];
  const unit = commonUnit([...form.weights, ...bounds]);
  const error = row.error + 4 * ROUNDED_SHARE * formMagnitude(target, form);
  if (!unit || !(error < UNIT_SHARE * unit)) return row;
  const inSteps = (value: number): number => Math.round(value / unit) + 0;
  const whole = exactRow(
    { ...form, weights: form.weights.map(inSteps) },
    isSoft ? inSteps(low) : Math.ceil((low - error - tolerance) / unit) + 0,
    isSoft ? inSteps(high) : Math.floor((high + error + tolerance) / unit) + 0,
    unit,
  );
  return { ...whole, isExact: false };
}

export function largestOf(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
}
