import type { Terms } from "../../problem/terms";
import { BlockPicker } from "../../search/block-picker";
import type { Candidate, Outcome } from "../../search/candidate";
import { alignedWith, type ElitePool } from "../../search/elite-pool";
import { Random } from "../../support/random";
import type { MachineLink } from "../machine-link";
import type { Run } from "../run";
import { type Scorer, scorerFor } from "../scoring";
import { type Incumbent, SubProblemSolver } from "../sub-problem-solver";

/** The pool members whose disagreement with a solution is counted: with it, the paper's z. */
const COMPARED = 3;

/** A solution for the machine, with the flips of the tabu search that found it, if one did. */
export type Target = Candidate & Pick<Outcome, "flipCounts">;

/** Sends the most uncertain variables of the search's latest solutions to the machine. */
export class SubProblemSelector {
  /** The calls that the machine takes at once. */
  readonly concurrency: number;
  readonly #terms: Terms;
  readonly #isGraph: boolean;
  readonly #pool: ElitePool;
  readonly #subProblems: SubProblemSolver;
  readonly #scorer: Scorer;
  readonly #run: Run;
  #waiting: Target;
  #inHand: { candidate: Candidate; picker: Promise<BlockPicker> } | undefined;

  constructor(
    run: Run,
    link: MachineLink,
    search: { terms: Terms; isGraph: boolean; pool: ElitePool },
    first: Target,
  ) {
    this.concurrency = link.concurrency;
    this.#terms = search.terms;
    this.#isGraph = search.isGraph;
    this.#pool = search.pool;
    this.#subProblems = new SubProblemSolver(run, link, search.terms);
    this.#scorer = scorerFor(run, search.terms);
    this.#run = run;
    this.#waiting = first;
  }

  /** The solution that the machine gets next, unless it has had it already. */
  get waiting(): Target | undefined {
    return this.#waiting === this.#inHand?.candidate ? undefined : this.#waiting;
  }

  /** The best solution shown since the last call is the one that the machine gets next. */
  show(outcome: Outcome): void {
    if (outcome.energy < (this.waiting?.energy ?? Number.POSITIVE_INFINITY))
      this.#waiting = outcome;
  }

  /** Makes `count` calls side by side on one solution, and returns it with their answers merged. */
  async refine(count: number): Promise<Candidate> {
    const candidate = this.#waiting;
    // Every draw comes before the first await, so that their order never depends on timing.
    const random = new Random(this.#run.random.seed());
    if (this.#inHand?.candidate !== candidate) {
      this.#inHand = { candidate, picker: this.#pickerFor(candidate) };
    }
    const picker = await this.#inHand.picker;
    const blocks: Uint32Array[] = [];
    for (const size of this.#subProblems.nextSizes(count)) {
      if (blocks.length === 0 || !picker.isSpent) blocks.push(picker.take(size, this.#isGraph));
    }
    const incumbent: Incumbent = { solution: candidate.solution.slice(), energy: candidate.energy };
    await this.#subProblems.refine(incumbent, blocks, random);
    return incumbent;
  }

  async #pickerFor({ solution, flipCounts }: Target): Promise<BlockPicker> {
    const { pacer } = this.#run;
    const best = this.#pool.members.slice(0, COMPARED);
    const others = best.map((member) => alignedWith(solution, member.solution));
    const disagreement = this.#scorer.disagreement([solution, ...others]);
    const scores = await pacer.run(this.#scorer.aggregate(disagreement, flipCounts));
    await pacer.proceed();
    return new BlockPicker(this.#terms.couplings, scores);
  }
}
