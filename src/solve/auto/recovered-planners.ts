import { boxSpace } from "../../problem/solution-space";
import { type Candidate, compare } from "../../search/candidate";
import { Points } from "../../search/constrained/prepared-program";
import { ElitePool } from "../../search/elite-pool";
import { type NamedPlanner, sharing } from "../../search/methods/method";
import type { Tuning } from "../../search/methods/setting";
import type { PreparedMatrix } from "../../search/prepared-matrix";
import type { Structure } from "../../search/structure";
import { programPlanners } from "../../search/tasks";

/** A weak penalty can make a broken rule the true minimum, so the matrix keeps a share of the work. */
const MATRIX_SHARE = 0.1;
/** On so few variables, single flips cross the penalties often enough for an equal share. */
const SMALL_UP_TO = 64;
/** What the first task of a method on the matrix is expected to cost, for each stored weight. */
const WORK_PER_WEIGHT = 20;

type MatrixPlanner = NamedPlanner<Uint8Array>;

/** If rules were recovered from a matrix, their program's methods go first and get most of the work. */
export function withRecoveredPlanners(
  onMatrix: MatrixPlanner[],
  { recovery, choices, isConflictGraph, terms: { size, couplings } }: Structure,
  { recovered }: PreparedMatrix,
  tuning: Tuning,
): MatrixPlanner[] {
  if (!recovery || !recovered) return onMatrix;
  const points = new Points(recovered.program);
  const space = boxSpace(recovered.program);
  const projections = new WeakMap<Uint8Array, Candidate<Float64Array>>();
  const pointOf = ({ solution }: Candidate): Candidate<Float64Array> => {
    const point = projections.get(solution) ?? points.candidateAt(recovery.project(solution));
    projections.set(solution, point);
    return point;
  };
  const projected = ({ members, capacity }: ElitePool): ElitePool<Float64Array> => {
    const pool = new ElitePool(space, capacity);
    pool.members = members.map(pointOf).sort(compare);
    return pool;
  };
  const onProgram = programPlanners(recovered, tuning).map(
    ({ plan, isOfUse, ...rest }): MatrixPlanner => ({
      ...rest,
      isOfUse: isOfUse && ((pool) => isOfUse(projected(pool))),
      plan: (turn) => plan({ ...turn, pool: projected(turn.pool) }),
    }),
  );
  const firstWork = WORK_PER_WEIGHT * couplings.values.length;
  const delayed = onMatrix
    .filter(({ isWeighedAgainstRules }) => !isWeighedAgainstRules)
    .map((planner): MatrixPlanner => ({ ...planner, firstWork }));
  // While the best solution breaks the rules, they may be wrong, and the matrix gets as much again.
  const whileRulesBreak = sharing(delayed, 1).map(
    (planner): MatrixPlanner => ({
      ...planner,
      needs: Math.max(planner.needs, 1),
      isOfUse: (pool) => pointOf(pool.members[0]).violation !== 0,
    }),
  );
  const ofRules = sharing(onProgram, 1);
  // Single flips do well on mere conflicts, so there the matrix's share also holds against a lead.
  const lead =
    isConflictGraph && !choices ? ofRules.reduce((sum, own) => sum + (own.lead ?? 0), 0) : 0;
  return [
    ...onMatrix.filter(({ isWeighedAgainstRules }) => isWeighedAgainstRules),
    ...ofRules,
    ...sharing(delayed, size <= SMALL_UP_TO ? 1 : MATRIX_SHARE * (1 + lead)),
    ...whileRulesBreak,
  ];
}
