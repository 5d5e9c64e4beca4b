import { type ReadOptions, readProblem } from "icd2s/formats";
import { drawSquares } from "./drawing";
import type { Puzzle } from "./puzzle";

/** A file says nothing of where its variables lie, so they are drawn in their order. */
export async function filePuzzle(file: File, options: ReadOptions): Promise<Puzzle> {
  const problem = await readProblem(file, options);
  const isModel = "model" in problem;
  const size = isModel ? problem.model.variables.size : problem.matrix.size;
  return {
    name: file.name,
    problem,
    measure: problem.format === "maxcut" ? "Cut" : isModel ? "Objective" : "Energy",
    caption:
      `Read as ${problem.format}, to be ${problem.sense}imised. ` +
      `A square for each of ${size.toLocaleString("en")} variables, blue where it is positive.`,
    warnings: problem.warnings,
    draw: drawSquares,
  };
}
