import type { QuboMatrix } from "../../../src";
import { NONE } from "../../../src/kernel/constants";
import { Columns } from "../../../src/modeling/columns";
import { toProgram } from "../../../src/modeling/to-program";
import { forEachNeighbour, pairsAbove } from "../../../src/problem/couplings";
import type { Program } from "../../../src/problem/program";
import { findRowRoles } from "../../../src/search/constrained/row-roles";
import { complete } from "../../../src/support/steps";
import { textbookQubo } from "../../search/recovery/textbook";
import { loadModel, type ModelEntry } from "./model-files";

/** A binary model's textbook QUBO, shuffled, at `factor` times the just-sufficient weight. */
export async function penaltyMatrixOf(entry: ModelEntry, factor: number): Promise<QuboMatrix> {
  const { definition } = await loadModel(entry);
  const program = complete(toProgram(definition, new Columns(definition)));
  const { objective, rows } = program;
  const weight = Math.ceil(factor * justSufficient(program));
  const entries = [...objective.linear].flatMap((cost, i) => [
    [i, i, cost],
    ...pairsAbove(objective.couplings, i),
  ]);
  const squared = Array.from({ length: rows.count }, (_, row) => ({
    variables: [...rows.column.subarray(rows.start[row], rows.start[row + 1])],
    factors: [...rows.weight.subarray(rows.start[row], rows.start[row + 1])],
    low: rows.low[row],
    high: rows.high[row],
    weight,
  }));
  return textbookQubo(objective.size, entries, squared).matrix;
}

/** Just above the most that one variable adds to the objective, with one set in each one-hot row. */
function justSufficient(program: Program): number {
  const { linear, couplings } = program.objective;
  const { group } = complete(findRowRoles(program));
  const costs = linear.map((cost, i) => {
    const heaviest = new Map<number, number>();
    forEachNeighbour(couplings, i, (j, weight) => {
      const key = group[j] === NONE ? -1 - j : group[j];
      heaviest.set(key, Math.max(heaviest.get(key) ?? 0, Math.abs(weight)));
    });
    return [...heaviest.values()].reduce((sum, weight) => sum + weight, Math.abs(cost));
  });
  return 1 + costs.reduce((a, b) => Math.max(a, b));
}
