import { eachConstraint } from "../../modeling/constraints";
import type { Definition } from "../../modeling/definition";
import {
  addExpression,
  addForm,
  FormBuilder,
  formOfOne,
  type LinearForm,
  multipliedOut,
  substitute,
} from "../../modeling/linear-form";
import { addAsPlainRows, formRange, type RowTarget } from "../../modeling/plain-rows";
import { Products } from "../../modeling/products";
import { type Choice, optionName, type Variable } from "../../modeling/variables";
import { productRange, type Range } from "../../problem/program";
import type { Terms } from "../../problem/terms";
import { describe, QuboError } from "../../support/errors";
import { pairsOf } from "../matrix/matrices";
import type { Warnings } from "../text/warnings";

export interface Column {
  readonly name: string;
  /** Absent for a binary variable. */
  readonly range?: Range;
  readonly isReal?: boolean;
}

/** A multiple of two or more columns. */
export interface Product {
  readonly factors: readonly number[];
  readonly weight: number;
}

/** `low ≤ form + products ≤ high`. The form has no constant. */
export interface Row {
  readonly name: string;
  readonly form: LinearForm;
  readonly products: readonly Product[];
  readonly low: number;
  readonly high: number;
}

/** A problem in the terms that LP, MPS and OPB files share. */
export interface FlatModel {
  readonly sense: "min" | "max";
  readonly columns: readonly Column[];
  readonly offset: number;
  readonly linear: Float64Array;
  readonly products: () => Iterable<Product>;
  readonly rows: readonly Row[];
}

export function flatMatrix(
  terms: Terms,
  sense: "min" | "max",
  names: readonly string[],
): FlatModel {
  const { offset, linear } = terms;
  function* products(): Generator<Product> {
    for (const [i, j, weight] of pairsOf(terms)) yield { factors: [i, j], weight };
  }
  return { sense, columns: names.map((name) => ({ name })), offset, linear, products, rows: [] };
}

/** `format` is the name that warnings use. */
export function flatModel(definition: Definition, format: string, warnings: Warnings): FlatModel {
  const { sense, variables, constraints } = definition;
  const flat = new Flattening();
  for (const variable of variables) {
    if (variable.kind === "spin")
      warnings.add(`${format} has no spins, so each spin s was written as the bit (s + 1) / 2.`);
    if (variable.kind === "oneOf")
      warnings.add(
        `${format} has no choices, so each was written as a bit per option and a constraint.`,
      );
    flat.declare(variable);
  }
  const { atoms, products } = flat;
  for (const constraint of eachConstraint(constraints)) {
    const { name, form, polynomial, penalty, qualifiers } = constraint;
    if (penalty !== undefined)
      warnings.add(`${format} has no place for penalties that were set by hand.`);
    if (qualifiers)
      warnings.add(
        "Conditions, soft constraints and sets were written as plain rows, some with new variables.",
      );
    flat.name = name;
    addAsPlainRows(
      flat,
      constraint,
      polynomial ? multipliedOut(polynomial, atoms, products.of) : substitute(form, atoms),
    );
  }
  const objective = new FormBuilder(products.of);
  addExpression(objective, definition.objective, atoms, products.of);
  addForm(objective, flat.costs.build(), sense === "max" ? -1 : 1);
  const body = flat.split(objective.build());
  const linear = new Float64Array(flat.columns.length);
  for (const [k, i] of body.form.indices.entries()) linear[i] = body.form.weights[k];
  return {
    sense,
    columns: flat.columns,
    offset: objective.offset,
    linear,
    products: () => body.products,
    rows: flat.rows,
  };
}

/** Refuses products of more than two variables. */
export function checkQuadratic({ products, rows }: FlatModel, format: string): void {
  for (const { name, products: terms } of [{ name: undefined, products: products() }, ...rows]) {
    for (const { factors } of terms) {
      if (factors.length <= 2) continue;
      const where = name === undefined ? "The objective" : `The constraint ${describe(name)}`;
      throw new QuboError(
        "INVALID_INPUT",
        `${where} has a term of degree ${factors.length}; expected at most 2 in ${format}. Write OPB, or the result of model.toQubo().`,
      );
    }
  }
}

class Flattening implements RowTarget {
  readonly columns: Column[] = [];
  readonly atoms: LinearForm[] = [];
  readonly rows: Row[] = [];
  readonly costs: FormBuilder = new FormBuilder();
  readonly products: Products = new Products((j) => !this.columns[j].range);
  /** Of the rows that are added next. */
  name: string = "";

  declare(variable: Variable | Choice): void {
    const { name, kind } = variable;
    if (kind === "binary") this.atoms.push(this.#add({ name }));
    else if (kind === "spin") this.atoms.push(formOfOne(this.columns.push({ name }) - 1, 2, -1));
    else if (kind !== "oneOf")
      this.atoms.push(
        this.#add({ name, range: [variable.min, variable.max], isReal: kind === "real" }),
      );
    else {
      const indices = variable.options.map(
        (option) => this.columns.push({ name: optionName(variable, option) }) - 1,
      );
      for (const index of indices) this.atoms.push(formOfOne(index));
      this.name = name;
      this.addRow({ constant: 0, indices, weights: indices.map(() => 1) }, 1, 1);
    }
  }

  atomOf(atom: number): LinearForm {
    return this.atoms[atom];
  }

  rangeOf(form: LinearForm): Range {
    const rangeOf = (j: number): Range => this.columns[j].range ?? [0, 1];
    return formRange(form, (index) =>
      this.products.factorsOf(index).map(rangeOf).reduce(productRange),
    );
  }

  isWhole({ indices }: LinearForm): boolean {
    return !indices.some((index) =>
      this.products.factorsOf(index).some((j) => this.columns[j].isReal),
    );
  }

  addExcess(_: LinearForm, most: number, unit: number | undefined): LinearForm {
    const steps = unit ? Math.round(most / unit) : most;
    const range: Range | undefined = unit && steps === 1 ? undefined : [0, steps];
    return formOfOne(
      this.columns.push({ name: `${this.name}_excess`, range, isReal: !unit }) - 1,
      unit,
    );
  }

  addFlag(): LinearForm {
    return this.#add({ name: `${this.name}_flag` });
  }

  addRow(form: LinearForm, low: number, high: number): void {
    this.rows.push({
      name: this.name,
      ...this.split(form),
      low: low - form.constant,
      high: high - form.constant,
    });
  }

  addCost(form: LinearForm, weight: number): void {
    addForm(this.costs, form, weight);
  }

  split({ indices, weights }: LinearForm): Pick<Row, "form" | "products"> {
    const form = {
      constant: 0,
      indices: indices.filter((index) => index >= 0),
      weights: weights.filter((_, k) => indices[k] >= 0),
    };
    const products = indices.flatMap((index, k) =>
      index < 0 ? [{ factors: this.products.factorsOf(index), weight: weights[k] }] : [],
    );
    return { form, products };
  }

  #add(column: Column): LinearForm {
    return formOfOne(this.columns.push(column) - 1);
  }
}
