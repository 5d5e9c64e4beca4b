import type { Terms } from "../../problem/terms";
import { type Block, BlockPicker } from "../../search/block-picker";
import { alignedWith, type ElitePool } from "../../search/elite-pool";
import type { MachineLink } from "../machine-link";
import type { Run } from "../run";
import { scorerFor } from "../scoring";
import { type Incumbent, SubProblemSolver } from "../sub-problem-solver";
import type { Refinement } from "./sub-problem-selector";

/** The pool members whose disagreement with a solution is counted: with it, the paper's z. */
const COMPARED = 3;

/** Sends the most uncertain variables of a QUBO's solution to the machine, block by block. */
export function blockRefinement(
  run: Run,
  link: MachineLink,
  { terms, isGraph, pool }: { terms: Terms; isGraph: boolean; pool: ElitePool },
): Refinement {
  const subProblems = new SubProblemSolver(run, link, terms);
  const scorer = scorerFor(run, terms);
  return async ({ solution, energy, flipCounts }) => {
    const others = pool.members
      .slice(0, COMPARED)
      .map((member) => alignedWith(solution, member.solution));
    const disagreement = scorer.disagreement([solution, ...others]);
    const scores = await run.pacer.run(scorer.aggregate(disagreement, flipCounts));
    await run.pacer.proceed();
    const picker = new BlockPicker(terms.couplings, scores);
    const nextBlock = async (size: number): Promise<Block> => {
      const embedding = terms.couplings.kind === "sparse" && link.startEmbedding();
      if (embedding) {
        const variables = await run.pacer.run(
          picker.takeFitting((placed) => embedding.add(placed)),
        );
        if (variables.length >= Math.min(size, terms.size))
          return { variables, chains: embedding.chains };
      }
      return { variables: picker.take(size, isGraph) };
    };
    return async (count, random) => {
      const blocks: Block[] = [];
      for (const size of link.nextSizes(count)) {
        if (blocks.length === 0 || !picker.isSpent) blocks.push(await nextBlock(size));
      }
      const incumbent: Incumbent = { solution: solution.slice(), energy };
      await subProblems.refine(incumbent, blocks, random);
      return incumbent;
    };
  };
}
