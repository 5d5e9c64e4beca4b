import { searchBriefly } from "../../machine/heuristic-machine";
import { anchored, unanchored } from "../../problem/graph-conversion";
import { evaluate, type Terms } from "../../problem/terms";
import { descend } from "../../search/descent";
import { ElitePool } from "../../search/elite-pool";
import { enumerate } from "../../search/enumeration";
import type { PreparedMatrix } from "../../search/tasks";
import { Random } from "../../support/random";
import type { SolveOptions } from "../options";
import { type DefaultPatience, USUAL_PATIENCE } from "../patience";
import { openMatrix } from "../prepare";
import type { Run } from "../run";
import { blockRefinement } from "./block-refinement";
import { denseMethods } from "./dense-methods";
import { effortFor } from "./effort";
import { evolve } from "./evolution";
import { backboneMethods, graphMethods } from "./graph-methods";
import { hoppingMethods } from "./hopping-methods";
import { type Method, sharing } from "./method";
import { oneHotMethod, shareBesideRules } from "./one-hot-method";
import { withRecoveredMethods } from "./recovered-methods";
import { relaxationMethods } from "./relaxation-method";
import { sampleRows } from "./row-sample";
import { analyse, type Structure } from "./structure";
import { callGivenMachine } from "./sub-problem-selector";
import { tabuMethod, tabuPlan } from "./tabu-method";

const ENUMERATE_UP_TO = 24;
const SMALL_UP_TO = 300;
const HUGE_FROM = 50_000;

/**
 * The best we have: exact methods as far as they reach, then a population search that suits the
 * rest. The benchmarks weigh a method by naming it in `without`.
 */
export async function autoStrategy(
  run: Run,
  whole: Terms,
  without: readonly string[] = [],
): Promise<void> {
  const { options, pacer } = run;
  if (whole.size <= ENUMERATE_UP_TO && !options.machine) return solveByEnumeration(run, whole);

  if (whole.size <= SMALL_UP_TO && options.timeLimitMs !== undefined)
    await searchAtOnce(run, whole);
  if (whole.size > HUGE_FROM) await offerGreedySolution(run, whole);
  const found = await pacer.run(analyse(whole));
  const { terms, reduction, recovery } = found;
  if (recovery) run.stats.recovered = recovery.found;
  run.stats.presolvedVariables += whole.size - terms.size;
  const lift = (solution: Uint8Array): Uint8Array =>
    reduction ? unanchored(reduction.lift(anchored(solution))) : solution;
  if (terms.size === 0) return confirmOnMachine(run, whole, lift(new Uint8Array(0)));
  if (reduction)
    run.recast({ lift, project: (given) => unanchored(reduction.project(anchored(given))) });
  run.defaultPatience = patienceSuiting(found);

  const { executor, prepared } = await openMatrix(run, whole, found);
  await evolve(run, executor, {
    methods: methodsFor(found, prepared, options).filter(({ name }) => !without.includes(name)),
    candidateOf: (solution = new Uint8Array(terms.size)) => ({
      solution,
      energy: evaluate(terms, solution),
    }),
    refinement: (link, pool) =>
      blockRefinement(run, link, { terms, isGraph: found.graph !== undefined, pool }),
  });
}

async function solveByEnumeration(run: Run, terms: Terms): Promise<void> {
  const steps = enumerate(terms, run.best.keep, (best) => run.remember(best));
  for (const { solution } of await run.pacer.run(steps)) run.enter(solution);
  run.end({ reason: "optimal" });
}

/** Among many calls at once, a run may get less time than its analysis takes. This takes far less. */
async function searchAtOnce(run: Run, terms: Terms): Promise<void> {
  await run.pacer.proceed();
  const random = new Random(run.seed, 1);
  const [found] = searchBriefly(terms, [random.bits(terms.size)], random);
  run.holdInReserve(found.solution);
}

/** Set-up takes long enough for a time limit to strike, which must find something on record. */
async function offerGreedySolution(run: Run, terms: Terms): Promise<void> {
  const solution = new Uint8Array(terms.size);
  await run.pacer.run(descend(terms, solution));
  await run.pacer.proceed();
  run.enter(solution);
}

/** Ends a run whose optimum is proven. */
async function confirmOnMachine(run: Run, terms: Terms, solution: Uint8Array): Promise<void> {
  run.enter(solution);
  const search = { terms, isGraph: terms.couplings.kind === "sparse", pool: new ElitePool(1) };
  await callGivenMachine(run, { solution, energy: run.best.best.energy }, (link) =>
    blockRefinement(run, link, search),
  );
  run.end({ reason: "optimal" });
}

function methodsFor(
  { terms, graph, backbone, choiceModels, recovery }: Structure,
  { recovered }: PreparedMatrix,
  options: SolveOptions,
): Method[] {
  const sample = sampleRows(terms);
  const oneHot = choiceModels.map((model, index) => oneHotMethod(model, index, options));
  const onGraph = graph ? graphMethods(graph, effortFor(options)) : [];
  if (backbone)
    onGraph.push(
      ...backboneMethods(backbone, effortFor(options), tabuPlan(terms.size, 1, options)),
    );
  const onMatrix =
    terms.couplings.kind === "dense"
      ? [...denseMethods(terms, sample, options), ...relaxationMethods(terms, options)]
      : [tabuMethod(terms.size, options, 0.1, 1)];
  // Hops cannot keep up with the moves of a permutation, or cover a huge problem in time.
  const mayHop = !choiceModels[0]?.isPermutation && terms.size <= HUGE_FROM;
  const hopping = mayHop
    ? hoppingMethods(terms, sample, effortFor(options), backbone !== undefined)
    : [];
  const plain = [...onGraph, ...onMatrix, ...hopping];
  if (!recovery || !recovered) return [...oneHot, ...plain];
  const oneHotShare = shareBesideRules(choiceModels[0], recovery.hasRows);
  return [
    ...sharing(oneHot, oneHotShare),
    ...withRecoveredMethods(plain, recovery, recovered, terms, options),
  ];
}

/** Tiny problems are done at once, and huge ones would go on finding crumbs for hours. */
function patienceSuiting({ terms: { size }, choiceModels, recovery }: Structure): DefaultPatience {
  if (size > HUGE_FROM) return { epochs: 6, leastGainShare: 0.01 };
  if (recovery) return USUAL_PATIENCE;
  if (size <= 64 && choiceModels.length === 0) return { epochs: 6, leastGainShare: 0 };
  // The smaller the problem, the quicker an epoch.
  return { epochs: Math.max(20, Math.min(150, Math.ceil(20_000 / size))), leastGainShare: 0 };
}
