import * as v from "valibot";
import { IsingModel } from "../../problem/ising-model";
import { TermsBuilder } from "../../problem/terms-builder";
import { multiplyDecimals } from "../../support/decimal";
import { badValue } from "../../support/errors";
import { checkLabels, unlessNumbered } from "../labels";
import type { LabelledMatrix } from "../problem";
import {
  arrayOf,
  conform,
  FINITE_NUMBER,
  INDEX,
  jsonArray,
  oneWordOf,
  openObject,
} from "../text/json";
import { notedSense, noteObject } from "../text/notes";
import { checkDeclared } from "../text/read-context";
import { type Matrix, matrixOf, pairsOf } from "./matrices";
import { PairSet } from "./pair-set";

const VERSION = "1.0.0";

const BQPJSON = v.object({
  version: v.literal(VERSION, `"${VERSION}"`),
  variable_ids: arrayOf(INDEX),
  variable_domain: oneWordOf("spin", "boolean"),
  scale: v.pipe(FINITE_NUMBER, v.minValue(0, "a number of at least 0")),
  offset: FINITE_NUMBER,
  metadata: v.optional(v.unknown()),
  linear_terms: arrayOf(v.object({ id: INDEX, coeff: FINITE_NUMBER })),
  quadratic_terms: arrayOf(v.object({ id_tail: INDEX, id_head: INDEX, coeff: FINITE_NUMBER })),
});

export function parseBqpjson(json: unknown): LabelledMatrix {
  const file = conform(BQPJSON, json);
  const { variable_ids: ids, scale } = file;
  checkDeclared("variable_ids", ids.length, file.quadratic_terms.length);
  checkLabels("variable_ids", ids, "PARSE_ERROR");
  const places = new Map(ids.map((id, place) => [id, place]));
  const builder = new TermsBuilder(ids.length);
  const seen = new PairSet(ids.length, file.quadratic_terms.length);

  const add = (where: string, tail: number, head: number, coefficient: number): void => {
    const [i, j] = [tail, head].map((id) => {
      const place = places.get(id);
      if (place !== undefined) return place;
      throw badValue("PARSE_ERROR", `An id in ${where}`, id, "one of variable_ids");
    });
    if (seen.has(i, j)) throw badValue("PARSE_ERROR", `An id in ${where}`, head, "each term once");
    seen.add(i, j);
    builder.add(i, j, multiplyDecimals(scale, coefficient));
  };

  builder.offset = multiplyDecimals(scale, file.offset);
  for (const [k, { id, coeff }] of file.linear_terms.entries()) {
    add(`linear_terms[${k}]`, id, id, coeff);
  }
  for (const [k, { id_tail, id_head, coeff }] of file.quadratic_terms.entries()) {
    const where = `quadratic_terms[${k}]`;
    if (id_tail === id_head) {
      throw badValue("PARSE_ERROR", `${where}.id_head`, id_head, "another id than id_tail");
    }
    add(where, id_tail, id_head, coeff);
  }
  const matrix = matrixOf(builder.build(), file.variable_domain === "spin");
  return { matrix, sense: notedSense(file.metadata), labels: unlessNumbered(ids) };
}

export function* writeBqpjson(
  matrix: Matrix,
  sense: "min" | "max",
  ids: readonly number[],
): Generator<string> {
  const { terms } = matrix;
  yield openObject({
    version: VERSION,
    id: 0,
    metadata: noteObject(sense),
    variable_ids: ids,
    variable_domain: IsingModel.is(matrix) ? "spin" : "boolean",
    scale: 1,
    offset: terms.offset,
    linear_terms: ids.map((id, i) => ({ id, coeff: terms.linear[i] })),
  });
  yield ',"quadratic_terms":';
  yield* jsonArray(pairsOf(terms), ([i, j, coeff]) => ({
    id_tail: ids[i],
    id_head: ids[j],
    coeff,
  }));
  yield "}\n";
}
