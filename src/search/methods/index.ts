import { activityList } from "./activity-list/method";
import { assignment, placement } from "./assignment/method";
import { backtracking } from "./backtracking/method";
import { balancing } from "./balancing/method";
import { bifurcation, recombination } from "./bifurcation/method";
import { blockPricing } from "./block-pricing/method";
import { branchAndBound, core, region, ruinAndRecreate } from "./branch-and-bound/method";
import { chainAnnealing, chainCrossover, chainReheating } from "./chain-annealing/method";
import { conflicts } from "./conflicts/method";
import { criticalPath, sequencing } from "./critical-path/method";
import { expressionAnnealing } from "./expression-annealing/method";
import { annealing, contraction, reheating } from "./graph-annealing/method";
import { hopping } from "./hopping/method";
import { learning, learningNearby } from "./learning/method";
import { meetInTheMiddle } from "./meet-in-the-middle/method";
import type { Method } from "./method";
import { oneHot } from "./one-hot/method";
import { overRelaxation } from "./over-relaxation/method";
import { polynomialTabu } from "./polynomial-tabu/method";
import { pump } from "./pump/method";
import { reinsertion } from "./reinsertion/method";
import { routes } from "./routes/method";
import { multistart, tabu } from "./tabu/method";
import { tour } from "./tour/method";
import { oddCycles, semidefinite, sphereDecoding } from "./tree/method";
import { weighting } from "./weighting/method";

/** Every built-in method. Of those that suit a problem, the earlier ones get the first turns. */
export const METHODS: readonly Method[] = [
  annealing,
  reheating,
  contraction,
  bifurcation,
  recombination,
  tabu,
  multistart,
  overRelaxation,
  hopping,
  sphereDecoding,
  oddCycles,
  semidefinite,
  routes,
  assignment,
  criticalPath,
  blockPricing,
  oneHot,
  conflicts,
  polynomialTabu,
  weighting,
  meetInTheMiddle,
  learning,
  core,
  pump,
  branchAndBound,
  ruinAndRecreate,
  region,
  learningNearby,
  chainAnnealing,
  chainReheating,
  chainCrossover,
  backtracking,
  tour,
  placement,
  sequencing,
  reinsertion,
  balancing,
  activityList,
  expressionAnnealing,
];

/** The names of the built-in methods, as `without` takes them. Later versions may have others. */
export const BUILT_IN_METHODS: readonly string[] = Object.freeze(METHODS.map(({ name }) => name));
