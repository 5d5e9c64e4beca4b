import type { Outcome } from "../search/candidate";
import { MUTATION_RULES, MutationAnnealer } from "../search/mutation-annealer";
import { ranked } from "../search/ranking";
import { paperTenure, type TabuTask } from "../search/tabu-task";
import { Random } from "../support/random";
import { MachineLink } from "./machine-link";
import { pickOptions } from "./options";
import { cutIntoBlocks, type Draft, Refinery } from "./refinement";
import type { Run } from "./run";
import { scorerFor } from "./scoring";

/**
 * The paper would have stopped by now: a whole swing of the mutation rate has found nothing, and
 * later swings are weaker. Any budget that is left goes to a new attempt.
 */
const STUCK_AFTER_EPOCHS = 30;

/** One run of the paper's loop, between two epochs. */
interface Attempt {
  readonly solutions: Uint8Array[];
  /** The paper's t. */
  readonly epoch: number;
  readonly idleEpochs: number;
  readonly lowest: number;
}

/** IC-D²S as published: the paper's Algorithm 2, with the corrections in docs/algorithm.md. */
export async function paperStrategy(run: Run): Promise<void> {
  const { options, random, pacer } = run;
  const { terms } = run.objective;
  const { populationSize = 4 } = options;
  const executor = await run.open({ terms, choiceModels: [] });
  const link = MachineLink.for(run);
  const refinery = link && new Refinery(run, link, terms);
  const score = scorerFor(run, terms);
  const annealer = new MutationAnnealer(pickOptions(options, MUTATION_RULES));

  let attempt = run.resumed as Attempt | undefined;
  if (!attempt) {
    const drafts = await startingDrafts(run, populationSize);
    await Promise.all(drafts.map((draft) => refinery?.sweep(draft, new Random(random.seed()))));
    attempt = attemptFrom(drafts.map(({ solution }) => solution));
  }

  do {
    if (attempt.idleEpochs >= STUCK_AFTER_EPOCHS) {
      attempt = attemptFrom(attempt.solutions.map(() => random.bits(terms.size)));
    }
    const { solutions, epoch } = attempt;
    const found: Outcome[] = await Promise.all(
      solutions.map((start) => executor.submit(tabuTask(run, start))),
    );
    for (const outcome of found) run.record("tabu", outcome);

    const rounds = [];
    for (const { solution, energy, flipCounts } of found) {
      const scores = await pacer.run(
        score(
          found.map((outcome) => outcome.solution),
          flipCounts,
        ),
      );
      await pacer.proceed();
      const sizes = refinery?.nextSizes(refinery.link.concurrency) ?? [];
      const chosen = ranked(
        scores,
        sizes.reduce((sum, size) => sum + size, 0),
      );
      const blocks = cutIntoBlocks(chosen, sizes);
      const draft: Draft = { solution: solution.slice(), energy };
      const refined = refinery?.refine(draft, blocks, new Random(random.seed()));
      // One block only, or a large fabric would leave mutation nothing to work on.
      rounds.push({ draft, scores, exclude: blocks[0], refined });
    }
    await Promise.all(rounds.map(({ refined }) => refined));
    for (const { draft } of rounds) run.offer(draft);

    const mutated: Uint8Array[] = [];
    for (const { draft, scores, exclude } of rounds) {
      await pacer.proceed();
      mutated.push(
        annealer.mutate(draft.solution, scores, { epoch, exclude, seed: random.seed() }),
      );
    }
    attempt = advanced(attempt, mutated, Math.min(...rounds.map(({ draft }) => draft.energy)));
  } while (run.endEpoch(() => attempt));
}

function attemptFrom(solutions: Uint8Array[]): Attempt {
  return { solutions, epoch: 0, idleEpochs: 0, lowest: Number.POSITIVE_INFINITY };
}

function advanced(before: Attempt, solutions: Uint8Array[], energy: number): Attempt {
  return {
    solutions,
    epoch: before.epoch + 1,
    idleEpochs: energy < before.lowest ? 0 : before.idleEpochs + 1,
    lowest: Math.min(before.lowest, energy),
  };
}

/** The caller's best solutions, and random ones to make up the number. */
async function startingDrafts(run: Run, count: number): Promise<Draft[]> {
  const { objective, initialSolutions, random } = run;
  const drafts: Draft[] = [];
  for (let p = 0; p < Math.max(count, initialSolutions.length); p++) {
    await run.pacer.proceed();
    const solution = initialSolutions[p]?.slice() ?? random.bits(objective.terms.size);
    drafts.push({ solution, energy: objective.costOf(solution) });
    run.remember(drafts[p]);
  }
  return drafts.sort((a, b) => a.energy - b.energy).slice(0, count);
}

function tabuTask({ options, random }: Run, start: Uint8Array): TabuTask {
  return {
    kind: "tabu",
    start,
    seed: random.seed(),
    tenure: options.tenure ?? paperTenure(start.length),
    tenureSpread: options.tenureSpread ?? 0,
    moves: options.movesPerSearch ?? 5 * start.length,
    patience: Number.POSITIVE_INFINITY,
  };
}
