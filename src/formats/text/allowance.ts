import { QuboError } from "../../support/errors";

/** What each part of a text costs to read, in steps of roughly 100 ns. */
export const READING_STEPS: Readonly<
  Record<"byte" | "line" | "decodedLine" | "decodedByte" | "token" | "jsonByte", number>
> = { byte: 1 / 16, line: 2, decodedLine: 6, decodedByte: 1 / 4, token: 4, jsonByte: 2 };

/** What each part of a model costs to hold and solve, in units of roughly 120 bytes. */
export const MODEL_UNITS: Readonly<Record<"term" | "constraint" | "variable", number>> = {
  term: 1,
  constraint: 6,
  variable: 8,
};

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
