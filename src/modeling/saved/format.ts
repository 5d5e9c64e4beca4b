// The stored format, which docs/saved-models.md describes. Every later release must open version 1.

export const SAVED_FORMAT = "icd2s-model";
export const SAVED_VERSION = 1;

/** A whole model as plain data, which this and every later release can open with `Model.fromJSON`. */
export interface SavedModel {
  /** Tells it from other JSON. */
  readonly format: "icd2s-model";
  /** The version of the format. */
  readonly version: number;
  /** The rest is described in docs/saved-models.md. */
  readonly [key: string]: unknown;
}

/** Options for `Model.fromJSON`. */
export interface LoadOptions {
  /** Opens it even if that takes far more time and memory than its size suggests. Default: false. */
  trusted?: boolean;
}

/** A node, table, constraint or interval. A field that is `undefined` is left out. */
export type Entry = Readonly<Record<string, unknown>>;

/** The index of a node in the array `nodes`. */
export type Reference = number;

/** Counts of terms stop here, as JSON has no infinity. */
export const MOST_TERMS: number = Number.MAX_SAFE_INTEGER;
