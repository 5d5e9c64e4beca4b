import { REAL, type Variables } from "../problem/program";
import type { Definition } from "./definition";
import type { LinearForm } from "./linear-form";

/**
 * A program's variables, one for each atom: `atom = origin + scale · variable`. The origin of an
 * integer is its value nearest to 0, which keeps the numbers small. Checkpoints depend on these bounds.
 */
export class Columns implements Variables {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly traits: Int32Array;
  readonly origin: Float64Array;
  readonly scale: Uint8Array;

  constructor({ variables, atomCount }: Definition) {
    this.lower = new Float64Array(atomCount);
    this.upper = new Float64Array(atomCount).fill(1);
    this.traits = new Int32Array(atomCount);
    this.origin = new Float64Array(atomCount);
    this.scale = new Uint8Array(atomCount).fill(1);
    for (const variable of variables) {
      const { atom } = variable;
      if (variable.kind === "spin") {
        this.origin[atom] = -1;
        this.scale[atom] = 2;
      } else if (variable.kind === "integer") {
        this.origin[atom] = Math.min(Math.max(0, variable.min), variable.max);
        this.lower[atom] = variable.min - this.origin[atom];
        this.upper[atom] = variable.max - this.origin[atom];
      } else if (variable.kind === "real") {
        this.traits[atom] = REAL;
        this.lower[atom] = variable.min;
        this.upper[atom] = variable.max;
      }
    }
  }

  atomsAt(values: Float64Array): Float64Array {
    const atoms = new Float64Array(values.length);
    for (let j = 0; j < atoms.length; j++) atoms[j] = this.origin[j] + this.scale[j] * values[j];
    return atoms;
  }

  valuesAt(atoms: Float64Array): Float64Array {
    const values = new Float64Array(atoms.length);
    for (let j = 0; j < values.length; j++) values[j] = (atoms[j] - this.origin[j]) / this.scale[j];
    return values;
  }

  /** A form of atoms in terms of the variables. */
  formOf({ constant, indices, weights }: LinearForm): LinearForm {
    return {
      constant: indices.reduce((sum, j, k) => sum + weights[k] * this.origin[j], constant),
      indices,
      weights: weights.map((weight, k) => weight * this.scale[indices[k]]),
    };
  }
}
