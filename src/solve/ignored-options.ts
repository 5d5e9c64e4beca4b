// Which options have no effect, given the others. A run lists them in `stats.ignoredOptions`.
import { CONTROL_RULES } from "../search/control-parameters";
import { MUTATION_RULES } from "../search/mutation-annealer";
import { TABU_RULES } from "../search/tabu-search";
import { asksForMachine, type RunOptions, type SolveOptions } from "./options";

type Name = keyof SolveOptions;

const TENURES = Object.keys(TABU_RULES) as Name[];
const SCHEDULE = Object.keys(MUTATION_RULES) as Name[];
const WEIGHTS = Object.keys(CONTROL_RULES) as Name[];
const SCORING: Name[] = [...WEIGHTS, "useControlParameters"];
const PAPER_PARTS: Name[] = ["tabuSearch", "controlParameters", "mutationAnnealer"];

/** The options that only the search of a matrix uses. */
export const MATRIX_OPTIONS: readonly Name[] = [...TENURES, "movesPerSearch", ...SCORING];

export function optionsIgnoredBy(options: RunOptions): Name[] {
  const cases: [applies: unknown, names: Name[]][] = [
    [options.useMachine === false, ["selectVariables"]],
    [options.useControlParameters === false, [...WEIGHTS, "controlParameters"]],
  ];
  if (options.strategy === "paper") {
    cases.push(
      [true, ["methods", "without", "prove"]],
      [options.tabuSearch, [...TENURES, "threads", "cluster"]],
      [options.controlParameters, WEIGHTS],
      [options.mutationAnnealer, SCHEDULE],
    );
  } else if (options.strategy === "machine") {
    cases.push(
      [true, [...MATRIX_OPTIONS, ...SCHEDULE, ...PAPER_PARTS]],
      [true, ["methods", "without", "threads", "cluster", "populationSize", "prove"]],
    );
  } else {
    cases.push(
      [true, [...SCHEDULE, ...PAPER_PARTS]],
      [!asksForMachine(options) || options.selectVariables, SCORING],
    );
  }
  return cases.flatMap(([applies, names]) => (applies ? names : []));
}
