import type { Arena } from "../../kernel/arena";
import { graphSpace } from "../../problem/expression-graph";
import { compare } from "../../search/candidate";
import { eachPoint, pointCount } from "../../search/expressions/enumeration";
import { MoveSampler } from "../../search/expressions/move-sampler";
import type {
  GraphPoints,
  PreparedExpressions,
} from "../../search/expressions/prepared-expressions";
import { expressionPlanners } from "../../search/tasks";
import type { Steps } from "../../support/steps";
import { MATRIX_OPTIONS } from "../ignored-options";
import {
  evolve,
  giveHelpersATurn,
  hasHelpers,
  type SearchedProblem,
} from "../population/evolution";
import { noteIgnored } from "../run/stats";
import type { View } from "../run/view";
import type { Chooser } from "../sub-problems/sub-problem";
import { moveChooser } from "./moves";
import type { GraphOrigin } from "./origin";

/** Every point is tried if that visits no more nodes and values than these. */
const ENUMERATE_UP_TO = 1e7;
/** Trying a point costs as much as this many more nodes. */
const NODES_PER_POINT = 60;
const NODES_PER_SLICE = 1e5;

/** A graph, laid out for the kernel. */
export interface GraphStage {
  readonly arena: Arena;
  readonly prepared: PreparedExpressions;
  readonly points: GraphPoints;
}

/** Searches an expression graph. It is proven only by trying every point, or by reaching the least cost that there can be. */
export async function expressionStrategy(
  given: View<Float64Array>,
  stage: GraphStage,
  origin: GraphOrigin,
): Promise<void> {
  const { run } = given;
  const { arena, prepared, points } = stage;
  const { graph } = prepared;
  const view = given.withEnergyError(origin.costError);
  view.claimBound(origin.leastCost);
  let sampler: MoveSampler | undefined;
  const problem: SearchedProblem<Float64Array> = {
    view,
    space: graphSpace(graph),
    candidateOf: (solution) => points.assess(points.valuesOf(solution)),
    chooser(): Chooser<Float64Array> {
      // The arena frees nothing, and a machine that leads asks for a chooser in every epoch.
      sampler ??= new MoveSampler(arena, prepared.searched, points.size);
      return moveChooser(points, sampler, run.pacer);
    },
  };
  const isAtBound = (): boolean => run.best.cutoff <= origin.leastCost;
  noteIgnored(run, MATRIX_OPTIONS);
  const size = graph.operand.length + graph.op.length + points.size;
  // Where the machine leads, the host does not search even a small graph.
  const isSmall = run.isLedByMachine
    ? points.size === 0
    : pointCount(graph) * (size + NODES_PER_POINT) <= ENUMERATE_UP_TO;
  const broken = isSmall ? await run.pacer.run(enumerate(view, points, size, isAtBound)) : [];
  if (!isSmall) {
    await run.epochs.begin();
    await evolve(problem, {
      executor: run.resources.open(view, { arena, prepared, size }),
      planners: expressionPlanners(prepared, run.options),
      isConclusive: isAtBound,
    });
  }
  const prover = origin.keepsAllPoints || isAtBound() ? view : view.withoutProofs();
  if (run.best.best.violation && broken.length > 0) {
    origin.onInfeasible(rulesThatRuleOut(broken));
    prover.claimInfeasible();
  }
  if (isSmall) prover.claimList();
  if (hasHelpers(run)) await giveHelpersATurn(problem);
  prover.claimOptimal();
}

/** Offers every point until `isDone`. If none is feasible, it returns each set of rules that one breaks. */
function* enumerate(
  view: View<Float64Array>,
  points: GraphPoints,
  size: number,
  isDone: () => boolean,
): Steps<number[][]> {
  const { graph, nodeValues } = points;
  const rules = [...graph.ruleWeight.keys()].filter((node) => graph.ruleWeight[node] > 0);
  const broken = new Map<string, number[]>();
  let [hasFeasible, visited] = [false, 0];
  let nearest = { energy: Infinity, violation: Infinity };
  for (const point of eachPoint(graph)) {
    const candidate = points.assess(point);
    const { energy, violation = 0 } = candidate;
    hasFeasible ||= violation === 0;
    if (!hasFeasible) {
      const own = rules.filter((rule) => nodeValues[rule] > 0);
      broken.set(own.join(), own);
    }
    if (violation === 0 || (!hasFeasible && compare(candidate, nearest) < 0)) {
      nearest = { energy, violation };
      view.offer(candidate, "enumeration");
    }
    if (isDone()) break;
    visited += size + NODES_PER_POINT;
    if (visited < NODES_PER_SLICE) continue;
    visited = 0;
    yield;
  }
  return hasFeasible ? [] : [...broken.values()];
}

/** Rules of which every set has one, and none of which can be spared. */
function rulesThatRuleOut(sets: readonly (readonly number[])[]): number[] {
  const kept = new Set(sets.flat());
  for (const rule of [...kept]) {
    kept.delete(rule);
    if (!sets.every((set) => set.some((own) => kept.has(own)))) kept.add(rule);
  }
  return [...kept];
}
