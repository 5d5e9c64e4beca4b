/** A range of values, with the round ones among them that deserve a label. */
export interface Axis {
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** Where a value lies, from 0 at the axis's start to 1 at its end. */
  fractionOf(value: number): number;
}

const WANTED_TICKS = 6;
/** Values closer than this share of their size would get the same label. */
const NARROWEST_SPAN = 1e-10;

export function linearAxis(least: number, most: number): Axis {
  const size = Math.max(Math.abs(least), Math.abs(most));
  const margin = most - least > NARROWEST_SPAN * size ? 0 : size / 100 || 1;
  const step = roundStep((most / 2 - least / 2 + margin) / (WANTED_TICKS / 2));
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

/** The smallest of 1, 2 or 5 times a power of ten that is at least `rough`. */
function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

function tick(value: number): Axis["ticks"][number] {
  return { value, label: String(Number(value.toPrecision(13))) };
}
