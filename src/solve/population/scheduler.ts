import type { TaskRunner } from "../../executor/task-executor";
import type { State } from "../../problem/solution-space";
import type { Outcome } from "../../search/candidate";
import { clock } from "../../support/clock";
import type { Run } from "../run/run";
import type { Helper } from "./helper";

/** A helper rests until the next outcome if tasks had less than this share of the thread during its call. */
const LEAST_SEARCH_SHARE = 0.25;

/** When the helpers are called, and when their answers are merged. */
export interface Scheduler<S extends State> {
  beginEpoch(): void;
  show(outcome: Outcome<S>): void;
  endEpoch(): Promise<void>;
  /** Starts no more calls. */
  stop(): void;
}

/** One round of calls runs beside each epoch and is merged at its end, so that runs repeat. */
export function synchronousScheduler<S extends State>(helpers: readonly Helper<S>[]): Scheduler<S> {
  let rounds: Promise<(() => void)[]>;
  return {
    beginEpoch(): void {
      const active = helpers.filter(({ hasRetired }) => !hasRetired);
      rounds = Promise.all(active.map((helper) => helper.round(helper.concurrency)));
    },
    show(outcome: Outcome<S>): void {
      for (const helper of helpers) helper.show?.(outcome);
    },
    async endEpoch(): Promise<void> {
      for (const merge of await rounds) merge();
    },
    stop(): void {},
  };
}

/** Against the clock, neither the tasks nor the helpers ever wait for the others' answers. */
export function asynchronousScheduler<S extends State>(
  helpers: readonly Helper<S>[],
  run: Run,
  executor: TaskRunner<S>,
): Scheduler<S> {
  const resting: (() => void)[] = [];
  let isStopped = false;
  const keepCalling = async (helper: Helper<S>): Promise<void> => {
    while (!isStopped && !helper.hasRetired) {
      const [began, searched] = [clock.now(), executor.busyMs];
      (await helper.round(1))();
      // Code that computes on this thread must leave time for the tasks.
      const mustRest = executor.busyMs - searched <= LEAST_SEARCH_SHARE * (clock.now() - began);
      if (mustRest && !helper.hasOwnThread)
        await new Promise<void>((resume) => resting.push(resume));
      await run.pacer.proceed();
    }
  };
  for (const helper of helpers) {
    for (let slot = 0; slot < helper.concurrency; slot++)
      keepCalling(helper).catch((error: unknown) => run.ending.fail(error));
  }
  return {
    beginEpoch(): void {},
    show(outcome: Outcome<S>): void {
      for (const helper of helpers) helper.show?.(outcome);
      for (const resume of resting.splice(0)) resume();
    },
    endEpoch: async (): Promise<void> => {},
    stop(): void {
      isStopped = true;
    },
  };
}
