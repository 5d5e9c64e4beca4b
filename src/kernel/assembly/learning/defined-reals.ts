import { greater, lesser } from "../constrained/numbers";
import { Program } from "../constrained/program";

/** An equality with reals is widened by less than this. */
const WIDEST_EQUALITY: f64 = 1e-7;

/**
 * Takes out each real that stands in one equality alone, as a total cost often does: its cost goes to
 * the row's other variables, and its range to the row's. It is left fixed, so the caller has to solve
 * for it afterwards. Rounding is not allowed for, so no proof may rest on the result.
 */
export function absorbDefinedReals(program: Program): void {
  for (let j = 0; program.hasReals && j < program.size; j++) {
    const entry = program.columnStart[j];
    if (!program.isReal[j] || program.columnStart[j + 1] !== entry + 1) continue;
    const row = program.columnRow[entry];
    if (program.high[row] - program.low[row] > WIDEST_EQUALITY) continue;
    const weight = program.columnWeight[entry];
    const price = program.cost[j] / weight;
    program.offset += price * program.low[row];
    for (let k = program.rowStart[row]; k < program.rowStart[row + 1]; k++)
      program.cost[program.rowColumn[k]] -= price * program.rowWeight[k];
    program.low[row] -= greater(weight * program.lower[j], weight * program.upper[j]);
    program.high[row] -= lesser(weight * program.lower[j], weight * program.upper[j]);
    program.cost[j] = 0;
    program.lower[j] = 0;
    program.upper[j] = 0;
  }
}
