import * as v from "valibot";
import { machineFault } from "../machine/faults";
import type { Edge } from "../machine/sparse/hardware-graph";
import { weightBetween } from "../problem/couplings";
import type { Terms } from "../problem/terms";

/** The working qubits and couplers, in the solver's own order, which the format follows. */
export interface QpLayout {
  readonly qubits: readonly number[];
  readonly couplers: readonly Edge[];
}

/** A problem as the Solver API takes it. */
export interface QpProblem {
  readonly format: "qp";
  readonly lin: string;
  readonly quad: string;
  readonly offset: number;
}

/** An answer as the Solver API gives it, with the time in microseconds. */
export interface QpAnswer {
  readonly active_variables: string;
  readonly solutions: string;
  readonly timing?: { readonly qpu_access_time?: number };
}

export const QP_ANSWER: v.GenericSchema<unknown, QpAnswer> = v.object({
  format: v.literal("qp"),
  active_variables: v.string(),
  solutions: v.string(),
  timing: v.optional(v.object({ qpu_access_time: v.optional(v.pipe(v.number(), v.minValue(0))) })),
});

/** The qubits that have a coefficient. No other is programmed or read. */
export function activeQubits({ linear, couplings }: Terms): Set<number> {
  return new Set([...linear.keys()].filter((i) => linear[i] || couplings.rowMagnitudes[i]));
}

/** A field for each working qubit, NaN if unused, and a coupling for each coupler between used ones. */
export function encodeQp(terms: Terms, { qubits, couplers }: QpLayout, divisor: number): QpProblem {
  const active = activeQubits(terms);
  const fields = qubits.map((i) => (active.has(i) ? terms.linear[i] : Number.NaN));
  const weights = couplers
    .filter(([i, j]) => active.has(i) && active.has(j))
    .map(([i, j]) => weightBetween(terms.couplings, i, j));
  const [lin, quad] = [fields, weights].map((values) => {
    const bytes = Buffer.alloc(8 * values.length);
    values.forEach((value, k) => {
      // The bits of a computed NaN differ from one processor to the next.
      if (Number.isNaN(value)) bytes.writeUInt16LE(0x7ff8, 8 * k + 6);
      else bytes.writeDoubleLE(value / divisor + 0, 8 * k);
    });
    return bytes.toString("base64");
  });
  return { format: "qp", lin, quad, offset: 0 };
}

/** The samples, of `size` spins each. A bit stands for each active qubit, high bit first; 0 is −1. */
export function decodeQp(answer: QpAnswer, size: number, active: ReadonlySet<number>): Int8Array[] {
  const numbers = Buffer.from(answer.active_variables, "base64");
  const qubits = Array.from({ length: numbers.length >> 2 }, (_, k) => numbers.readInt32LE(4 * k));
  const answered = new Set(qubits);
  for (const qubit of active) {
    if (!answered.has(qubit))
      throw machineFault(`D-Wave's answer lacks qubit ${qubit}; expected all that were used.`);
  }
  const bits = Buffer.from(answer.solutions, "base64");
  const stride = Math.ceil(qubits.length / 8);
  if (bits.length === 0 || bits.length % stride !== 0) {
    throw machineFault(
      `D-Wave's samples have ${bits.length} bytes; expected a multiple of ${stride}.`,
    );
  }
  return Array.from({ length: bits.length / stride }, (_, sample) => {
    const spins = new Int8Array(size).fill(1);
    qubits.forEach((qubit, k) => {
      spins[qubit] = (bits[sample * stride + (k >> 3)] << (k & 7)) & 0x80 ? 1 : -1;
    });
    return spins;
  });
}
