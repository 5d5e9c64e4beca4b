import { badValue, describe, QuboError } from "../../support/errors";
import type { FlatModel, Product, Row } from "../model/flat-model";
import { sidesOf } from "../model/writing";
import { noteLines } from "../text/notes";
import type { Warnings } from "../text/warnings";

/** As the competitions have it: variables x1 to xn, whole numbers, `min:`, and only `>=` and `=`. */
export function writeOpb(model: FlatModel, warnings: Warnings): () => Iterable<string> {
  const { columns, sense, offset } = model;
  const wide = columns.find(
    ({ range, isReal }) => range && (isReal || range[0] !== 0 || range[1] !== 1),
  );
  if (wide) {
    throw new QuboError(
      "INVALID_INPUT",
      `The variable ${describe(wide.name)} is not binary; expected only binary ones in OPB. Write LP, MPS, or the result of model.toQubo().`,
    );
  }
  if (columns.some(({ name }, j) => name !== `x${j + 1}`))
    warnings.add("OPB cannot hold the names, so the variables became x1, x2 and so on, in order.");
  if (sense === "max")
    warnings.add("OPB only minimises, so other tools give the objective negated.");
  if (offset !== 0)
    warnings.add(`OPB has no offset: add ${offset} to the objective that other tools give.`);
  // Each variable is named, even at weight 0, since first appearance sets their order.
  const objective = [
    ...Array.from(model.linear, (weight, j) => ({ factors: [j], weight })),
    ...model.products(),
  ];
  for (const { weight } of objective) checkWhole("A coefficient of the objective", weight);
  const rows = model.rows.map(withAllTerms).flatMap(sidesOf);
  return function* (): Generator<string> {
    yield `* #variable= ${columns.length} #constraint= ${rows.length}\n${noteLines("*", { offset, sense })}min:`;
    yield* termsOf(objective, sense === "max" ? -1 : 1);
    yield " ;\n";
    for (const { products, comparison, bound } of rows) {
      const sign = comparison === "<=" ? -1 : 1;
      yield* termsOf(products.length > 0 ? products : [{ factors: [0], weight: 0 }], sign);
      yield ` ${comparison === "=" ? "=" : ">="} ${sign * bound} ;\n`;
    }
  };
}

/** All terms of the result are among its `products`. */
function withAllTerms(row: Row): Row {
  const { indices, weights } = row.form;
  const terms = [...indices.map((j, k) => ({ factors: [j], weight: weights[k] })), ...row.products];
  for (const number of [...terms.map(({ weight }) => weight), row.low, row.high])
    if (Number.isFinite(number))
      checkWhole(`A number of the constraint ${describe(row.name)}`, number);
  return { ...row, products: terms };
}

function checkWhole(where: string, value: number): void {
  if (!Number.isSafeInteger(value))
    throw badValue("INVALID_INPUT", where, value, "a whole number, as OPB has no others");
}

function* termsOf(terms: readonly Product[], sign: number): Generator<string> {
  for (const { factors, weight } of terms) {
    yield ` ${sign * weight < 0 ? "" : "+"}${sign * weight} ${factors.map((j) => `x${j + 1}`).join(" ")}`;
  }
}
