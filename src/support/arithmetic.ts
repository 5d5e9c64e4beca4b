import { exactProduct, exactSum } from "./decimal";

/** A way to add and multiply, so that one piece of code can work in doubles, exactly, or on ranges. */
export interface Arithmetic<Value> {
  of(number: number): Value;
  plus(a: Value, b: Value): Value;
  times(a: Value, b: Value): Value;
}

export const DOUBLES: Arithmetic<number> = {
  of: (number) => number,
  plus: (a, b) => a + b,
  times: (a, b) => a * b,
};

/** Gives what a value would be if none of its terms cancelled. Infinity times 0 is 0 here. */
export const MAGNITUDES: Arithmetic<number> = {
  of: Math.abs,
  plus: (a, b) => a + b,
  times: (a, b) => a * b || 0,
};

/** Works on doubles as the decimals that they mean, until a result has too many digits for that. */
export class Decimals implements Arithmetic<number> {
  /** Whether nothing has been rounded so far. */
  isExact: boolean = true;
  /** Whether plain doubles would have given the same results. */
  agreesWithDoubles: boolean = true;

  of(number: number): number {
    return number;
  }

  plus(a: number, b: number): number {
    return this.isExact ? this.#checked(exactSum(a, b), a + b) : a + b;
  }

  times(a: number, b: number): number {
    return this.isExact ? this.#checked(exactProduct(a, b), a * b) : a * b;
  }

  #checked(exact: number | undefined, inDoubles: number): number {
    if (exact === inDoubles) return inDoubles;
    if (exact === undefined) this.isExact = false;
    else this.agreesWithDoubles = false;
    return exact ?? inDoubles;
  }
}
