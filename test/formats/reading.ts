import { readProblem } from "../../src/formats";
import { lines } from "./samples";

export const read = (text, options?) => readProblem(lines(text), options);

/** The optimum of a file's model, or "infeasible" if that is proven. */
export async function optimumOf(text, options?) {
  const { model } = await read(text, options);
  const { feasible, objective, stopReason } = await model.solve({
    seed: 1,
    threads: 1,
    maxEpochs: 8,
  });
  return feasible ? objective + 0 : stopReason;
}

export const rangesOf = ({ model }) =>
  Object.fromEntries([...model.variables].map(([name, { min, max }]) => [name, [min, max]]));
