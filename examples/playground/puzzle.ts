import type { Model } from "icd2s";
import type { LabelledMatrix } from "icd2s/formats";
import type { Picture } from "../../src/pictures/picture-of";

/** A problem, and how to show its solutions. */
export interface Puzzle {
  readonly problem: LabelledMatrix | { readonly model: Model };
  /** What its value stands for. */
  readonly measure: string;
  readonly caption: string;
  /** The code that states or reads it, and so defines `model` or `matrix`. */
  readonly code: string;
  readonly picture?: Picture;
}
