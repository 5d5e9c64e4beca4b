import { Lanes } from "../../../kernel/lanes";
import { type Drive, Oscillators } from "../../../kernel/oscillators";
import type { Random } from "../../../support/random";
import type { Spectrum } from "../../dense/spectrum";
import { alignedWith } from "../../elite-pool";
import { evenlyIn, type Span } from "../draws";
import { isAgainstTheClock } from "../effort";
import { bitVectors, real, record, SEED, whole } from "../fields";
import type { MatrixMethod, Planner } from "../method";
import type { MatrixSetting } from "../setting";
import { TABU_FIELDS, tabuPlan } from "../tabu/plan";
import { type MatrixWorkspace, newLandscape } from "../workspace";
import { type BifurcationTask, runBifurcationTask } from "./task";

/** From nothing. The first tasks are slow and have little tilt, which finds the widest basins. */
const FRESH = { weight: 1.2, spring: 0.9, mostTilt: 0.17, mostShortening: 0.75, tasksToVary: 12 };
/** A task that is cut off is worth little, so one takes about a quarter of the time limit at most. */
const DURATIONS: Span = [80, 400];
const DURATION_TIMES_SIZE_SQUARED_PER_MS = 5e7;

/** From parents. Later tasks are shorter, tilt more, and more often have a single parent. */
const BRED = { weight: 2, largestPool: 128, tasksToVary: 100, firstTilt: 0.13, extraTilt: 0.12 };
const BRED_DURATIONS: Span = [40, 250];
const BRED_SPRINGS: Span = [0.55, 0.88];
const [FIRST_STRETCH, STRETCH_LOST] = [1.6, 0.6];

const LAST_SPRING = 0.25;
/** With a larger squared time step times stiffness, the stiffest mode would not settle. */
const STABILITY_LIMIT = 3.6;
const POLISH_ROUNDS = 0.5;

/** What one bifurcation is to do. */
interface Course {
  readonly parents: readonly Uint8Array[];
  readonly duration: number;
  /** At 1 the start is forgotten; at 0.5 most of it survives. */
  readonly spring: number;
  /** As a share of the field. */
  readonly mostTilt: number;
}

/** Simulated bifurcation on a full matrix. */
export const bifurcation: MatrixMethod<BifurcationTask> = {
  name: "bifurcation",
  searches: "matrix",
  appliesTo: ({ image }) => image.lanes !== Lanes.sparse,
  planners: (setting) => (setting.spectrum ? [fresh(setting, setting.spectrum)] : []),
  fields: () => ({
    parents: bitVectors(0, 2),
    tilt: real(0),
    drive: record<Drive>({
      steps: whole(0),
      firstSpring: real(-10, 10),
      lastSpring: real(-10, 10),
      coupling: real(0),
      timeStep: real(0, 10),
    }),
    polish: record(TABU_FIELDS),
    seed: SEED,
  }),
  run: (plan, workspace) =>
    runBifurcationTask(workspace.part(newLandscape), workspace.part(newOscillators), plan),
};

/** The same, from midway between two members. */
export const recombination: MatrixMethod<BifurcationTask> = {
  ...bifurcation,
  name: "recombination",
  planners: (setting) => (setting.spectrum ? [bred(setting, setting.spectrum)] : []),
};

function newOscillators({ arena, prepared }: MatrixWorkspace): Oscillators {
  return new Oscillators(arena, prepared.image);
}

function fresh(setting: MatrixSetting, spectrum: Spectrum): Planner<Uint8Array, BifurcationTask> {
  const { terms, tuning } = setting;
  const limitMs = isAgainstTheClock(tuning) ? (tuning.timeLimitMs as number) : Infinity;
  const affordable = (DURATION_TIMES_SIZE_SQUARED_PER_MS * limitMs) / terms.size ** 2;
  const longest = Math.max(DURATIONS[0], Math.min(DURATIONS[1], affordable));
  return {
    weight: FRESH.weight,
    needs: 0,
    plan({ random, index }) {
      const progress = Math.min(1, (1 + index) / FRESH.tasksToVary);
      const duration = longest * evenlyIn(random, [1 - FRESH.mostShortening * progress, 1]);
      const mostTilt = FRESH.mostTilt * progress;
      const course = { parents: [], duration, spring: FRESH.spring, mostTilt };
      return planOf(course, setting, spectrum, random);
    },
  };
}

function bred(setting: MatrixSetting, spectrum: Spectrum): Planner<Uint8Array, BifurcationTask> {
  return {
    weight: BRED.weight,
    needs: 2,
    largestPool: BRED.largestPool,
    plan({ pool, random, index }) {
      const progress = Math.min(1, index / BRED.tasksToVary);
      // A single parent has its own surroundings searched, which a distant partner would lead away from.
      const parents = pool.draw(random.fraction() < progress / 2 ? 1 : 2, random);
      const duration = evenlyIn(random, BRED_DURATIONS) * (FIRST_STRETCH - STRETCH_LOST * progress);
      const spring = evenlyIn(random, BRED_SPRINGS);
      const mostTilt = BRED.firstTilt + BRED.extraTilt * progress;
      return planOf({ parents, duration, spring, mostTilt }, setting, spectrum, random);
    },
  };
}

function planOf(
  { parents, duration, spring, mostTilt }: Course,
  setting: MatrixSetting,
  { field, stiffness }: Spectrum,
  random: Random,
): BifurcationTask {
  const timeStep = Math.sqrt(STABILITY_LIMIT / (1 + stiffness));
  return {
    parents: parents.map((parent) => alignedWith(parents[0], parent)),
    tilt: evenlyIn(random, [0, mostTilt]) * field,
    drive: {
      steps: Math.ceil(duration / timeStep),
      firstSpring: spring,
      lastSpring: LAST_SPRING,
      coupling: 2 / field,
      timeStep,
    },
    polish: tabuPlan(setting, POLISH_ROUNDS),
    seed: random.seed(),
  };
}
