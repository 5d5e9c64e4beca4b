import { setTimeout as sleep } from "node:timers/promises";
import { heuristicMachine, IsingModel, QuboMatrix } from "icd2s";
import { randomRows } from "../support/problems";

/** Its one ground state is (−1, +1, −1). */
export const TRIO = IsingModel.from({ h: [1, -2, 0.5], couplings: [[1, 2, 3]], offset: 10 });
export const TRIO_GROUND = Int8Array.of(-1, 1, -1);

export const randomQubo = (size, seed = 1) => QuboMatrix.fromDense(randomRows(size, seed));
export const randomIsing = (size, seed = 1) => randomQubo(size, seed).toIsing();

/** Calls a machine as the solver would. */
export async function call(machine, problem = TRIO, context = {}) {
  const initial = new Int8Array(problem.size).fill(1);
  const { signal } = new AbortController();
  return machine.solve(problem, { signal, seed: 1, initial, ...context });
}

export const never = () => new Promise(() => {});

export const passing = (message = "busy", hints = {}) =>
  Object.assign(new Error(message), { retryable: true, ...hints });

/**
 * A sound device that keeps a log. `before(number, context)` runs ahead of each call, and what it
 * returns, if anything, stands in for the answer.
 */
export function device({ size = 6, concurrency = 1, delayMs = 0, before = () => {} } = {}) {
  const software = heuristicMachine({ size });
  return {
    size,
    concurrency,
    problems: [],
    underWay: 0,
    mostUnderWay: 0,
    async solve(problem, context) {
      const number = this.problems.push(problem);
      this.mostUnderWay = Math.max(this.mostUnderWay, ++this.underWay);
      try {
        if (delayMs > 0) await sleep(delayMs, undefined, { signal: context.signal });
        return (await before(number, context)) ?? software.solve(problem, context);
      } finally {
        this.underWay--;
      }
    },
  };
}

/** A device whose first `count` calls throw. */
export const failing = (count, error = passing(), options = {}) =>
  device({
    ...options,
    before(number) {
      if (number <= count) throw error;
    },
  });

/** A promise, and the function that settles it. */
export function gate() {
  let open: (value?: unknown) => void;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { opened, open };
}
