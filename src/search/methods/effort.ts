/** Without a time limit, tasks stop doubling at this much work, which takes about 10 ms. */
const UNTIMED_WORK = 1e7;
/** From there they grow by as much again over this many tasks. */
const SLOW_GROWTH = 10;
/** No task takes much over two seconds, so that progress is still reported. */
const MOST_WORK = 2e9;
const TASKS_PER_TIME_LIMIT = 8;

/** What bounds a run. */
export interface Limits {
  readonly timeLimitMs?: number;
  readonly maxEpochs?: number;
}

/** Whether only the clock bounds a run. Such a run cannot repeat, so it need not try to. */
export function isAgainstTheClock({ timeLimitMs, maxEpochs }: Limits): boolean {
  return timeLimitMs !== undefined && maxEpochs === undefined;
}

/** The rounds, each of which costs `roundWork`, that a method's `index`-th task is to take. */
export type Effort = (index: number, roundWork: number) => number;

/**
 * One slow cooling beats many quick ones, but only if it ends in time. So each task is twice as
 * long as the last, until they take a fair part of the time that there is.
 */
export function effortFor(options: Limits): Effort {
  const timed = (1e6 * (options.timeLimitMs ?? 0)) / TASKS_PER_TIME_LIMIT;
  return (index, roundWork) => {
    const untimed = Math.max(UNTIMED_WORK, 50 * roundWork) * (1 + index / SLOW_GROWTH);
    const most = Math.min(MOST_WORK, isAgainstTheClock(options) ? timed : untimed);
    return Math.ceil(Math.max(10, Math.min(16 * 2 ** index, most / roundWork)));
  };
}
