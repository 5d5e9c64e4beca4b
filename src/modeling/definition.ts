import type { LinearForm } from "./linear-form";
import type { Node } from "./nodes";
import type { Choice, Variable } from "./variables";

/** `low ≤ form ≤ high`, over atoms. A side without a bound is infinite. */
export interface Constraint {
  readonly name: string;
  readonly form: LinearForm;
  readonly low: number;
  readonly high: number;
  readonly penalty?: number;
}

/** What a model held at one moment. Later changes to the model do not reach it. */
export interface Definition {
  readonly variables: readonly (Variable | Choice)[];
  readonly atomCount: number;
  readonly objective: Node;
  readonly sense: "min" | "max";
  readonly constraints: readonly Constraint[];
}
