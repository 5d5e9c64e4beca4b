import type { Constraints } from "./constraints";
import type { Node } from "./nodes";
import type { Choice, Variable } from "./variables";

/** What a model held at one moment. Later changes to the model do not reach it. */
export interface Definition {
  readonly variables: readonly (Variable | Choice)[];
  readonly atomCount: number;
  readonly objective: Node;
  readonly sense: "min" | "max";
  readonly constraints: Constraints;
}
