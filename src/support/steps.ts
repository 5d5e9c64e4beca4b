/**
 * Long work, cut into slices of a few milliseconds. It yields between slices and is told whether
 * to wind up, so one piece of code can run to its end, share a thread, or be stopped.
 */
export type Steps<Result> = Generator<void, Result, boolean>;

/** Runs work to its end without a pause. */
export function complete<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next(false);
    if (step.done) return step.value;
  }
}

/** Work that can be done without. It is dropped when it is told to wind up. */
export function* unlessWoundUp<Result>(steps: Steps<Result>): Steps<Result | undefined> {
  for (;;) {
    if (yield) return undefined;
    const step = steps.next(false);
    if (step.done) return step.value;
  }
}

/** In a loop over variables, the number of light rounds between two yields, less one. */
export const SLICE_MASK: number = 0x7fff;

/** Visits `0 … count − 1` in ranges. The loop stands in `visit`, as generators run loops slowly. */
export function* inSlices(
  count: number,
  visit: (from: number, to: number) => void,
  length: number = SLICE_MASK + 1,
): Steps<void> {
  for (let from = 0; from < count; from += length) {
    visit(from, Math.min(count, from + length));
    // Also after the last slice, unless it was short, or many loops of one slice would add up.
    if (count - from > length / 8) yield;
  }
}
