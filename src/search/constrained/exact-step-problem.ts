import { assess } from "../../problem/assessment";
import type { Program } from "../../problem/program";
import type { Terms } from "../../problem/terms";
import { TermsBuilder } from "../../problem/terms-builder";
import { afterSteps, type Step } from "./step-problem";

/** Each subset of the steps takes a pass over the program. */
const MOST_STEPS = 7;

/** The bits of the QUBO for this many steps: one for each subset of either half of them. */
export function bitsForSteps(count: number): number {
  return 2 ** Math.floor(count / 2) + 2 ** Math.ceil(count / 2) - 2;
}

export function stepsWithinBits(bits: number): number {
  let count = MOST_STEPS;
  while (bitsForSteps(count) > bits) count--;
  return count;
}

/**
 * The choice of which steps to take, at any degree, as a QUBO with the same optimum. Its first bits
 * are the steps, and the others stand for their products.
 */
export function exactStepProblem(
  program: Program,
  values: Float64Array,
  steps: readonly Step[],
): Terms {
  const weights = polynomialOf(program, values, steps);
  const penalty = 1 + weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const builder = new TermsBuilder(bitsForSteps(steps.length));
  const lowHalf = 2 ** (steps.length >> 1) - 1;
  const bits = new Map(steps.map((_, k) => [1 << k, k]));
  const bitOf = (subset: number): number => bits.get(subset) as number;
  for (let subset = 1; subset < weights.length; subset++) {
    const [low, high] = [subset & lowHalf, subset & ~lowHalf];
    if (!(low && high) && !bits.has(subset)) {
      // Rosenberg's penalty is 0 only where y = ab.
      const [a, b, y] = [bitOf(subset & -subset), bitOf(subset & (subset - 1)), bits.size];
      bits.set(subset, y);
      builder.add(a, b, penalty);
      builder.add(a, y, -2 * penalty);
      builder.add(b, y, -2 * penalty);
      builder.add(y, y, 3 * penalty);
    }
    builder.add(bitOf(low || high), bitOf(high || low), weights[subset]);
  }
  return builder.build();
}

/** The weight of each product of steps, by Möbius inversion. Less violation beats any gain. */
function polynomialOf(program: Program, values: Float64Array, steps: readonly Step[]): number[] {
  const points = Array.from({ length: 2 ** steps.length }, (_, subset) =>
    assess(
      program,
      afterSteps(
        program,
        values,
        steps.filter((_step, k) => (subset >> k) & 1),
      ),
    ),
  );
  const energies = points.map(({ energy }) => energy);
  const spread = 1 + Math.max(...energies) - Math.min(...energies);
  const levels = [...new Set(points.map(({ violation }) => violation))].sort((a, b) => a - b);
  const weights = points.map(
    ({ energy, violation }) => energy - energies[0] + spread * levels.indexOf(violation),
  );
  for (let bit = 1; bit < weights.length; bit *= 2) {
    for (let subset = 0; subset < weights.length; subset++)
      if (subset & bit) weights[subset] -= weights[subset ^ bit];
  }
  return weights;
}
