import { spinsOf } from "../problem/bits";
import type { IsingModel } from "../problem/ising-model";
import { check, checkOptions, integerRule, numberRule, type Rule } from "../support/checks";
import { Random } from "../support/random";
import { checkFits } from "./answers";
import { solveInSoftware } from "./heuristic-machine";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";
import { DELAY, pause } from "./waiting";

/** Options for {@link emulatedChip}. */
export interface EmulatedChipOptions {
  /** Its spins, up to 2,000, any spare one included. Default 45. */
  size?: number;
  /** The largest magnitude of a coupling. Default 14. */
  maxCoupling?: number;
  /** How long each call waits, which it reports as device time. Default 0. */
  latencyMs?: number;
  /** The chance that a spin is read out wrongly, from 0 to 0.5. Default 0. */
  noise?: number;
}

const ADVICE = "(wrap the chip in limitPrecision)";

const NO_FIELD: Rule = {
  expected: `0, as the chip has no fields ${ADVICE}`,
  accepts: (value: unknown): boolean => value === 0,
};

/**
 * Software with the limits of a small oscillator chip: 45 spins, integer couplings within ±14, no
 * fields, no start state, and one sample a call. It refuses any other problem, so wrap it in
 * {@link limitPrecision}. The same problem and seed give the same answer.
 */
export function emulatedChip(options: EmulatedChipOptions = {}): IsingMachine {
  checkOptions("options", options, {
    size: integerRule(1, 2000),
    maxCoupling: integerRule(1),
    latencyMs: DELAY,
    noise: numberRule(0, 0.5),
  });
  const { size = 45, maxCoupling = 14, latencyMs = 0, noise = 0 } = options;
  const range = integerRule(-maxCoupling, maxCoupling);
  const coupling: Rule = { ...range, expected: `${range.expected} ${ADVICE}` };
  return {
    size,
    async solve(problem: IsingModel, { seed, signal }: MachineContext): Promise<IsingAnswer> {
      checkFits(problem, size);
      for (const [i, field] of problem.h.entries()) check(`problem.h[${i}]`, field, NO_FIELD);
      for (const [i, j, J] of problem.couplings()) {
        if (!coupling.accepts(J)) check(`The coupling (${i}, ${j})`, J, coupling);
      }
      await pause(latencyMs, signal);
      const random = new Random(seed);
      const settled = solveInSoftware(problem, spinsOf(random.bits(problem.size)), random.seed());
      const sample = settled.map((spin) => (random.fraction() < noise ? -spin : spin));
      return { samples: [sample], deviceTimeMs: latencyMs };
    },
  };
}
