import type { Range } from "../problem/program";
import { countingWeights, type Encoding, spell } from "./encoding";
import { addForm, FormBuilder, formOfOne, formValue, type LinearForm } from "./linear-form";
import { formRange, type RowTarget } from "./plain-rows";
import { Products } from "./products";
import { ROUNDED_GRID, type Row, toRow } from "./rows";

/** A row, and the weight of its penalty if the user has set one. */
export interface NamedRow {
  readonly name: string;
  readonly row: Row;
  readonly handSet: number | undefined;
}

/** A model's constraints as linear rows of bits. Products, excesses and flags get bits of their own. */
export class BitRows implements RowTarget {
  readonly products: Products = new Products(() => true);
  readonly rows: NamedRow[] = [];
  /** What the soft constraints cost. */
  readonly costs: FormBuilder = new FormBuilder();
  readonly labels: string[];
  /** In order, these set the added bits to suit the others. */
  readonly fills: ((bits: Uint8Array) => void)[] = [];
  // For the rows that are added next.
  name: string = "oneOf";
  handSet: number | undefined;
  readonly #encoding: Encoding;
  readonly #productBits: Map<number, number> = new Map();

  constructor(encoding: Encoding) {
    this.#encoding = encoding;
    this.labels = [...encoding.labels];
  }

  atomOf(atom: number): LinearForm {
    return this.#encoding.atoms[atom];
  }

  rangeOf(form: LinearForm): Range {
    return formRange(form, () => [0, 1]);
  }

  /** A form of bits takes only separate values. */
  isWhole(): boolean {
    return true;
  }

  addExcess(excess: LinearForm, most: number, unit: number = most / ROUNDED_GRID): LinearForm {
    const amount = this.#inBits(excess);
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

  addFlag(member: LinearForm): LinearForm {
    const flag = this.labels.push(`${this.name}#flag`) - 1;
    this.fills.push((bits) => bits.set([Number(formValue(member, bits) !== 0)], flag));
    return formOfOne(flag);
  }

  addRow(form: LinearForm, low: number, high: number): void {
    const row = toRow(this.#inBits(form), low, high);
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
    const row = toRow({ constant: 0, indices: [a, b, bit], weights: [1, 1, -2] }, 0, 1);
    this.rows.push({ name, row, handSet: undefined });
    return bit;
  }

  #inBits(form: LinearForm): LinearForm {
    return { ...form, indices: form.indices.map((index) => this.bitOf(index)) };
  }
}
