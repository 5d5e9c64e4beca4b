// QUBOs as a textbook writes them: each row squared, with slack where it is an inequality.
import { QuboMatrix } from "../../../src";
import { TermsBuilder } from "../../../src/problem/terms-builder";
import { Random } from "../../../src/support/random";

export interface TextbookRow {
  variables: number[];
  /** Whole. Default: all 1. */
  factors?: number[];
  low?: number;
  high?: number;
  weight: number;
  slack?: "binary" | "unary" | "one-hot";
}

const range = (count: number): number[] => [...Array(count).keys()];

function slackFactors(room: number, kind: TextbookRow["slack"]): number[] {
  if (room === 0) return [];
  if (kind === "unary") return range(room).map(() => 1);
  if (kind === "one-hot") return range(room + 1);
  return range(Math.ceil(Math.log2(room + 1))).map((k) => 2 ** k);
}

/** The rows as equalities, with the slack numbered from `size` on. */
function asEqualities(size: number, rows: readonly TextbookRow[]) {
  let next = size;
  const equalities = rows.flatMap(({ variables, weight, slack, ...row }) => {
    const { factors = variables.map(() => 1), low = -Infinity, high = Infinity } = row;
    const least = factors.reduce((sum, factor) => sum + Math.min(0, factor), 0);
    const most = factors.reduce((sum, factor) => sum + Math.max(0, factor), 0);
    const [from, to] = [Math.max(low, least), Math.min(high, most)];
    if (from === least && to === most) return [];
    const steps = slackFactors(to - from, slack);
    const bits = steps.map(() => next++);
    const [sign, target] = to < most ? [1, to] : [-1, from];
    const main = {
      variables: [...variables, ...bits],
      factors: [...factors, ...steps.map((step) => sign * step)],
      target,
      weight,
    };
    const choice = { variables: bits, factors: bits.map(() => 1), target: 1, weight };
    return slack === "one-hot" && bits.length > 0 ? [main, choice] : [main];
  });
  return { equalities, total: next };
}

/** `objective` has entries `[i, j, weight]`. `placeOf` says where the shuffle has put each variable. */
export function textbookQubo(
  size: number,
  objective: Iterable<readonly number[]>,
  rows: readonly TextbookRow[],
  seed = 1,
): { matrix: QuboMatrix; placeOf: number[] } {
  const { equalities, total } = asEqualities(size, rows);
  const placeOf = new Random(seed).shuffle(range(total));
  const builder = new TermsBuilder(total);
  for (const [i, j, weight] of objective) builder.add(placeOf[i], placeOf[j], weight);
  for (const { variables, factors, target, weight } of equalities) {
    const places = variables.map((i) => placeOf[i]);
    builder.offset += weight * target ** 2;
    factors.forEach((factor, k) => {
      builder.addLinear(places[k], weight * factor * (factor - 2 * target));
      for (let l = 0; l < k; l++)
        builder.add(places[k], places[l], 2 * weight * factor * factors[l]);
    });
  }
  return { matrix: QuboMatrix.fromTerms(builder.build()), placeOf };
}

/** Equations with factors from 0 to 9, which a hidden solution meets: its energy is 0. */
export function leastSquares(size: number, count: number, seed: number) {
  const random = new Random(seed);
  const hidden = random.bits(size);
  const rows = range(count).map(() => {
    const factors = range(size).map(() => random.below(10));
    const total = factors.reduce((sum, factor, i) => sum + factor * hidden[i], 0);
    return { variables: range(size), factors, low: total, high: total, weight: 1 };
  });
  return textbookQubo(size, [], rows);
}
