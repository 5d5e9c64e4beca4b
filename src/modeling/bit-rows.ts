import type { Range } from "../problem/program";
import { Decimals } from "../support/arithmetic";
import { needsRounding, ROUNDED_GRID, type Row, toRow } from "./bit-row";
import type { Definition } from "./definition";
import { countingWeights, type Encoding, spell } from "./encoding";
import { isSet } from "./feasibility";
import {
  addForm,
  FormBuilder,
  formOfOne,
  formValue,
  type LinearForm,
  substitute,
} from "./linear-form";
import { multipliedOut } from "./multiplying-out";
import type { Node } from "./nodes";
import { Products } from "./products";
import { exactRow, type PlainRow, type RowTarget } from "./row-target";

/** A row, and the weight of its penalty if the user has set one. */
export interface NamedRow {
  readonly name: string;
  readonly row: Row;
  readonly handSet: number | undefined;
}

/** A model's constraints as linear rows of bits. Products, excesses and flags get bits of their own. */
export class BitRows implements RowTarget {
  readonly products: Products = new Products(() => true);
  /** A penalty squares its row's numbers, so small ones are worth much. */
  readonly widestRow: number = 1024;
  readonly keptPlaces: number = -1;
  readonly rows: NamedRow[] = [];
  /** The names of the constraints whose weights had to be rounded. */
  readonly rounded: Set<string> = new Set();
  /** What the soft constraints cost. */
  readonly costs: FormBuilder = new FormBuilder(new Decimals());
  readonly labels: string[];
  /** In order, these set the added bits to suit the others. */
  readonly fills: ((bits: Uint8Array) => void)[] = [];
  // For the rows that are added next.
  name: string = "oneOf";
  handSet: number | undefined;
  readonly #definition: Definition;
  readonly #encoding: Encoding;
  readonly #productBits: Map<number, number> = new Map();

  constructor(definition: Definition, encoding: Encoding) {
    this.#definition = definition;
    this.#encoding = encoding;
    this.labels = [...encoding.labels];
  }

  atomOf(atom: number): LinearForm {
    return this.#encoding.atoms[atom];
  }

  formOf(form: LinearForm, decimals: Decimals): LinearForm {
    return substitute(form, this.#encoding.atoms, decimals);
  }

  expand(node: Node, decimals: Decimals): LinearForm {
    return multipliedOut(node, this.#encoding.atoms, this.products.of, decimals);
  }

  rangeOf(): Range {
    return [0, 1];
  }

  /** A form of bits takes only separate values. */
  isWhole(): boolean {
    return true;
  }

  addExcess(excess: LinearForm, most: number, isWhole: boolean): LinearForm {
    const amount = this.#inBits(excess);
    const unit = isWhole ? 1 : most / ROUNDED_GRID;
    const steps = countingWeights(Math.round(most / unit));
    const indices = steps.map((_, k) => this.labels.push(`${this.name}#excess${k}`) - 1);
    this.fills.push((bits) =>
      spell(
        { constant: 0, indices, weights: steps },
        Math.round(formValue(amount, bits) / unit),
        bits,
      ),
    );
    return { constant: 0, indices, weights: steps.map((step) => step * unit) };
  }

  addFlag(atom: number): LinearForm {
    const flag = this.labels.push(`${this.name}#flag`) - 1;
    this.fills.push((bits) => {
      bits[flag] = Number(isSet(this.#definition, atom, formValue(this.atomOf(atom), bits)));
    });
    return formOfOne(flag);
  }

  addRow(given: PlainRow): void {
    const row = toRow({ ...given, form: this.#inBits(given.form) });
    if (needsRounding(given)) this.rounded.add(this.name);
    this.rows.push({ name: this.name, row, handSet: this.handSet });
  }

  addCost(form: LinearForm, weight: number): void {
    addForm(this.costs, this.#inBits(form), weight);
  }

  /** The bit that stands for a product. y = ab is the row 0 ≤ a + b − 2y ≤ 1, which needs no slack. */
  bitOf(index: number): number {
    const known = index >= 0 ? index : this.#productBits.get(index);
    if (known !== undefined) return known;
    const [a, b] = this.products.halvesOf(index).map((half) => this.bitOf(half));
    const name = `${this.labels[a]}*${this.labels[b]}`;
    const bit = this.labels.push(name) - 1;
    this.#productBits.set(index, bit);
    this.fills.push((bits) => bits.set([bits[a] & bits[b]], bit));
    const row = toRow(exactRow({ constant: 0, indices: [a, b, bit], weights: [1, 1, -2] }, 0, 1));
    this.rows.push({ name, row, handSet: undefined });
    return bit;
  }

  #inBits(form: LinearForm): LinearForm {
    return { ...form, indices: form.indices.map((index) => this.bitOf(index)) };
  }
}
