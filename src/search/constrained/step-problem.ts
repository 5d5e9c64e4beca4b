import { forEachNeighbour, weightBetween } from "../../problem/couplings";
import { COMPUTED, type Program, withComputed, withProducts } from "../../problem/program";
import { activityOf, excessOf } from "../../problem/sparse-rows";
import type { Terms } from "../../problem/terms";
import { TermsBuilder } from "../../problem/terms-builder";
import type { Random } from "../../support/random";

/** A change of one variable by at most 1. */
export interface Step {
  readonly variable: number;
  readonly change: number;
}

/** Steps for up to `size` variables: first those in which `other` differs, then whole rows. */
export function chooseSteps(
  program: Program,
  values: Float64Array,
  other: Float64Array,
  size: number,
  random: Random,
): Step[] {
  const { lower, upper, rows, traits } = program;
  const steps = new Map<number, Step>();
  const add = (variable: number): void => {
    if (steps.size >= size || variable >= values.length || traits[variable] & COMPUTED) return;
    if (upper[variable] - lower[variable] < 1) return;
    const value = values[variable];
    const isUp = value === lower[variable] || (value < upper[variable] && random.below(2) === 0);
    const step = Math.sign(other[variable] - value) || (isUp ? 1 : -1);
    const change = Math.min(Math.max(step, lower[variable] - value), upper[variable] - value);
    steps.set(variable, { variable, change });
  };
  const first = random.below(values.length);
  const inTurn = (k: number): number => (first + k) % values.length;
  for (let k = 0; k < values.length; k++)
    if (values[inTurn(k)] !== other[inTurn(k)]) add(inTurn(k));
  for (let tries = Math.min(size, rows.count); tries > 0 && steps.size < size; tries--) {
    const row = random.below(rows.count);
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) add(rows.column[k]);
  }
  for (let k = 0; k < values.length && steps.size < size; k++) add(inTurn(k));
  return [...steps.values()];
}

/**
 * The choice of which steps to take, as a QUBO with no slack bits. An equality is squared, and any
 * other row is exact for one or two steps. So an answer is only a proposal.
 */
export function stepProblem(program: Program, values: Float64Array, steps: readonly Step[]): Terms {
  const { objective, squares, rows } = program;
  const builder = new TermsBuilder(steps.length);
  steps.forEach(({ variable, change }, a) => {
    let slope = objective.linear[variable] + squares[variable] * (2 * values[variable] + change);
    forEachNeighbour(objective.couplings, variable, (j, weight) => {
      slope += weight * values[j];
    });
    builder.add(a, a, change * slope);
    for (let b = 0; b < a; b++) {
      builder.add(
        a,
        b,
        change * steps[b].change * weightBetween(objective.couplings, variable, steps[b].variable),
      );
    }
  });
  const safeWeight =
    builder.linear.reduce((most, slope) => Math.max(most, 2 * Math.abs(slope)), 0) || 1;
  const placeOf = new Int32Array(values.length + program.first.length).fill(-1);
  for (const [place, { variable }] of steps.entries()) placeOf[variable] = place;
  const columns = withProducts(program, values);
  for (let row = 0; row < rows.count; row++) {
    const shifts: [number, number][] = [];
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const place = placeOf[rows.column[k]];
      if (place >= 0) shifts.push([place, rows.weight[k] * steps[place].change]);
    }
    if (shifts.length === 0) continue;
    const activity = activityOf(rows, row, columns);
    const power = rows.low[row] === rows.high[row] ? 2 : 1;
    const weight = rows.penalty[row] || safeWeight / Math.abs(shifts[0][1]) ** power;
    const cost = (shift: number): number => weight * excessOf(rows, row, activity + shift) ** power;
    shifts.forEach(([a, shift], k) => {
      builder.add(a, a, cost(shift) - cost(0));
      for (const [b, other] of shifts.slice(0, k))
        builder.add(a, b, cost(shift + other) - cost(shift) - cost(other) + cost(0));
    });
  }
  return builder.build();
}

/** The point that some steps lead to. */
export function afterSteps(
  program: Program,
  values: Float64Array,
  steps: readonly Step[],
): Float64Array {
  const moved = values.slice();
  for (const { variable, change } of steps) {
    moved[variable] = Math.min(
      Math.max(values[variable] + change, program.lower[variable]),
      program.upper[variable],
    );
  }
  return withComputed(program, moved);
}
