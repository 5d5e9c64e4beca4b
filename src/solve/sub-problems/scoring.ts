import { QuboMatrix } from "../../problem/qubo-matrix";
import type { Terms } from "../../problem/terms";
import { CONTROL_RULES, ControlParameters } from "../../search/control-parameters";
import { Random } from "../../support/random";
import { inSlices, type Steps } from "../../support/steps";
import { pickOptions } from "../options";
import type { Run } from "../run/run";

/** The paper's control parameters for one run. */
export interface Scorer {
  /** γ, of a set of solutions. */
  disagreement(solutions: Uint8Array[]): Float64Array;
  /** A, for the solution whose tabu search made these flips. */
  aggregate(disagreement: Float64Array, flipCounts?: Uint32Array): Steps<Float64Array>;
}

/** Scores by the control parameters, or at random if the run does without them. */
export function builtInScorer({ options, random }: Run, terms: Terms): Scorer {
  if (options.useControlParameters === false) {
    return {
      disagreement: () => new Float64Array(0),
      aggregate: () => randomScores(terms.size, new Random(random.seed())),
    };
  }
  const control = new ControlParameters(
    QuboMatrix.fromTerms(terms),
    pickOptions(options, CONTROL_RULES),
  );
  return {
    disagreement: (solutions) => control.disagreement(solutions),
    *aggregate(disagreement, flipCounts = new Uint32Array(terms.size)) {
      const stability = control.stability(flipCounts);
      yield;
      return control.aggregate(disagreement, stability);
    },
  };
}

function* randomScores(size: number, random: Random): Steps<Float64Array> {
  const scores = new Float64Array(size);
  yield* inSlices(size, (from, to) => {
    for (let i = from; i < to; i++) scores[i] = random.fraction();
  });
  return scores;
}
