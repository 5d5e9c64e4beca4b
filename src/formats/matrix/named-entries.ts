import { QuboMatrix } from "../../problem/qubo-matrix";
import { TermsBuilder } from "../../problem/terms-builder";
import { GrowingArray } from "../../support/growing-array";
import { areIndices, checkLabels, unlessNumbered } from "../labels";
import type { Label, LabelledMatrix } from "../problem";
import { checkDeclared } from "../text/read-context";

/** Gathers terms whose variables are known by their labels. Repeats add up. */
export class NamedEntries {
  readonly #places: Map<string, number> = new Map();
  readonly #labels: Label[] = [];
  /** Two places and a weight for each term. */
  readonly #terms: GrowingArray<Float64Array> = new GrowingArray<Float64Array>(Float64Array);

  add(where: string, a: Label, b: Label, weight: number): void {
    for (const label of [a, b]) {
      const key = JSON.stringify(label);
      if (!this.#places.has(key)) {
        checkLabels(`${where}: labels`, [label], "PARSE_ERROR");
        this.#places.set(key, this.#labels.push(label) - 1);
      }
      this.#terms.push(this.#places.get(key) as number);
    }
    this.#terms.push(weight);
    checkDeclared(where, this.#labels.length, this.#terms.length / 3);
  }

  /** Variables that are numbers come in ascending order, and others as they first appeared. */
  build(offset: number): LabelledMatrix {
    const found = this.#labels;
    const labels = areIndices(found) ? found.toSorted((a, b) => Number(a) - Number(b)) : found;
    const placeOf: number[] = [];
    for (const [place, label] of labels.entries())
      placeOf[this.#places.get(JSON.stringify(label)) as number] = place;
    const builder = new TermsBuilder(labels.length);
    builder.offset = offset;
    const terms = this.#terms.view();
    for (let k = 0; k < terms.length; k += 3)
      builder.add(placeOf[terms[k]], placeOf[terms[k + 1]], terms[k + 2]);
    return { matrix: QuboMatrix.fromTerms(builder.build()), labels: unlessNumbered(labels) };
  }
}
