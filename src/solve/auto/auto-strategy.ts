import { anchored, unanchored } from "../../problem/graph-conversion";
import { evaluate } from "../../problem/terms";
import { descend } from "../../search/descent";
import { enumerate } from "../../search/enumeration";
import type { SolveOptions } from "../options";
import type { DefaultPatience } from "../patience";
import type { Run } from "../run";
import { denseMethods } from "./dense-methods";
import { effortFor } from "./effort";
import { graphMethods } from "./graph-methods";
import { hoppingMethods } from "./hopping-methods";
import { machineSchedulerFor, type SavedScheduler } from "./machine-scheduler";
import type { Method } from "./method";
import { oneHotMethod } from "./one-hot-method";
import { Population, type SavedPopulation } from "./population";
import { confirmOnMachine } from "./proven-optimum";
import { analyse, type Structure } from "./structure";
import { tabuMethod } from "./tabu-method";

const ENUMERATE_UP_TO = 24;
const HUGE_FROM = 50_000;
const TASKS_PER_EPOCH = 4;
/** Long tasks end an epoch sooner, so that progress is still reported often. */
const WORK_PER_EPOCH = 2e8;

/**
 * The best we have: exact methods as far as they reach, then a population search that suits the
 * rest. The benchmarks weigh a piece by naming it in `without`: a method, or "restarts".
 */
export async function autoStrategy(run: Run, without: readonly string[] = []): Promise<void> {
  const { objective, options, pacer } = run;
  if (objective.terms.size <= ENUMERATE_UP_TO && !options.machine) return solveByEnumeration(run);

  if (objective.terms.size > HUGE_FROM) await offerGreedySolution(run);
  const found = await pacer.run(analyse(objective.terms));
  const { terms, reduction } = found;
  run.stats.presolvedVariables = objective.terms.size - terms.size;
  const lift = (solution: Uint8Array): Uint8Array =>
    reduction ? unanchored(reduction.lift(anchored(solution))) : solution;
  if (terms.size === 0) return confirmOnMachine(run, lift(new Uint8Array(0)));
  run.lift = lift;
  run.defaultPatience = patienceSuiting(found);

  const executor = await run.open(found);
  const saved = run.resumed as { population: SavedPopulation; pace?: SavedScheduler } | undefined;
  const methods = methodsFor(found, options).filter(({ name }) => !without.includes(name));
  const population = new Population(run, executor, methods, saved?.population);
  population.mayRestart = !without.includes("restarts");
  for (const given of saved ? [] : run.initialSolutions) {
    const solution = reduction ? unanchored(reduction.project(anchored(given))) : given;
    population.adopt({ solution, energy: evaluate(terms, solution) });
    await pacer.proceed();
  }
  const machine = await machineSchedulerFor(run, executor, population, found, saved?.pace);
  do {
    machine?.beginEpoch();
    for (let tasks = 0, work = 0; tasks < TASKS_PER_EPOCH && work < WORK_PER_EPOCH; tasks++) {
      const outcome = await population.step();
      machine?.show(outcome);
      work += outcome.work;
    }
    await machine?.endEpoch();
  } while (run.endEpoch(() => ({ population: population.save(), pace: machine?.save() })));
}

async function solveByEnumeration(run: Run): Promise<void> {
  const { objective, best } = run;
  const steps = enumerate(objective.terms, best.keep, (best) => run.remember(best));
  for (const { solution } of await run.pacer.run(steps)) best.offer(solution);
  run.end({ reason: "optimal" });
}

/** Set-up takes long enough for a time limit to strike, which must find something on record. */
async function offerGreedySolution({ objective, best, pacer }: Run): Promise<void> {
  const solution = new Uint8Array(objective.terms.size);
  await pacer.run(descend(objective.terms, solution));
  await pacer.proceed();
  best.offer(solution);
}

function methodsFor({ terms, graph, choiceModels }: Structure, options: SolveOptions): Method[] {
  const oneHot = choiceModels.map((model, index) => oneHotMethod(model, index, options));
  const onGraph = graph ? graphMethods(graph, effortFor(options)) : [];
  const onMatrix =
    terms.couplings.kind === "dense"
      ? denseMethods(terms, options)
      : [tabuMethod(terms.size, options, 0.1, 1)];
  // Hops cannot keep up with the moves of a permutation, or cover a huge problem in time.
  const mayHop = !choiceModels[0]?.isPermutation && terms.size <= HUGE_FROM;
  const hopping = mayHop ? hoppingMethods(terms, effortFor(options)) : [];
  return [...oneHot, ...onGraph, ...onMatrix, ...hopping];
}

/** Tiny problems are done at once, and huge ones would go on finding crumbs for hours. */
function patienceSuiting({ terms: { size }, choiceModels }: Structure): DefaultPatience {
  if (size > HUGE_FROM) return { epochs: 6, leastGainShare: 0.01 };
  if (size <= 64 && choiceModels.length === 0) return { epochs: 6, leastGainShare: 0 };
  // The smaller the problem, the quicker an epoch.
  return { epochs: Math.max(20, Math.min(150, Math.ceil(20_000 / size))), leastGainShare: 0 };
}
