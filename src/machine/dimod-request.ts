import type { IsingModel } from "../problem/ising-model";
import type { MachineContext } from "./ising-machine";

/**
 * One line of JSON that dimod's `BinaryQuadraticModel.from_serializable` reads. The labels are
 * 0 to n − 1. The hints travel in `info`, which dimod passes over.
 */
export function dimodRequest(
  problem: IsingModel,
  { seed, initial }: MachineContext,
  id: number,
): string {
  const couplings = [...problem.couplings()];
  return JSON.stringify({
    type: "BinaryQuadraticModel",
    version: { bqm_schema: "3.0.0" },
    use_bytes: false,
    index_type: "int32",
    bias_type: "float64",
    num_variables: problem.size,
    num_interactions: couplings.length,
    variable_labels: Array.from(problem.h, (_, i) => i),
    variable_type: "SPIN",
    offset: problem.offset,
    info: { id, seed, initial: Array.from(initial) },
    linear_biases: Array.from(problem.h),
    quadratic_biases: couplings.map(([, , weight]) => weight),
    quadratic_head: couplings.map(([i]) => i),
    quadratic_tail: couplings.map(([, j]) => j),
  });
}
