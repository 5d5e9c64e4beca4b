import { type Candidate, compare, NOTHING, type Outcome } from "../../search/candidate";
import { Random } from "../../support/random";
import { MachineLink } from "../machine-link";
import type { Run } from "../run";

/** A solution for the machine, with the flips of the tabu search that found it, if one did. */
export type Target = Candidate & Pick<Outcome, "flipCounts">;

/** Makes `count` calls side by side on one solution, and returns it with their answers merged. */
export type Round = (count: number, random: Random) => Promise<Candidate>;

/** Gets ready for any number of rounds on a solution. */
export type Refinement = (target: Target) => Promise<Round>;

/** Chooses which of the search's latest solutions the machine works on. */
export class SubProblemSelector {
  /** The calls that the machine takes at once. */
  readonly concurrency: number;
  readonly #run: Run;
  readonly #refinement: Refinement;
  #waiting: Target;
  #inHand: { candidate: Candidate; round: Promise<Round> } | undefined;

  constructor(run: Run, link: MachineLink, refinement: Refinement, first: Target) {
    this.concurrency = link.concurrency;
    this.#run = run;
    this.#refinement = refinement;
    this.#waiting = first;
  }

  /** The solution that the machine gets next, unless it has had it already. */
  get waiting(): Target | undefined {
    return this.#waiting === this.#inHand?.candidate ? undefined : this.#waiting;
  }

  /** The best solution shown since the last call is the one that the machine gets next. */
  show(outcome: Outcome): void {
    if (compare(outcome, this.waiting ?? NOTHING) < 0) this.#waiting = outcome;
  }

  async refine(count: number): Promise<Candidate> {
    const candidate = this.#waiting;
    // Every draw comes before the first await, so that their order never depends on timing.
    const random = new Random(this.#run.random.seed());
    if (this.#inHand?.candidate !== candidate)
      this.#inHand = { candidate, round: this.#refinement(candidate) };
    return (await this.#inHand.round)(count, random);
  }
}

/** A machine that the caller gave gets one round, even if the answer is already proven. */
export async function callGivenMachine(
  run: Run,
  target: Target,
  refinement: (link: MachineLink) => Refinement,
): Promise<void> {
  const link = run.options.machine && MachineLink.for(run);
  if (link)
    await new SubProblemSelector(run, link, refinement(link), target).refine(link.concurrency);
}
