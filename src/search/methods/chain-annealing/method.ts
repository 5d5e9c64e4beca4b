import { NONE } from "../../../kernel/constants";
import { evenlyIn, logarithmicallyIn, type Span } from "../draws";
import { FLAG, points, real, SEED, UPHILL_SHARE, WORK, whole } from "../fields";
import type { Planner, ProgramMethod } from "../method";
import type { ProgramSetting } from "../setting";
import { newPoints, type ProgramWorkspace } from "../workspace";
import { ChainAnnealing, type ChainTask } from "./task";

/** On a linear program, branch and bound mostly does better, but not at levelling the loads of bins. */
const WEIGHTS = { linear: 0.15, nonlinear: 3, balancing: 5 };
/** One task in this many lets the bottleneck rise, which other costs may make up for. */
const FREE_BOTTLENECK_EVERY = 4;
/** A task has time for this many sweeps, unless that is far more than other tasks ever get. */
const LEAST_SWEEPS = 60;
/** By this task, a planner has stopped doubling its work. */
const LATE_TASK = 30;
/** The factors by which a task is shorter than usual, and by which it cools. */
const SHORTENING: Span = [1, 8];
const COOLING: Span = [3, 10];
/** With more rows than these, some are always broken unless all have a strong penalty. */
const MANY_ROWS = 10_000;
const STRONG_PENALTY = 100;
/** With fewer rows, one task in this many has a strong penalty. */
const STRONG_EVERY = 8;
/** Repairs cost time and rule out paths through broken rows, so one task in this many makes none. */
const NO_REPAIRS_EVERY = 3;
const DEPTHS: Span = [1, 12];
/** The square root of the number of candidates for a repair. */
const BREADTHS: Span = [1, 3];
const MOST_PARENTS = 8;
/** A single parent is one of this many of the best members. */
const REHEATED = 4;

/** What sets the three methods apart. */
interface Variant {
  readonly parents: number;
  /** Of one round. */
  readonly sweeps: Span;
  /** The share of moves that go uphill at first. */
  readonly hot: Span;
  readonly share: number;
}

/** Annealing by moves that keep one-hot rows, with repairs of other rows as an ejection chain. */
export const chainAnnealing: ProgramMethod<ChainTask> = chainMethod("chain-annealing", {
  parents: 0,
  sweeps: [100, 5000],
  hot: [0.08, 0.35],
  share: 0.7,
});

/** The same, colder, from a member. */
export const chainReheating: ProgramMethod<ChainTask> = chainMethod("chain-reheating", {
  parents: 1,
  sweeps: [30, 1000],
  hot: [0.005, 0.15],
  share: 0.7,
});

/** Short rounds of the same, each from a cross of two members. */
export const chainCrossover: ProgramMethod<ChainTask> = chainMethod("chain-crossover", {
  parents: MOST_PARENTS,
  sweeps: [20, 150],
  hot: [0.003, 0.1],
  share: 1.5,
});

function chainMethod(name: string, variant: Variant): ProgramMethod<ChainTask> {
  return {
    name,
    searches: "program",
    appliesTo: () => true,
    planners: (setting) => [plannerFor(setting, variant, weightFor(setting))],
    fields: () => ({
      parents: points(0, MOST_PARENTS),
      work: WORK,
      workPerRound: WORK,
      hot: UPHILL_SHARE,
      cold: UPHILL_SHARE,
      penaltyFactor: real(1, 1e6),
      depth: whole(0, 100),
      breadth: whole(1, 100),
      holdsBottleneck: FLAG,
      seed: SEED,
    }),
    run: (plan, workspace) => workspace.part(newAnnealing).run(plan),
  };
}

function weightFor({ shape, roles }: ProgramSetting): number {
  const isBalancing = roles.bottleneck !== NONE && roles.cross.some((row) => row !== NONE);
  return WEIGHTS[isBalancing ? "balancing" : shape];
}

function newAnnealing(workspace: ProgramWorkspace): ChainAnnealing {
  return new ChainAnnealing(workspace.arena, workspace.prepared, workspace.part(newPoints));
}

function plannerFor(
  { program: { lower, rows }, roles, work }: ProgramSetting,
  { parents, sweeps, hot, share }: Variant,
  weight: number,
): Planner<Float64Array, ChainTask> {
  const sweepWork = 25 * lower.length + 5 * rows.column.length;
  const leastWork = Math.min(LEAST_SWEEPS * sweepWork, 3 * work(LATE_TASK));
  return {
    weight: weight * share,
    needs: Math.min(parents, 2),
    plan({ pool, random, index }) {
      const budget = Math.max(leastWork, work(index) / logarithmicallyIn(random, SHORTENING));
      const isStrong = rows.count > MANY_ROWS ? index % 4 < 3 : random.below(STRONG_EVERY) === 0;
      const first = logarithmicallyIn(random, hot);
      return {
        parents: parents === 1 ? pool.draw(1, random, REHEATED) : pool.draw(parents, random),
        work: budget,
        workPerRound: Math.min(budget, sweepWork * logarithmicallyIn(random, sweeps)),
        hot: first,
        cold: first / logarithmicallyIn(random, COOLING),
        depth:
          !isStrong && random.below(NO_REPAIRS_EVERY) === 0
            ? 0
            : Math.round(logarithmicallyIn(random, DEPTHS)),
        penaltyFactor: isStrong ? STRONG_PENALTY : 1,
        breadth: Math.round(evenlyIn(random, BREADTHS) ** 2),
        holdsBottleneck: roles.bottleneck !== NONE && random.below(FREE_BOTTLENECK_EVERY) > 0,
        seed: random.seed(),
      };
    },
  };
}
