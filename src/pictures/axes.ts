import { numberText } from "./svg";

/** A range of values, with the round ones among them that deserve a label. */
export interface Axis {
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** Where a value lies, from 0 at the axis's start to 1 at its end. */
  fractionOf(value: number): number;
}

export interface AxisOptions {
  /** About how many steps it has. Default 6. */
  readonly steps?: number;
  /** Whether only whole numbers get a label. */
  readonly isWhole?: boolean;
}

/** Values closer than this share of their size would get the same label. */
const NARROWEST_SPAN = 1e-12;

export function linearAxis(least: number, most: number, options: AxisOptions = {}): Axis {
  const { steps = 6, isWhole = false } = options;
  const size = Math.max(Math.abs(least), Math.abs(most));
  const margin = most - least > NARROWEST_SPAN * size ? 0 : size / 100 || 1;
  const rough = (most / 2 - least / 2 + margin) / (steps / 2);
  const step = roundStep(isWhole ? Math.max(1, rough) : rough);
  const first = Math.floor((least - margin) / step);
  const count = Math.ceil((most + margin) / step) - first;
  return {
    ticks: Array.from({ length: count + 1 }, (_, k) => tick((first + k) * step)),
    fractionOf: (value) => (value / step - first) / count,
  };
}

/** Spans whole powers of ten. `least` must be above 0; smaller values land on the start. */
export function logAxis(least: number, most: number): Axis {
  const first = Math.floor(Math.log10(least));
  const count = Math.max(1, Math.ceil(Math.log10(most)) - first);
  return {
    ticks: Array.from({ length: count + 1 }, (_, k) => tick(10 ** (first + k))),
    fractionOf: (value) => Math.max(0, (Math.log10(value) - first) / count),
  };
}

/** The least and the greatest, or 1 and 1 if there are none. */
export function extent(values: readonly number[]): [number, number] {
  if (values.length === 0) return [1, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `rough`. */
function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

function tick(value: number): Axis["ticks"][number] {
  return { value, label: numberText(Number(value.toPrecision(14))) };
}
