import type { Constraints } from "./constraints";
import type { Node } from "./nodes";
import type { Choice, Variable } from "./variables";

/** What a model held at one moment. Later changes to the model do not reach it. */
export interface Definition {
  readonly variables: readonly (Variable | Choice)[];
  readonly atomCount: number;
  /** The atoms that are real. */
  readonly reals: ReadonlySet<number>;
  readonly objective: Node;
  /** The objective's terms, each as often as it is used. */
  readonly objectiveTerms: number;
  readonly sense: "min" | "max";
  readonly constraints: Constraints;
  /** By how much a constraint with reals may be broken. */
  readonly tolerance: number;
  /** False if its numbers may not be the ones that were meant. */
  readonly mayProve: boolean;
}
