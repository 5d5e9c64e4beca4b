import type { Terms } from "../../problem/terms";
import { type Candidate, compare } from "../../search/candidate";
import { Points, type PreparedProgram } from "../../search/constrained/prepared-program";
import { ElitePool } from "../../search/elite-pool";
import type { Recovery } from "../../search/recovery/recovery";
import type { SolveOptions } from "../options";
import { programMethods } from "../program/program-methods";
import { type Method, sharing } from "./method";
import { tabuPlan } from "./tabu-method";

/** A weak penalty can make a broken rule the true minimum, so the matrix keeps a share of the work. */
const MATRIX_SHARE = 0.1;
/** On so few variables, single flips get over the walls often enough for an equal share. */
const SMALL_UP_TO = 64;
const POLISH_SHARE = 0.02;
/** What the first task of a method on the matrix is expected to cost, for each stored weight. */
const WORK_PER_WEIGHT = 20;

/** The methods of the program that was recovered from a matrix, and then the matrix's own. */
export function withRecoveredMethods(
  onMatrix: readonly Method[],
  { project }: Recovery,
  prepared: PreparedProgram,
  { size, couplings }: Terms,
  options: SolveOptions,
): Method[] {
  const points = new Points(prepared.program);
  const projections = new WeakMap<Uint8Array, Candidate>();
  const pointOf = ({ solution }: Candidate): Candidate => {
    const point =
      projections.get(solution) ?? points.candidateAt(points.valuesOf(project(solution)));
    projections.set(solution, point);
    return point;
  };
  const projected = ({ members, capacity }: ElitePool): ElitePool => {
    const pool = new ElitePool(capacity);
    pool.members = members.map(pointOf).sort(compare);
    return pool;
  };
  const onProgram = programMethods(prepared, options).map(
    ({ task, isOfUse, ...rest }): Method => ({
      ...rest,
      isOfUse: isOfUse && ((pool) => isOfUse(projected(pool))),
      task: (turn) => task({ ...turn, pool: projected(turn.pool) }),
    }),
  );
  const firstWork = WORK_PER_WEIGHT * couplings.values.length;
  const waiting = onMatrix.map((method): Method => ({ ...method, firstWork }));
  const polish: Method = {
    name: "tabu",
    weight: POLISH_SHARE,
    needs: 1,
    firstWork: firstWork / 10,
    task: ({ pool, random }) => ({
      kind: "tabu",
      ...tabuPlan(size, 0.5, options),
      start: pool.draw(1, random, 2)[0],
      seed: random.seed(),
    }),
  };
  // While the best solution breaks the rules, they may be wrong, and the matrix gets as much again.
  const inDoubt = sharing(waiting, 1).map(
    (method): Method => ({
      ...method,
      needs: Math.max(method.needs, 1),
      isOfUse: (pool) => pointOf(pool.members[0]).violation !== 0,
    }),
  );
  return [
    ...sharing(onProgram, 1),
    polish,
    ...sharing(waiting, size <= SMALL_UP_TO ? 1 : MATRIX_SHARE),
    ...inDoubt,
  ];
}
