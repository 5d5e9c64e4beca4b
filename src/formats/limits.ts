/** The largest files the readers take, beside `LIMITS`. Past these they refuse with `LIMIT_EXCEEDED`. */
export const FILE_LIMITS: {
  /** Bytes in a file, after unpacking. */
  readonly unpackedBytes: number;
  /** Bytes in a JSON file, or in an xz file before unpacking. Both are read whole. */
  readonly jsonBytes: number;
  /** Levels of arrays and objects in a JSON file. */
  readonly jsonNesting: number;
  /** Bytes in one line of any other text file. */
  readonly lineBytes: number;
  /** Empty lines in a row. */
  readonly emptyLines: number;
  /** Terms in a file. */
  readonly terms: number;
  /** Terms in a model's file, each of which is kept as it was written. */
  readonly lpTerms: number;
  /** Constraints in a model's file. */
  readonly constraints: number;
} = Object.freeze({
  unpackedBytes: 2 ** 33,
  jsonBytes: 500_000_000,
  jsonNesting: 64,
  lineBytes: 2 ** 26,
  emptyLines: 1_000_000,
  terms: 1_000_000_000,
  lpTerms: 10_000_000,
  constraints: 5_000_000,
});
