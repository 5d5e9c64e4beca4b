import { type Program, withComputed } from "../problem/program";
import { rowsPerSlice } from "../problem/sparse-rows";
import { limited, limitFor } from "../search/constrained/presolve/limits";
import type { Fidelity } from "../solve/program/origin";
import { inSlices, type Steps } from "../support/steps";
import type { Columns } from "./columns";
import { type Constraints, constraintAt } from "./constraints";
import type { Definition } from "./definition";
import { isSet } from "./feasibility";
import { addAsPlainRows } from "./plain-rows";
import { NO_OWNER, ProgramBuilder } from "./program-builder";
import { ObjectiveBuilder } from "./program-objective";
import { exactRow } from "./row-target";
import { TermWalk } from "./term-walk";

/** A choice must hold even where nothing else can, so breaking it counts this much. */
const CHOICE_IMPORTANCE = 2 ** 40;

/** A program whose first variables are a model's. The others follow from those. */
export interface ModelProgram extends Program {
  /** For each row, its constraint's place in the model, or `NO_OWNER`. */
  readonly owners: Int32Array;
  readonly fidelity: Fidelity;
  /** The point that has these values of the model's atoms. */
  pointAt(atoms: Float64Array): Float64Array;
}

/** A model as a program to minimise. `penalty` is for the constraints that have none of their own. */
export function* toProgram(
  definition: Definition,
  columns: Columns,
  penalty: number = 0,
): Steps<ModelProgram> {
  const { atomCount, constraints, variables } = definition;
  const limit = limitFor(columns, constraints.rows, constraints.constants);
  // A row with a condition stays linear only if its variables have bounds, which is worth a limit.
  const isLimited = hasOpenCondition(constraints, columns);
  const builder = new ProgramBuilder(
    definition,
    columns,
    isLimited ? limited(columns, limit) : columns,
  );
  const own = new ObjectiveBuilder(builder, atomCount, limit);
  const { costs, costDecimals, expansion } = builder;
  const walk = new TermWalk(
    definition.objective,
    costDecimals,
    definition.sense === "max" ? -1 : 1,
  );
  yield* walk.inSlices(expansion.into(own, costs, costDecimals));

  builder.penalty = penalty;
  for (const variable of variables) {
    if (variable.kind !== "oneOf") continue;
    const indices = variable.options.map((_, k) => variable.atom + k);
    const form = { constant: 0, indices, weights: indices.map(() => 1) };
    builder.addRow(exactRow(form, 1, 1, CHOICE_IMPORTANCE));
  }
  const isBit = columns.origin.map((origin, j) => Number(origin === 0 && builder.isBinary(j)));
  const write = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      if (isPlainCount(constraints, row, isBit)) {
        builder.addCount(constraints.rows, row, penalty);
        continue;
      }
      const constraint = constraintAt(constraints, row);
      const isSoft = constraint.qualifiers?.weight !== undefined;
      builder.owner = isSoft ? NO_OWNER : row;
      builder.penalty = isSoft ? 0 : (constraint.penalty ?? penalty);
      addAsPlainRows(builder, definition, constraint);
    }
  };
  yield* inSlices(
    constraints.length,
    write,
    constraints.written.size > 0 ? 16 : rowsPerSlice(constraints.rows),
  );
  const { costError, costRounding, ...objective } = yield* own.buildWithOtherCosts(limit);
  const program = { ...objective, ...builder.build() };
  const { flags, keepsAllPoints, areRowsExact } = builder;
  return {
    ...program,
    owners: builder.owners.view(),
    fidelity: {
      keepsAllPoints: keepsAllPoints && !isLimited,
      areRowsExact,
      costError,
      costRounding,
    },
    pointAt(atoms: Float64Array): Float64Array {
      const values = columns.valuesAt(atoms);
      if (values.length === program.lower.length) return values;
      const point = new Float64Array(program.lower.length);
      point.set(values);
      for (const [flag, atom] of flags) point[flag] = Number(isSet(definition, atom, atoms[atom]));
      return withComputed(program, point);
    },
  };
}

/** Whether a constraint only adds and subtracts bits. Such a one is its own row, and a model may have millions. */
function isPlainCount(constraints: Constraints, row: number, isBit: Float64Array): boolean {
  const { rows, constants, places, written, qualifiers } = constraints;
  const isSmall = (bound: number): boolean => Math.abs(bound) < 2 ** 31 || !Number.isFinite(bound);
  if (places[row] !== 0 || constants[row] !== 0 || written.has(row) || qualifiers.has(row))
    return false;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
    if (Math.abs(rows.weight[k]) !== 1 || !isBit[rows.column[k]]) return false;
  return !constraints.hasReals[row] && isSmall(rows.low[row]) && isSmall(rows.high[row]);
}

function hasOpenCondition({ rows, qualifiers }: Constraints, { lower, upper }: Columns): boolean {
  const isOpen = (j: number): boolean => upper[j] - lower[j] === Infinity;
  for (const [row, { when, isSos }] of qualifiers) {
    if ((when || isSos) && rows.column.subarray(rows.start[row], rows.start[row + 1]).some(isOpen))
      return true;
  }
  return false;
}
