import type { Terms } from "../../problem/terms";
import type { View } from "../run/view";
import { PaperSteps } from "./paper-steps";

/**
 * IC-D²S as published: the paper's Algorithm 2, with the corrections in docs/paper-strategy.md. The
 * names are the paper's. η is worked out as the steps are opened, and r follows from the epoch.
 */
export async function paperStrategy(view: View<Uint8Array>, terms: Terms): Promise<void> {
  const paper = await PaperSteps.open(view, terms);
  let solutions = paper.resumed ?? (await paper.callImSolutionSet(await paper.initialSolutions()));
  do {
    const searched = await paper.tabuSearch(paper.restartIfStuck(solutions)); // S, Δ
    const disagreement = await paper.deviationExtraction(searched); // γ
    const scored = await paper.controlParametersAggregation(searched, disagreement); // A
    const refined = await paper.callImPartialSolutionSet(scored); // S, S′
    solutions = await paper.mutation(refined);
  } while (paper.nextRate(solutions));
}
