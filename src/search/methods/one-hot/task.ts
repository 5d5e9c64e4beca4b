import type { Landscape, TabuPlan } from "../../../kernel/landscape";
import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { Outcome } from "../../candidate";
import type { ChoiceModel } from "../../constrained/one-hot/choice-model";
import { ChoiceWalk, type StageRecord } from "../../constrained/one-hot/choice-walk";
import { runTabuTask } from "../../tabu-task";

/** Anneals among the states that keep the groups, and then lets tabu search break them if it pays. */
export interface ChoiceTask {
  /** Which of the problem's choice models to walk on. */
  readonly model: number;
  /** Moves for each choice, over the whole fall in temperature. */
  readonly sweeps: number;
  /** The share of moves that should go uphill at the start. */
  readonly climbShare: number;
  readonly polish: TabuPlan;
  readonly seed: number;
}

const STAGES = 48;
const MOVES_PER_SLICE = 1024;
/** The pilot run cools by this factor at a time. */
const PILOT_COOLING = 0.75;
const MOST_PILOT_STAGES = 120;
/** Penalties freeze long before an objective does, so the pilot ends only after this many stages with no uphill move. */
const PILOT_FROZEN_STAGES = 12;

export function* runChoiceTask(
  landscape: Landscape,
  model: ChoiceModel,
  task: ChoiceTask,
): Steps<Outcome> {
  const random = new Random(task.seed);
  const walk = new ChoiceWalk(model, random);
  const pilotMoves = Math.max(200, walk.choices.length);
  const { hot, cold } = yield* findTemperatures(walk, pilotMoves, task.climbShare);
  const moves = Math.ceil((task.sweeps * model.variables.length) / STAGES);
  let best = { choices: walk.choices.slice(), energy: walk.energy };
  for (let stage = 0; stage <= STAGES; stage++) {
    const temperature = stage < STAGES ? hot * (cold / hot) ** (stage / (STAGES - 1)) : 0;
    const record = yield* runStage(walk, moves, temperature);
    if (walk.energy < best.energy) best = { choices: walk.choices.slice(), energy: walk.energy };
    if (!record) break;
  }
  const found = yield* runTabuTask(landscape, {
    ...task.polish,
    start: walk.bitsOf(best.choices, landscape.image.size),
    seed: random.seed(),
  });
  return { ...found, moves: found.moves + moves * (STAGES + 1), work: found.work + walk.work };
}

/** A quick cooling from infinite temperature, which notes where uphill moves become rare and where they end. */
function* findTemperatures(
  walk: ChoiceWalk,
  moves: number,
  climbShare: number,
): Steps<{ hot: number; cold: number }> {
  const first = yield* runStage(walk, moves, Number.POSITIVE_INFINITY);
  const typicalClimb = first?.climbs ? first.height / first.climbs : 1;
  let [hot, cold] = [typicalClimb, typicalClimb];
  for (
    let stage = 0, frozenStages = 0;
    stage < MOST_PILOT_STAGES && frozenStages < PILOT_FROZEN_STAGES;
    stage++
  ) {
    const temperature = typicalClimb * PILOT_COOLING ** stage;
    const record = yield* runStage(walk, moves, temperature);
    if (!record) break;
    // Rounding makes level moves look slightly uphill.
    const hasClimbed = record.height > 1e-9 * typicalClimb;
    frozenStages = hasClimbed ? 0 : frozenStages + 1;
    if (hasClimbed) cold = temperature;
    if (record.climbs >= climbShare * moves && hasClimbed) hot = temperature * PILOT_COOLING;
  }
  return { hot, cold: Math.min(hot, cold) * PILOT_COOLING ** 2 };
}

/** Stays at one temperature. Returns nothing if told to wind up. */
function* runStage(
  walk: ChoiceWalk,
  moves: number,
  temperature: number,
): Steps<StageRecord | undefined> {
  const record: StageRecord = { climbs: 0, height: 0 };
  for (let left = moves; left > 0; left -= MOVES_PER_SLICE) {
    walk.move(Math.min(left, MOVES_PER_SLICE), temperature, record);
    if (yield) return undefined;
  }
  return record;
}
