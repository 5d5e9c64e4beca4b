import type { IsingMachine } from "./ising-machine";

/** More calls at once than this would only fill the memory with sub-problems. */
const MOST_CALLS_AT_ONCE = 1024;

/** What a wrapper of `machine` can take, if it keeps `spareSpins` of each call for itself. */
export function capacityOf(
  machine: IsingMachine,
  spareSpins: number = 0,
): Omit<IsingMachine, "solve"> {
  const { size, concurrency = 1, callSizes, startEmbedding } = machine;
  return {
    size: size - spareSpins,
    concurrency,
    ...(callSizes && { callSizes: callSizes.map((each) => Math.max(1, each - spareSpins)) }),
    // A spare spin is coupled to all the others, which no sparse graph has room for.
    ...(startEmbedding && spareSpins === 0 && { startEmbedding: startEmbedding.bind(machine) }),
  };
}

/** One size for each of the calls that will be made at once. */
export function callSizesOf({ size, concurrency = 1, callSizes = [size] }: IsingMachine): number[] {
  const length = Math.min(concurrency, MOST_CALLS_AT_ONCE);
  return Array.from({ length }, (_, k) => callSizes[k % callSizes.length]);
}
