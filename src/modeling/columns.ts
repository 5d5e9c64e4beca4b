import type { Box } from "../problem/program";
import type { Definition } from "./definition";
import { type LinearForm, linearForm } from "./linear-form";
import type { Node } from "./nodes";

/**
 * A program's variables, one for each atom: `atom = origin + scale · variable`. The origin is the
 * value nearest to 0, which keeps the numbers small. Checkpoints depend on these bounds.
 */
export class Columns implements Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly origin: Float64Array;
  readonly scale: Uint8Array;

  constructor({ variables, atomCount }: Definition) {
    this.lower = new Float64Array(atomCount);
    this.upper = new Float64Array(atomCount).fill(1);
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

  isBinary(j: number): boolean {
    return this.lower[j] === 0 && this.upper[j] === 1;
  }

  /** A linear expression in terms of the variables. */
  formOf(node: Node): LinearForm {
    const form = linearForm(node);
    const { indices, weights } = form;
    return {
      constant: indices.reduce((sum, j, k) => sum + weights[k] * this.origin[j], form.constant),
      indices,
      weights: weights.map((weight, k) => weight * this.scale[indices[k]]),
    };
  }
}
