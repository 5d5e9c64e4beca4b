import { multiplyDecimals } from "../support/decimal";
import { describe, QuboError } from "../support/errors";
import type { Definition } from "./definition";
import { formValue, type LinearForm } from "./linear-form";
import { optionName, type Variable } from "./variables";

/** The fewest weights whose subsets sum to exactly 0, 1, …, `range`: 1, 2, 4, …, and the rest. */
export function countingWeights(range: number): number[] {
  const weights: number[] = [];
  for (let rest = range, power = 1; rest > 0; rest -= power, power *= 2) {
    weights.push(Math.min(power, rest));
  }
  return weights;
}

/** Sets a form's bits to come as near to `value` as they can from below. It must count upwards. */
export function spell(form: LinearForm, value: number, bits: Uint8Array): void {
  let rest = value - form.constant;
  for (let k = form.indices.length - 1; k >= 0; k--) {
    const isSet = rest >= form.weights[k];
    bits[form.indices[k]] = Number(isSet);
    if (isSet) rest -= form.weights[k];
  }
}

/** A choice with several options set, or none, takes the first it can. Returns `atoms`. */
export function settleChoices({ variables }: Definition, atoms: Float64Array): Float64Array {
  for (const variable of variables) {
    if (variable.kind !== "oneOf") continue;
    const options = atoms.subarray(variable.atom, variable.atom + variable.options.length);
    const taken = Math.max(0, options.indexOf(1));
    options.fill(0)[taken] = 1;
  }
  return atoms;
}

/** How a model's variables are written in bits. */
export class Encoding {
  /** Each atom in terms of bits. */
  readonly atoms: LinearForm[] = [];
  /** A name for each bit. */
  readonly labels: string[] = [];
  /** For each choice, the sum of its bits. */
  readonly choices: LinearForm[] = [];
  readonly #definition: Definition;

  /** `step` is the distance between the values of a real. */
  constructor(definition: Definition, step?: number) {
    this.#definition = definition;
    for (const variable of definition.variables) {
      if (variable.kind !== "oneOf") {
        this.#addAtom(variable.name, variable.min, bitWeights(variable, step));
        continue;
      }
      const indices = variable.options.map((_, k) => this.size + k);
      this.choices.push({ constant: 0, indices, weights: indices.map(() => 1) });
      for (const option of variable.options) this.#addAtom(optionName(variable, option), 0, [1]);
    }
  }

  get size(): number {
    return this.labels.length;
  }

  /** Any bits give legal values. */
  decode(bits: Uint8Array): Float64Array {
    const atoms = Float64Array.from(this.atoms, (form) => formValue(form, bits));
    for (const variable of this.#definition.variables) {
      if (variable.kind === "real")
        atoms[variable.atom] = Math.min(atoms[variable.atom], variable.max);
    }
    return settleChoices(this.#definition, atoms);
  }

  encode(atoms: Float64Array, bits: Uint8Array): void {
    for (const [atom, form] of this.atoms.entries()) spell(form, atoms[atom], bits);
  }

  #addAtom(name: string, constant: number, weights: readonly number[]): void {
    this.atoms.push({ constant, indices: weights.map((_, k) => this.size + k), weights });
    this.labels.push(...weights.map((_, k) => (weights.length > 1 ? `${name}#${k}` : name)));
  }
}

function bitWeights({ name, kind, min, max }: Variable, step: number | undefined): number[] {
  if (max - min === Infinity) {
    throw new QuboError(
      "INVALID_INPUT",
      `The ${kind} ${describe(name)} is unbounded; expected both its bounds, as a QUBO writes it in bits.`,
    );
  }
  if (kind !== "real" || min === max) return kind === "spin" ? [2] : countingWeights(max - min);
  if (step !== undefined)
    return countingWeights(Math.floor((max - min) / step + 1e-9)).map((count) =>
      multiplyDecimals(count, step),
    );
  throw new QuboError(
    "INVALID_OPTION",
    `The variable ${describe(name)} is real; expected the option step of toQubo, as a QUBO writes it in bits.`,
  );
}
