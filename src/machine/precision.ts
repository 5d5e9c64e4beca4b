import type { Entry } from "../problem/entries";
import { IsingModel } from "../problem/ising-model";
import { isThenable } from "../support/callback-watch";
import {
  BOOLEAN,
  check,
  checkOptions,
  FUNCTION,
  integerRule,
  POSITIVE,
  type Rule,
} from "../support/checks";
import { checkedSamples, checkFits, checkMachineShape } from "./answers";
import { capacityOf } from "./capacity";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";
import { type Quantized, quantize, type RoundingReport } from "./quantize";

/** Options for {@link limitPrecision}. */
export interface PrecisionOptions {
  /** The largest magnitude that the device takes, for couplings and fields alike. */
  maxCoupling: number;
  /** `false` if the device has no fields. They then cost one of its spins. Default `true`. */
  fields?: boolean;
  /**
   * Chooses the factor for a problem's coefficients. What then falls out of range is clipped.
   * Default: a factor that loses nothing if there is one, or else the largest that clips nothing.
   */
  scale?: (problem: IsingModel) => number;
  /** Told, for each call, what rounding lost. */
  onRounding?: (report: RoundingReport) => void;
}

const RULES: Record<keyof PrecisionOptions, Rule> = {
  maxCoupling: integerRule(1),
  fields: BOOLEAN,
  scale: FUNCTION,
  onRounding: FUNCTION,
};

/**
 * Lets a device that takes only small integers solve any problem. With `fields: false` the device
 * sees h = 0, the fields are couplings to its last spin, and the wrapper's `size` is one less.
 *
 * @example
 * ```ts
 * const machine = limitPrecision(chip, { maxCoupling: 14, fields: false });
 * ```
 */
export function limitPrecision(device: IsingMachine, options: PrecisionOptions): IsingMachine {
  checkMachineShape("device", device, "INVALID_INPUT");
  checkOptions("options", options, RULES);
  const { maxCoupling, fields = true, scale, onRounding } = options;
  check("options.maxCoupling", maxCoupling, RULES.maxCoupling, "INVALID_OPTION");
  if (!fields) check("device.size", device.size, integerRule(2));
  const capacity = capacityOf(device, fields ? 0 : 1);
  return {
    ...capacity,
    async solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
      if (!context.chains) checkFits(problem, capacity.size);
      const factor = scale && (await scale(problem));
      if (scale) check("options.scale's result", factor, POSITIVE, "INVALID_OPTION");
      const rounded = quantize(problem, maxCoupling, factor);
      const returned: unknown = onRounding?.(rounded.report);
      if (isThenable(returned)) {
        if (context.watchCallback) context.watchCallback(returned);
        else await returned;
      }
      if (!fields) return solveFolded(device, rounded, context);
      return device.solve(IsingModel.from({ h: rounded.h, couplings: rounded.couplings }), context);
    },
  };
}

async function solveFolded(
  device: IsingMachine,
  { h, couplings }: Quantized,
  context: MachineContext,
): Promise<IsingAnswer> {
  const spare = h.length;
  const folded = IsingModel.from({
    h: new Float64Array(spare + 1),
    couplings: [...couplings, ...h.map((field, i): Entry => [i, spare, field])],
  });
  const initial = Int8Array.from([...context.initial, 1]);
  const answer = await device.solve(folded, { ...context, initial });
  // Without fields a state and its mirror image are equally good. The spare spin tells which came.
  const samples = checkedSamples(answer, folded.size).map((sample) =>
    sample.subarray(0, spare).map((spin) => spin * sample[spare]),
  );
  return { ...answer, samples };
}
