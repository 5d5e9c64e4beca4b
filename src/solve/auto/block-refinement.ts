import type { Embedding } from "../../machine/ising-machine";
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
    const fitting = async (embedding: Embedding, size: number): Promise<Block> => {
      const variables = await run.pacer.run(picker.takeFitting((placed) => embedding.add(placed)));
      return variables.length >= Math.min(size, terms.size)
        ? { variables, chains: embedding.chains }
        : { variables: picker.take(size, isGraph) };
    };
    return async (count, random) => {
      const blocks: Block[] = [];
      // Only an embedding is awaited: meanwhile, another round could cut for the same idle device.
      for (const size of link.nextSizes(count)) {
        if (blocks.length > 0 && picker.isSpent) break;
        const embedding = terms.couplings.kind === "sparse" && link.startEmbedding();
        blocks.push(
          embedding ? await fitting(embedding, size) : { variables: picker.take(size, isGraph) },
        );
      }
      const incumbent: Incumbent = { solution: solution.slice(), energy };
      await subProblems.refine(incumbent, blocks, random);
      return incumbent;
    };
  };
}
