import { QuboMatrix } from "../model/qubo-matrix";
import type { Terms } from "../model/terms";
import { CONTROL_RULES, ControlParameters } from "../search/control-parameters";
import { pickOptions } from "./options";
import type { Run } from "./run";

/** The paper's A for one solution, from the whole set and the flips of that solution's search. */
export type Scorer = (solutions: Uint8Array[], flipCounts?: Uint32Array) => Float64Array;

/** Scores by the control parameters, or at random if the run does without them. */
export function scorerFor({ options, random }: Run, terms: Terms): Scorer {
  if (options.useControlParameters === false) {
    return () => new Float64Array(terms.size).map(() => random.fraction());
  }
  const control = new ControlParameters(
    QuboMatrix.fromTerms(terms),
    pickOptions(options, CONTROL_RULES),
  );
  return (solutions, flipCounts = new Uint32Array(terms.size)) =>
    control.aggregate(control.disagreement(solutions), control.stability(flipCounts));
}
