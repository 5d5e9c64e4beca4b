import * as v from "valibot";
import { TermsBuilder } from "../../problem/terms-builder";
import { checkLength } from "../../support/checks";
import { badValue } from "../../support/errors";
import { checkLabels, unlessNumbered } from "../labels";
import type { Label, LabelledMatrix } from "../problem";
import {
  conform,
  FINITE_NUMBER,
  jsonArray,
  LONG_ARRAY,
  numbersIn,
  oneWordOf,
  openObject,
} from "../text/json";
import { notedSense, noteObject } from "../text/notes";
import { checkDeclared } from "../text/read-context";
import { type Matrix, matrixOf, pairsOf, vartypeOf } from "./matrices";

const SCHEMA_VERSION = "a version from 2.0.0 to 3.x";

const BQM = v.object({
  version: v.object({
    bqm_schema: v.pipe(v.string(SCHEMA_VERSION), v.regex(/^[23]\./, SCHEMA_VERSION)),
  }),
  use_bytes: v.optional(v.literal(false, "false, as JSON cannot carry raw buffers")),
  variable_labels: LONG_ARRAY,
  variable_type: oneWordOf("BINARY", "SPIN"),
  offset: FINITE_NUMBER,
  info: v.optional(v.unknown()),
  linear_biases: LONG_ARRAY,
  quadratic_biases: LONG_ARRAY,
  quadratic_head: LONG_ARRAY,
  quadratic_tail: LONG_ARRAY,
});

export function parseBqm(json: unknown): LabelledMatrix {
  const bqm = conform(BQM, json);
  const labels = bqm.variable_labels;
  const linear = numbersIn("linear_biases", bqm.linear_biases, "finite");
  const biases = numbersIn("quadratic_biases", bqm.quadratic_biases, "finite");
  const size = labels.length;
  checkDeclared("variable_labels", size, biases.length);
  checkLabels("variable_labels", labels, "PARSE_ERROR");
  checkLength("linear_biases", linear, size, "PARSE_ERROR");
  const [heads, tails] = (["quadratic_head", "quadratic_tail"] as const).map((key) => {
    const positions = numbersIn(key, bqm[key], "index");
    checkLength(key, positions, biases.length, "PARSE_ERROR");
    const k = positions.findIndex((position) => position >= size);
    if (k >= 0) throw badValue("PARSE_ERROR", `${key}[${k}]`, positions[k], `less than ${size}`);
    return positions;
  });
  const builder = new TermsBuilder(size);
  builder.offset = bqm.offset;
  builder.linear.set(linear);
  biases.forEach((bias, k) => {
    const [head, tail] = [heads[k], tails[k]];
    if (head === tail) {
      throw badValue("PARSE_ERROR", `quadratic_tail[${k}]`, tail, "another variable than the head");
    }
    builder.add(head, tail, bias);
  });
  return {
    matrix: matrixOf(builder.build(), bqm.variable_type === "SPIN"),
    sense: notedSense(bqm.info),
    labels: unlessNumbered(labels as Label[]),
  };
}

export function* writeBqm(
  matrix: Matrix,
  sense: "min" | "max",
  labels: readonly Label[],
): Generator<string> {
  const { terms } = matrix;
  yield openObject({
    type: "BinaryQuadraticModel",
    version: { bqm_schema: "3.0.0" },
    use_bytes: false,
    index_type: "int32",
    bias_type: "float64",
    num_variables: terms.size,
    num_interactions: terms.couplings.pairs,
    variable_labels: labels,
    variable_type: vartypeOf(matrix),
    offset: terms.offset,
    info: noteObject(sense),
    linear_biases: Array.from(terms.linear),
  });
  for (const [place, part] of ["head", "tail", "biases"].entries()) {
    yield `,"quadratic_${part}":`;
    yield* jsonArray(pairsOf(terms), (pair) => pair[place]);
  }
  yield "}\n";
}
