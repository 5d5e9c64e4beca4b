import { heuristicMachine, type IsingModel, type QuboMatrix, type Solution } from "icd2s";
import { autoStrategy } from "../../../src/solve/auto/auto-strategy";
import { MatrixObjective } from "../../../src/solve/matrix-objective";
import { Run } from "../../../src/solve/run";
import type { Trial } from "./trial";

/** Runs "auto" with some of its pieces left out, which no public option can do. */
export async function runAblated(
  problem: QuboMatrix | IsingModel,
  { instance, options, without, withMachine }: Trial,
): Promise<Solution> {
  const objective = new MatrixObjective(problem, instance.sense);
  const machine = withMachine ? heuristicMachine() : undefined;
  const run = new Run(objective, { ...options, machine }, performance.now());
  autoStrategy(run, objective.terms, without).catch((error) => run.end({ error }));
  const ending = await run.ending;
  await run.close(true);
  if ("error" in ending) throw ending.error;
  if (run.best.entries.length === 0) run.best.offer(objective.defaultSolution());
  const [{ solution, energy }] = run.best.entries;
  return { solution, energy: objective.signed(energy) };
}
