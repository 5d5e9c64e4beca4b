import type { State } from "../../problem/solution-space";
import type { Outcome } from "../../search/candidate";
import type { Helper } from "./helper";
import type { Prover } from "./prover";

/** What a strategy does on the caller's thread, between its tasks. */
export interface Companion<S extends State> {
  /** They take turns as the user's methods do. */
  readonly helpers?: readonly Helper<S>[];
  /** Has tasks of its own run among the search's. */
  readonly prover?: Prover<S>;
  /** Is called once an outcome has been merged. The next task waits for it. */
  afterTask?(outcome: Outcome<S>): Promise<void>;
  /** Whether it has left nothing to search for. */
  isConclusive(): boolean;
  /** Plain data for a checkpoint. */
  save(): unknown;
}
