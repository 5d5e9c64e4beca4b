import type { Box, Program } from "../problem/program";
import type { Arena } from "./arena";
import type { PumpHandle } from "./bindings.generated";
import type { ProgramImage } from "./program-image";

/** Where the first-order method stands. Its values are approximate, so they only guide a search. */
export interface Iterate {
  readonly point: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  /** The balance of primal and dual steps. */
  readonly primalWeight: number;
}

/** How integers are pushed towards whole values. */
export interface Pushing {
  /** The most that a push moves a variable in one step. */
  readonly mostStrength: number;
  /** The random part of a push, as a share of it. */
  readonly noise: number;
  readonly stepsPerPush: number;
}

/** The kernel's first-order method, which can also push integers towards whole values. */
export class Pump implements Box, Iterate {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly point: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly #kernel: Arena["kernel"];
  readonly #pump: PumpHandle;

  constructor(arena: Arena, image: ProgramImage, { lower, rows }: Program) {
    const { kernel } = arena;
    const pump = kernel.newPump(image.program);
    this.#kernel = kernel;
    this.#pump = pump;
    this.lower = arena.doubles(kernel.pumpLower(pump), lower.length);
    this.upper = arena.doubles(kernel.pumpUpper(pump), lower.length);
    this.point = arena.doubles(kernel.pumpPoint(pump), lower.length);
    this.duals = arena.doubles(kernel.pumpDuals(pump), rows.count);
    this.reducedCosts = arena.doubles(kernel.pumpReducedCosts(pump), lower.length);
  }

  get work(): number {
    return this.#kernel.pumpWork(this.#pump);
  }

  get primalWeight(): number {
    return this.#kernel.primalWeightOf(this.#pump);
  }

  /** The sum of the integers' distances from whole values, while they are pushed. */
  get fractionality(): number {
    return this.#kernel.fractionalityOf(this.#pump);
  }

  reset(seed: number): void {
    this.#kernel.resetPump(this.#pump, seed);
  }

  /** Starts on the box, by default from 0. Returns false if propagation leaves no point in it. */
  begin(from?: Iterate): boolean {
    this.point.fill(0).set(from?.point ?? []);
    this.duals.fill(0).set(from?.duals ?? []);
    return this.#kernel.beginRelaxation(this.#pump, from?.primalWeight ?? 0) !== 0;
  }

  /** Returns whether it has reached the accuracy. */
  advance(work: number, accuracy: number): boolean {
    return this.#kernel.advanceRelaxation(this.#pump, work, accuracy) !== 0;
  }

  beginPushing({ mostStrength, noise, stepsPerPush }: Pushing): void {
    this.#kernel.beginPushing(this.#pump, mostStrength, noise, stepsPerPush);
  }

  /** Steers the fractionality to `target`. The whole run is to take `runWork`. */
  advancePushing(work: number, target: number, runWork: number): void {
    this.#kernel.advancePushing(this.#pump, work, target, runWork);
  }

  /** Writes the iterate. */
  report(): void {
    this.#kernel.reportRelaxation(this.#pump);
  }
}
