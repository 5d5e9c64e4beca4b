import { Pacer } from "../../executor/pacer";
import type { CallbackWatch } from "../../support/callback-watch";
import { clock } from "../../support/clock";
import { badValue } from "../../support/errors";
import type { Steps } from "../../support/steps";
import type { Objective } from "../run/objective";
import { type SavedRun, toCheckpoint } from "./checkpoint";
import type { CheckpointOptions } from "./options";

const EVERY_MS = 3000;
/** Unless the caller sets the interval, the search gets this many times what saving took. */
const SEARCH_PER_SAVE = 100;

/** Refuses the saved run of any other problem. */
export async function checkBelongs(saved: SavedRun, objective: Objective): Promise<void> {
  const fingerprint = await new Pacer(new AbortController().signal).run(objective.identify());
  if (saved.fingerprint === fingerprint) return;
  throw badValue(
    "INVALID_CHECKPOINT",
    "options.resume.fingerprint",
    saved.fingerprint,
    `"${fingerprint}". The checkpoint belongs to another problem`,
  );
}

/** Hands out a checkpoint when one is due. */
export class CheckpointScheduler {
  readonly #options: CheckpointOptions;
  readonly #callbacks: CallbackWatch;
  #fingerprint: string;
  #dueAt: number = 0;

  constructor(options: CheckpointOptions, saved: SavedRun | undefined, callbacks: CallbackWatch) {
    this.#callbacks = callbacks;
    this.#options = options;
    this.#fingerprint = saved?.fingerprint ?? "";
  }

  *prepare(objective: Objective): Steps<void> {
    if (this.#options.onCheckpoint) this.#fingerprint ||= yield* objective.identify();
  }

  saveIfDue(isLast: boolean, describe: () => Omit<SavedRun, "fingerprint">): void {
    const { onCheckpoint, checkpointEveryMs } = this.#options;
    const began = clock.now();
    if (!onCheckpoint || (began < this.#dueAt && !isLast)) return;
    const checkpoint = toCheckpoint({ fingerprint: this.#fingerprint, ...describe() });
    this.#callbacks.call(() => onCheckpoint(checkpoint));
    const cost = clock.now() - began;
    this.#dueAt = began + (checkpointEveryMs ?? Math.max(EVERY_MS, SEARCH_PER_SAVE * cost));
  }
}
