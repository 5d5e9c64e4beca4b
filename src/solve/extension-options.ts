import type { QuboMatrix } from "../problem/qubo-matrix";
import type { ControlParameters } from "../search/control-parameters";
import { BUILT_IN_METHODS } from "../search/methods";
import type { MutationAnnealer } from "../search/mutation-annealer";
import type { TabuSearch } from "../search/tabu-search";
import { check, choiceRule, FUNCTION, type Rule } from "../support/checks";
import { badValue } from "../support/errors";
import { MACHINE } from "./machine-options";
import type { Solution } from "./result";
import { OTHER_SOURCES } from "./run/best-solutions";

/** What a {@link SearchMethod} is given for one turn. */
export interface MethodContext {
  /** The problem in the user's own variables, as bits to minimise. */
  readonly problem: QuboMatrix;
  /** Copies of good solutions, with their energies in `problem`. It is best first, and never empty. */
  readonly elite: readonly Solution[];
  /** A method that draws only from this makes runs that repeat. */
  readonly seed: number;
  /** Fires if the run ends before this turn has. */
  readonly signal: AbortSignal;
}

/** A user's way to find solutions. It takes turns beside the built-in methods, on the caller's thread. */
export interface SearchMethod {
  /** Its name in `stats.methods`, and the `source` of its improvements. */
  readonly name: string;
  /** A 0 or 1 for each variable. It may be worse than the elite. */
  run(context: MethodContext): ArrayLike<number> | Promise<ArrayLike<number>>;
}

/** What `selectVariables` is given for one call to the machine. */
export interface SelectionContext extends MethodContext {
  /** A copy of the bits that the machine is to improve. */
  readonly solution: Uint8Array;
  /** The most variables that the call can hold. */
  readonly size: number;
}

/** A new best solution. Its energy is in the user's own terms. */
export interface Improvement extends Solution {
  /**
   * A method's name, `"machine"`, or one of `"initial"`, `"greedy"`, `"presolve"`, `"enumeration"`,
   * `"neighbours"`, `"least-violation"` and `"exact-amounts"`. Later versions may add more.
   */
  source: string;
  /** The time since the call. */
  elapsedMs: number;
}

/** The options of {@link solveQubo} that add to its search, or replace parts of it. */
export interface ExtensionOptions {
  /** Methods that take turns beside the built-in ones, under `"auto"`. */
  methods?: readonly SearchMethod[];
  /** Built-in methods to leave out, by their names in {@link BUILT_IN_METHODS}. */
  without?: readonly string[];
  /**
   * Chooses the machine's next sub-problem: from 1 to `size` different variables. If no machine is
   * given, `heuristicMachine` solves it.
   */
  selectVariables?: (context: SelectionContext) => ArrayLike<number> | Promise<ArrayLike<number>>;
  /** Called with each new best solution, as it is found. */
  onImprovement?: (improvement: Improvement) => void;
  /** Under `"paper"`, runs Algorithm 1, on the caller's thread. Make it for the matrix to minimise. */
  tabuSearch?: TabuSearch;
  /** Under `"paper"`, scores and selects the variables. */
  controlParameters?: ControlParameters;
  /** Under `"paper"`, mutates the solutions. */
  mutationAnnealer?: MutationAnnealer;
}

export const EXTENSION_RULES: Record<keyof ExtensionOptions, Rule> = {
  methods: { expected: "an array of methods", accepts: Array.isArray },
  without: { expected: "an array of names of methods", accepts: Array.isArray },
  selectVariables: FUNCTION,
  onImprovement: FUNCTION,
  tabuSearch: instanceRule("TabuSearch", "run"),
  controlParameters: instanceRule(
    "ControlParameters",
    "disagreement",
    "stability",
    "aggregate",
    "select",
  ),
  mutationAnnealer: instanceRule("MutationAnnealer", "mutate"),
};

/** The ESM and CommonJS builds each have their own classes, so an instance is known by its methods. */
function instanceRule(className: string, ...methods: string[]): Rule {
  return {
    expected: `a ${className}, or an object with its methods: ${methods.join(", ")}`,
    accepts: (value) => methods.every((name) => typeof Object(value)[name] === "function"),
  };
}

export function checkExtensionOptions({ methods = [], without = [] }: ExtensionOptions): void {
  for (const [k, name] of without.entries())
    check(`options.without[${k}]`, name, choiceRule(...BUILT_IN_METHODS), "INVALID_OPTION");
  const builtIn = BUILT_IN_METHODS.filter((name) => !without.includes(name));
  const taken = new Set([...builtIn, ...OTHER_SOURCES, MACHINE]);
  for (const [k, method] of methods.entries()) {
    const where = `options.methods[${k}]`;
    if (typeof method !== "object" || method === null)
      throw badValue("INVALID_OPTION", where, method, "an object with a name and run");
    check(`${where}.run`, method.run, FUNCTION, "INVALID_OPTION");
    if (typeof method.name !== "string" || method.name === "" || taken.has(method.name)) {
      const expected = "a name that no other method or source of solutions has";
      throw badValue("INVALID_OPTION", `${where}.name`, method.name, expected);
    }
    taken.add(method.name);
  }
}
