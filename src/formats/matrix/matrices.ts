import { pairsAbove } from "../../problem/couplings";
import { IsingModel } from "../../problem/ising-model";
import { QuboMatrix } from "../../problem/qubo-matrix";
import type { Terms } from "../../problem/terms";

export type Matrix = QuboMatrix | IsingModel;

export function matrixOf(terms: Terms, isSpin: boolean): Matrix {
  return isSpin ? IsingModel.fromTerms(terms) : QuboMatrix.fromTerms(terms);
}

/** dimod's word for the kind of a matrix's variables. */
export function vartypeOf(matrix: Matrix): "SPIN" | "BINARY" {
  return IsingModel.is(matrix) ? "SPIN" : "BINARY";
}

export function* pairsOf({ size, couplings }: Terms): Generator<[number, number, number]> {
  for (let i = 0; i < size; i++) yield* pairsAbove(couplings, i);
}
