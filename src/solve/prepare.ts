import type { Arena } from "../kernel/arena";
import { buildImage } from "../kernel/image";
import { programLength, writeProgram } from "../kernel/replica-program";
import type { PreparedProblem } from "../search/tasks";
import type { Steps } from "../support/steps";
import type { Structure } from "./auto/structure";

/** Writes the forms of a problem that tasks read into `arena`. */
export function* layOut(
  arena: Arena,
  { terms, graph, choiceModels }: Structure,
): Steps<PreparedProblem> {
  const image = yield* buildImage(arena, terms);
  if (!graph) return { image, choiceModels };
  const words = arena.allocate<Int32Array>(Int32Array, programLength(graph));
  return { image, choiceModels, asGraph: { graph, program: yield* writeProgram(graph, words) } };
}
