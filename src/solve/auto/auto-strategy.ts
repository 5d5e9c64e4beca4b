import type { Arena } from "../../kernel/arena";
import { programLength, writeProgram } from "../../kernel/replica-program";
import { anchored, unanchored } from "../../model/graph-conversion";
import type { Steps } from "../../model/steps";
import { evaluate } from "../../model/terms";
import { enumerate } from "../../search/enumeration";
import type { Ground } from "../../search/tasks";
import type { SolveOptions } from "../options";
import type { Run } from "../run";
import { denseMethods } from "./dense-methods";
import { effortFor } from "./effort";
import { graphMethods } from "./graph-methods";
import { machineBeside } from "./machine-pace";
import { type Method, tune } from "./method";
import { oneHotMethod } from "./one-hot-method";
import { Population } from "./population";
import { confirmOnMachine } from "./settled";
import { type Survey, survey } from "./survey";
import { tabuMethod } from "./tabu-method";

const ENUMERATE_UP_TO = 24;
const TASKS_PER_EPOCH = 4;
/** Long tasks end an epoch sooner, so that progress is still reported often. */
const WORK_PER_EPOCH = 2e8;

/** The best we have: exact methods as far as they reach, then a population search that suits the rest. */
export async function autoStrategy(run: Run): Promise<void> {
  const { objective, options, pacer } = run;
  if (objective.terms.size <= ENUMERATE_UP_TO && !options.machine) return solveByEnumeration(run);

  const found = await pacer.run(survey(objective.terms));
  const { terms, reduction } = found;
  run.stats.presolvedVariables = objective.terms.size - terms.size;
  const lift = (solution: Uint8Array): Uint8Array =>
    reduction ? unanchored(reduction.lift(anchored(solution))) : solution;
  if (terms.size === 0) return confirmOnMachine(run, lift(new Uint8Array(0)));
  run.lift = lift;
  choosePatience(run, found);

  const executor = await run.open(terms, (arena) => groundFor(found, arena));
  const population = new Population(run, executor, methodsFor(found, options));
  for (const given of run.initialSolutions) {
    const solution = reduction ? unanchored(reduction.project(anchored(given))) : given;
    population.adopt({ solution, energy: evaluate(terms, solution) });
    await pacer.proceed();
  }
  const machine = await machineBeside(run, executor, population, found);
  do {
    machine?.beginEpoch();
    for (let tasks = 0, work = 0; tasks < TASKS_PER_EPOCH && work < WORK_PER_EPOCH; tasks++) {
      const outcome = await population.step();
      machine?.show(outcome);
      work += outcome.work;
    }
    await machine?.endEpoch();
  } while (run.endEpoch());
}

async function solveByEnumeration(run: Run): Promise<void> {
  const { objective, leaderboard } = run;
  const steps = enumerate(objective.terms, leaderboard.keep, (best) => run.remember(best));
  for (const { solution } of await run.pacer.run(steps)) leaderboard.offer(solution);
  run.end({ reason: "optimal" });
}

function methodsFor({ terms, graph, choiceModels }: Survey, options: SolveOptions): Method[] {
  const oneHot = choiceModels.map((model, index) => oneHotMethod(model, index, options));
  if (terms.couplings.kind === "dense") {
    return [
      ...oneHot,
      ...denseMethods(terms, options),
      ...(graph ? graphMethods(graph, effortFor(options), 0.5) : []),
    ];
  }
  return [
    ...oneHot,
    ...(graph ? graphMethods(graph, effortFor(options), 1) : []),
    tabuMethod(terms.size, options, tune("wst", 0.1), 1),
  ];
}

function* groundFor({ graph, choiceModels }: Survey, arena: Arena): Steps<Omit<Ground, "image">> {
  if (!graph) return { choiceModels };
  const words = arena.allocate<Int32Array>(Int32Array, programLength(graph));
  return { choiceModels, asGraph: { graph, program: yield* writeProgram(graph, words) } };
}

/** Small problems are done at once, and huge ones would go on finding crumbs for hours. */
function choosePatience(run: Run, { terms, choiceModels }: Survey): void {
  const isHuge = terms.size > 50_000;
  const isTiny = terms.size <= 64 && choiceModels.length === 0;
  run.defaultPatience = isHuge || isTiny ? 6 : 20;
  run.leastGainShare = isHuge ? 0.01 : 0;
}
