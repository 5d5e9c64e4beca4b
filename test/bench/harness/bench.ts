import { mkdirSync } from "node:fs";
import { join } from "node:path";
import pLimit, { type LimitFunction } from "p-limit";
import { RunnerPool } from "../runner/pool";
import type { Measurement, Trial } from "../runner/trial";
import { duration } from "./figures";
import type { CommonFlags } from "./flags";
import { Journal } from "./journal";
import type { Outcome } from "./outcome";
import { publish } from "./report";

/** What every benchmark works with: it runs trials, remembers them and publishes the tables. */
export class Bench {
  readonly flags: CommonFlags;
  /** Our runs and the peers' wait their turn in this one queue. */
  readonly queue: LimitFunction;
  readonly #name: string;
  readonly #journal: Journal<Measurement>;
  readonly #runners: RunnerPool;

  constructor(name: string, flags: CommonFlags) {
    const { cache, docs, resume = false, jobs = 1 } = flags;
    for (const folder of [cache, docs]) mkdirSync(folder, { recursive: true });
    this.flags = flags;
    this.queue = pLimit(jobs);
    this.#name = name;
    this.#journal = new Journal(join(cache, `${name}.jsonl`), { resume });
    this.#runners = new RunnerPool(join(cache, `${name}-runner.mjs`));
  }

  async measure(trial: Trial): Promise<Measurement> {
    const saved = this.#journal.get(trial);
    if (saved) return saved;
    const measurement = await this.queue(() => this.#runners.run(trial));
    const { instance, baseline = "icd2s", options } = trial;
    announce(`${instance.name} ${baseline} ${JSON.stringify(options)}`, measurement);
    return this.#journal.add(trial, measurement);
  }

  /** One after another, whatever `--jobs` says: for runs that need every core. */
  async measureInTurn(trials: readonly Trial[]): Promise<Measurement[]> {
    const measurements: Measurement[] = [];
    for (const trial of trials) measurements.push(await this.measure(trial));
    return measurements;
  }

  publish(paragraphs: readonly string[], section: string = this.#name): void {
    publish(this.flags.docs, section, paragraphs);
  }
}

export function announce(run: string, { energy, elapsedMs }: Outcome): void {
  console.error(`${run}: ${energy} in ${duration(elapsedMs)}`);
}
