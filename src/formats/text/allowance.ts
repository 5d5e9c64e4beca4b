import { QuboError } from "../../support/errors";

/** What each part of a text costs to read, in steps of roughly 100 ns. */
export const READING_STEPS = {
  /** Each pass over a byte: to unpack it, to find the lines, and to decode it. */
  byte: 1 / 32,
  /** On top of that for xz, which has no limit to how far it unpacks, as gzip has. */
  xzByte: 1 / 20,
  line: 2,
  decodedLine: 6,
  jsonByte: 2,
  /** A byte of the long arrays of numbers in dimod's JSON, which make no objects. */
  flatJsonByte: 1 / 2,
  token: 5,
  /** A token of either LP format, whose grammars take longer. */
  lpToken: 12,
  /** A line that is cut into fields, for lack of a faster way to its numbers. */
  splitLine: 16,
  splitByte: 3 / 2,
  /** A cell of a binary array. */
  cell: 1 / 8,
  /** A cell of a table, cut out of its line. */
  textCell: 3 / 4,
  /** Given back for each cell in a run of zeros, so that a sparse table in gzip opens at any size. */
  zeroRebate: 1 / 8,
  /** A cell of a full matrix that is not plainly 0. */
  entry: 2,
} as const;

/** What each part of a model costs to hold and solve, in units of roughly 120 bytes. */
export const MODEL_UNITS = { term: 1, constraint: 6, variable: 8 } as const;

/** Any file may cost the least amount. Text that is not packed stays below the rate for each byte. */
const [LEAST_STEPS, STEPS_PER_BYTE] = [50_000_000, 40];
const [LEAST_UNITS, UNITS_PER_BYTE] = [4_000_000, 12];

/** Keeps the time and memory that a file costs in step with its size, whatever it declares or unpacks to. */
export class Allowance {
  /** The bytes that have arrived, before any unpacking. */
  fileBytes: number = 0;
  #steps: number = 0;
  #units: number = 0;

  spendOnReading(steps: number): void {
    this.#steps += steps;
    if (this.#steps > LEAST_STEPS && this.#steps > STEPS_PER_BYTE * this.fileBytes)
      throw this.#exceeded("more data");
  }

  spendOnModel(units: number): void {
    this.#units += units;
    if (this.#units > LEAST_UNITS && this.#units > UNITS_PER_BYTE * this.fileBytes)
      throw this.#exceeded("a larger model");
  }

  #exceeded(what: string): QuboError {
    return new QuboError(
      "LIMIT_EXCEEDED",
      `The file declares or unpacks to ${what} than its ${this.fileBytes} bytes allow; ` +
        "expected a size in step with the file's own. If it is packed and meant to be so large, unpack it first.",
    );
  }
}
