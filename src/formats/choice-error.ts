import { QuboError } from "../support/errors";
import type { Format } from "./problem";

/** What {@link readProblem} throws for a file that it can read only once the caller has chosen how. */
export interface ChoiceError extends QuboError {
  /** The formats that the content fits, for the option `format`. */
  readonly formats?: readonly Format[];
  /** How many problems the file holds, for the option `instance`. */
  readonly instances?: number;
}

export function choiceError(
  message: string,
  choices: Pick<ChoiceError, "formats" | "instances">,
): ChoiceError {
  return Object.assign(new QuboError("INVALID_OPTION", message), choices);
}
