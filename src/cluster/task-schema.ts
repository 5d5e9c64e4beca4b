import * as v from "valibot";
import type { State } from "../problem/solution-space";
import { METHODS } from "../search/methods";
import type { FieldShape } from "../search/methods/fields";
import { formsOf, type PreparedProblem, type Task } from "../search/tasks";
import { bits, graphPoint, NUMBERS, point, real, type Schema, UNLIMITED, whole } from "./wire";

/** The tasks that can run on `prepared`. The kernel checks no index, so nothing else may reach it. */
export function taskSchema(prepared: PreparedProblem): Schema<Task> {
  const { matrix, program, expressions } = formsOf(prepared);
  const options = METHODS.flatMap((method) => {
    const taskOf = (fields: object, solution: Schema<State>): v.VariantOptions<"method"> => [
      v.strictObject({
        method: v.literal(method.name),
        plan: schemaOf({ type: "record", fields: { ...fields } }, solution),
      }),
    ];
    if (method.searches === "matrix")
      return matrix && method.appliesTo(matrix)
        ? taskOf(method.fields(matrix), bits(matrix.image.size))
        : [];
    if (method.searches === "expressions")
      return expressions && method.appliesTo(expressions)
        ? taskOf(method.fields(expressions), graphPoint(expressions.graph))
        : [];
    return program && method.appliesTo(program)
      ? taskOf(method.fields(program), point(program.program))
      : [];
  });
  return v.variant("method", options) as unknown as Schema<Task>;
}

export function schemaOf(field: FieldShape, solution: Schema<State>): Schema<unknown> {
  switch (field.type) {
    case "whole":
      return whole(field.least, field.most);
    case "real":
      return real(field.least, field.most);
    case "limit":
      return v.union([whole(1), UNLIMITED]);
    case "solution":
      return solution;
    case "solutions":
      return v.pipe(v.array(solution), v.minLength(field.least), v.maxLength(field.most));
    case "numbers":
      return NUMBERS;
    case "flag":
      return v.boolean();
    case "absent":
      return v.optional(v.never());
    case "optional":
      return v.optional(schemaOf(field.field, solution));
    case "record": {
      const entries = Object.entries(field.fields);
      return v.strictObject(
        Object.fromEntries(entries.map(([name, own]) => [name, schemaOf(own, solution)])),
      );
    }
  }
}
