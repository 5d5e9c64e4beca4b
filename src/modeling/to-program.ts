import { checkEnergyRange } from "../problem/entries";
import { type Program, withComputed } from "../problem/program";
import { rowsPerSlice } from "../problem/sparse-rows";
import { TermsBuilder } from "../problem/terms-builder";
import { limitBeyond, limited } from "../search/constrained/presolve/unbounded";
import { inSlices, type Steps } from "../support/steps";
import type { Columns } from "./columns";
import { type Constraints, constraintAt } from "./constraints";
import type { Definition } from "./definition";
import { Expansion } from "./expansion";
import { addForm, FormBuilder, formValue, type TermSink } from "./linear-form";
import { forEachTermInSlices } from "./nodes";
import { addAsPlainRows } from "./plain-rows";
import { NO_OWNER, ProgramBuilder } from "./program-builder";

/** A choice must hold even where nothing else can, so breaking it counts this much. */
const CHOICE_IMPORTANCE = 2 ** 40;

/** A program whose first variables are a model's. The others follow from those. */
export interface ModelProgram extends Program {
  /** For each row, its constraint's place in the model, or `NO_OWNER`. */
  readonly owners: Int32Array;
  /** If it has this limit in place of the model's infinite bounds, and so can prove nothing. */
  readonly limit: number | undefined;
  /** The point that has these values of the model's variables. */
  complete(values: Float64Array): Float64Array;
}

/** A model as a program to minimise. `penalty` is for the constraints that have none of their own. */
export function* toProgram(
  definition: Definition,
  columns: Columns,
  penalty: number = 0,
): Steps<ModelProgram> {
  const { atomCount, constraints, variables } = definition;
  const limit = limitFor(constraints, columns);
  const builder = new ProgramBuilder(
    columns,
    limit ? limited(columns, limit) : columns,
    constraints.rows,
  );
  const expansion = new Expansion(columns, builder);
  const own = new ObjectiveBuilder(atomCount, builder);
  const factor = definition.sense === "max" ? -1 : 1;
  yield* forEachTermInSlices(
    { kind: "scaled", factor, part: definition.objective },
    expansion.into(own, builder.costs),
  );

  builder.penalty = penalty;
  for (const variable of variables) {
    if (variable.kind !== "oneOf") continue;
    const indices = variable.options.map((_, k) => variable.atom + k);
    builder.addRow(
      { constant: 0, indices, weights: indices.map(() => 1) },
      1,
      1,
      CHOICE_IMPORTANCE,
    );
  }
  const write = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      const constraint = constraintAt(constraints, row);
      const { form, polynomial, qualifiers } = constraint;
      builder.owner = qualifiers?.weight ? NO_OWNER : row;
      builder.penalty = qualifiers?.weight ? 0 : (constraint.penalty ?? penalty);
      addAsPlainRows(
        builder,
        constraint,
        polynomial ? expansion.formOf(polynomial) : columns.formOf(form),
      );
    }
  };
  yield* inSlices(
    constraints.length,
    write,
    constraints.polynomials.size > 0 ? 16 : rowsPerSlice(constraints.rows),
  );
  const program = { ...(yield* withOtherCosts(own, builder)), ...builder.build() };
  const { flags } = builder;
  return {
    ...program,
    limit,
    owners: builder.owners.view(),
    complete(values: Float64Array): Float64Array {
      if (values.length === program.lower.length) return values;
      const point = new Float64Array(program.lower.length);
      point.set(values);
      for (const [flag, member] of flags) point[flag] = Number(formValue(member, point) !== 0);
      return withComputed(program, point);
    },
  };
}

/** A row with a condition stays linear only if its variables have bounds, which is worth a limit. */
function limitFor(
  { rows, constants, qualifiers }: Constraints,
  { lower, upper }: Columns,
): number | undefined {
  const isOpen = (j: number): boolean => upper[j] - lower[j] === Infinity;
  for (const [row, { when, isSos }] of qualifiers) {
    if ((when || isSos) && rows.column.subarray(rows.start[row], rows.start[row + 1]).some(isOpen))
      return limitBeyond([lower, upper, rows.low, rows.high, constants]);
  }
  return undefined;
}

class ObjectiveBuilder implements TermSink {
  offset: number = 0;
  readonly terms: TermsBuilder;
  readonly squares: Float64Array;
  readonly #program: ProgramBuilder;

  constructor(size: number, program: ProgramBuilder) {
    this.terms = new TermsBuilder(size);
    this.squares = new Float64Array(size);
    this.#program = program;
  }

  addLinear(i: number, weight: number): void {
    this.terms.addLinear(i, weight);
  }

  add(i: number, j: number, weight: number): void {
    if (i !== j || this.#program.isBinary(i)) this.terms.add(i, j, weight);
    else this.squares[i] += weight;
  }

  *build(): Steps<Pick<Program, "objective" | "squares">> {
    const { terms, squares } = this;
    terms.offset += this.offset;
    const objective = yield* terms.buildInSlices();
    checkEnergyRange({
      ...objective,
      linear: objective.linear.map((cost, j) => Math.abs(cost) + Math.abs(squares[j])),
    });
    return { objective, squares };
  }
}

/** The terms above degree two make up one computed variable. */
function* withOtherCosts(
  own: ObjectiveBuilder,
  builder: ProgramBuilder,
): Steps<Pick<Program, "objective" | "squares">> {
  const { constant, indices, weights } = builder.costs.build();
  own.offset += constant;
  const quadratic = yield* own.build();
  if (indices.length === 0 && builder.size === own.squares.length) return quadratic;
  const factors = indices.map((index) => builder.products.factorsOf(index));
  const higher = new FormBuilder();
  for (const [k, index] of indices.entries())
    if (factors[k].length > 2) higher.addLinear(index, weights[k]);
  const rest = higher.build();
  const sum = rest.indices.length > 0 ? builder.define(rest) : rest;
  const all = new ObjectiveBuilder(builder.size, builder);
  all.terms.addTerms(quadratic.objective);
  all.squares.set(quadratic.squares);
  addForm(all, sum, 1);
  factors.forEach(([i, j, third], k) => {
    if (j === undefined) all.addLinear(i, weights[k]);
    else if (third === undefined) all.add(i, j, weights[k]);
  });
  return yield* all.build();
}
