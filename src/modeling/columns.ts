import { REAL, type Variables } from "../problem/program";
import type { Arithmetic } from "../support/arithmetic";
import type { Definition } from "./definition";
import type { LinearForm } from "./linear-form";

/**
 * A variable for each atom: `atom = origin + scale · variable`. The origin is a whole number near to
 * the atom's value nearest to 0, which keeps the numbers small wherever the user's bounds lie.
 */
export class Columns implements Variables {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly traits: Int32Array;
  readonly origin: Float64Array;
  readonly scale: Uint8Array;

  /** Solutions are stored with their reals as they are. Checkpoints depend on those bounds. */
  constructor({ variables, atomCount }: Definition, use: "search" | "storage" = "search") {
    this.lower = new Float64Array(atomCount);
    this.upper = new Float64Array(atomCount).fill(1);
    this.traits = new Int32Array(atomCount);
    this.origin = new Float64Array(atomCount);
    this.scale = new Uint8Array(atomCount).fill(1);
    for (const variable of variables) {
      const { atom, kind } = variable;
      if (kind === "spin") {
        this.origin[atom] = -1;
        this.scale[atom] = 2;
      } else if (kind === "integer" || kind === "real") {
        if (kind === "real") this.traits[atom] = REAL;
        if (kind === "integer" || use === "search")
          this.origin[atom] = Math.trunc(Math.min(Math.max(0, variable.min), variable.max));
        this.lower[atom] = variable.min - this.origin[atom];
        this.upper[atom] = variable.max - this.origin[atom];
      }
    }
  }

  atomsAt(values: Float64Array): Float64Array {
    const atoms = new Float64Array(this.origin.length);
    for (let j = 0; j < atoms.length; j++) atoms[j] = this.origin[j] + this.scale[j] * values[j];
    return atoms;
  }

  valuesAt(atoms: Float64Array): Float64Array {
    const values = new Float64Array(atoms.length);
    for (let j = 0; j < values.length; j++) values[j] = (atoms[j] - this.origin[j]) / this.scale[j];
    return values;
  }

  /** A form of atoms in terms of the variables. */
  formOf({ constant, indices, weights }: LinearForm, arithmetic: Arithmetic<number>): LinearForm {
    const { origin, scale } = this;
    return {
      constant: indices.reduce(
        (sum, j, k) =>
          origin[j] ? arithmetic.plus(sum, arithmetic.times(weights[k], origin[j])) : sum,
        constant,
      ),
      indices,
      weights: weights.map((weight, k) => arithmetic.times(weight, scale[indices[k]])),
    };
  }
}
