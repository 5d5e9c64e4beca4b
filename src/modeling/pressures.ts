import type { Terms } from "../problem/terms";
import type { CompiledModel, Pressure } from "./compiled-model";
import { formValue } from "./linear-form";
import { excessOf, type Row } from "./rows";

const RAISE = 2;
/** Constraints that compete, such as a tour's rows and columns, would else break by turns. */
const RAISE_IN_SYMPATHY = 1.15;
const EASE = 0.8;
/** The share of its first weight below which a penalty is not eased. */
const FLOOR = 1 / 64;

interface Gauge {
  readonly row: Row;
  readonly isFixed: boolean;
  /** The most that one flip moves the row, if it can be aimed; otherwise 0. */
  readonly stride: number;
  readonly floor: number;
  weight: number;
  shift: number;
}

/**
 * Keeps each penalty near the least weight at which its constraint holds, since heavier ones wall
 * the feasible solutions off from each other. A weighted sum, such as a knapsack's, is kept lighter
 * still and aimed past its bound instead: the method of multipliers.
 */
export class Pressures {
  readonly #gauges: Gauge[];
  readonly #ceiling: number;

  constructor(compiled: CompiledModel) {
    const { penalties, safeWeight } = compiled;
    const prices = typicalPrices(compiled);
    this.#ceiling = safeWeight;
    this.#gauges = penalties.map(({ row, handSet, isSquare }, k) => {
      const largest = largestStep(row);
      const stride = isSquare && largest > 1 ? largest : 0;
      const weight =
        handSet ?? Math.min(safeWeight, prices[k] * (isSquare ? 1 / largest : largest));
      const isFixed = handSet !== undefined;
      return { row, isFixed, stride, floor: FLOOR * weight, weight, shift: 0 };
    });
  }

  get current(): Pressure[] {
    return this.#gauges.map(({ isFixed, weight, shift }) => ({
      weight: isFixed ? weight : inFewDigits(weight),
      shift,
    }));
  }

  /** For a search that is exact, where weight does no harm. Says whether anything changed. */
  raiseFully(): boolean {
    const open = this.#gauges.filter(
      ({ isFixed, weight, shift }) => !isFixed && (weight < this.#ceiling || shift !== 0),
    );
    for (const gauge of open) Object.assign(gauge, { weight: this.#ceiling, shift: 0 });
    return open.length > 0;
  }

  /** Learns from a search's best bits. `wasRepaired` is whether they led to a feasible solution. */
  adapt(bits: Uint8Array, wasRepaired: boolean): void {
    const gauges = this.#gauges.filter(({ isFixed }) => !isFixed);
    const tooWeak = gauges.map(
      (gauge) => Math.abs(excessAt(gauge, bits)) > (wasRepaired ? gauge.stride / 2 : 0),
    );
    const anyTooWeak = tooWeak.includes(true);
    gauges.forEach((gauge, k) => {
      const { row, stride, shift, weight } = gauge;
      const factor = tooWeak[k] ? RAISE : anyTooWeak ? RAISE_IN_SYMPATHY : EASE;
      gauge.weight = Math.max(gauge.floor, Math.min(this.#ceiling, weight * factor));
      if (stride === 0) return;
      const aim = excessOf(row, formValue(row.form, bits) + shift);
      // The multiplier is weight × shift, and must outlast the change of weight.
      const next = Math.round((((shift + aim) / 2) * weight) / gauge.weight);
      gauge.shift = Math.max(row.least - row.most, Math.min(row.most - row.least, next));
    });
  }
}

function excessAt({ row }: Gauge, bits: Uint8Array): number {
  return excessOf(row, formValue(row.form, bits));
}

/** For each row, what one of its steps is roughly worth to the objective. */
export function typicalPrices({ objective, penalties, safeWeight }: CompiledModel): number[] {
  return penalties.map(
    ({ row }) => (typicalWeight(objective, row) || safeWeight / objective.size) / largestStep(row),
  );
}

function largestStep({ form }: Row): number {
  return form.weights.reduce((most, step) => Math.max(most, Math.abs(step)), 0);
}

/** How much one of the row's bits means to the objective, if its couplings add up at random. */
function typicalWeight({ linear, couplings }: Terms, { form }: Row): number {
  const partners = Math.max(1, (2 * couplings.pairs) / couplings.size);
  const total = form.indices.reduce((sum, i) => {
    const coupled = Math.abs(couplings.scale) * couplings.rowMagnitudes[i];
    return sum + Math.abs(linear[i]) + coupled / Math.sqrt(partners);
  }, 0);
  return total / form.indices.length;
}

/** Few binary digits keep the matrix exact and narrow. */
function inFewDigits(weight: number): number {
  const unit = 2 ** (Math.floor(Math.log2(weight)) - 3);
  return Math.round(weight / unit) * unit;
}
