import type { Random } from "../support/random";
import { BorderWalk } from "./border-walk";
import type { ModelRun } from "./model-run";
import { type Draft, Position } from "./position";
import { typicalPrices } from "./pressures";
import { Repair } from "./repair";

/** How many of a search's solutions are repaired: fewer where each takes long. */
const MOST_REPAIRS = 8;
const PAIRS_PER_ROUND = 2 ** 20;

/** Takes the solutions of a penalised QUBO the rest of the way, on the constraints themselves. */
export class Finisher {
  readonly position: Position;
  /** How many solutions it would like from each search. */
  readonly appetite: number;
  readonly #run: ModelRun;
  readonly #repairs: number;
  readonly #repair: Repair;
  readonly #walk: BorderWalk;

  constructor(run: ModelRun, random: Random) {
    const position = new Position(run.compiled);
    const { size, couplings } = position.terms;
    const pairs = position.rows.reduce((sum, { form }) => sum + form.indices.length ** 2, 0);
    const { keep = 1 } = run.options;
    this.position = position;
    this.#run = run;
    this.#repairs = Math.min(
      MOST_REPAIRS,
      Math.ceil(PAIRS_PER_ROUND / (size + couplings.pairs + pairs)),
    );
    this.#repair = new Repair(position);
    this.#walk = new BorderWalk(position, typicalPrices(run.compiled), random);
    this.appetite = Math.min(this.#repairs + 4 * (keep - 1), Number.MAX_SAFE_INTEGER);
  }

  /** Puts a first answer on record, in case time runs out before a search has one. */
  async sketch(): Promise<void> {
    const { linear } = this.position.terms;
    const greedy = Uint8Array.from(linear, (cost) => Number(cost < 0));
    await this.harvest([greedy, new Uint8Array(linear.length)], 0);
  }

  /** Puts the best of them and of their improvements on record. Says whether any is feasible. */
  async harvest(solutions: readonly Uint8Array[], epochs: number): Promise<boolean> {
    const run = this.#run;
    const drafts = distinct(solutions.map((solution) => this.position.assess(solution)));
    for (const draft of drafts.slice(0, this.#repairs)) {
      drafts.push(await run.pace(this.#repair.improve(draft)));
      if (run.isLate) break;
    }
    if (epochs > 0 && !run.cutOff) {
      const walked = await run.pace(this.#walk.from(ranked(drafts)[0], epochs));
      drafts.push(await run.pace(this.#repair.improve(walked)));
    }
    return this.#record(ranked(drafts));
  }

  /** Goes past `keep`, as an integer can have two spellings and a rounded row can be wrong. */
  #record(drafts: readonly Draft[]): boolean {
    const { keep = 1 } = this.#run.options;
    let feasible = 0;
    for (const [place, { bits, breach }] of drafts.entries()) {
      if (place >= keep && (breach > 0 || feasible >= 2 * keep - 1)) break;
      feasible += Number(this.#run.offer(bits));
    }
    return feasible > 0;
  }
}

function ranked(drafts: readonly Draft[]): Draft[] {
  return distinct(drafts).sort((a, b) => a.breach - b.breach || a.cost - b.cost);
}

/** Solutions that differ only in their slack are one draft. */
function distinct(drafts: readonly Draft[]): Draft[] {
  const decoder = new TextDecoder();
  return [...new Map(drafts.map((draft) => [decoder.decode(draft.bits), draft])).values()];
}
