import type { Row } from "./bit-row";
import { countingWeights, spell } from "./encoding";
import { addForm, addProduct, formValue, type LinearForm, type TermSink } from "./linear-form";

/** A quadratic function of bits: 0 where its row holds and the slack fits, else at least 1. */
export interface Penalty {
  readonly slackBits: number;
  /** Whether it couples every pair of its bits. */
  readonly isSquare: boolean;
  addTo(sink: TermSink, weight: number): void;
  /** Sets the slack bits to suit the others. */
  fillSlack?(bits: Uint8Array): void;
}

/** The penalty with the fewest slack bits, or none for a row that cannot be broken. */
export function penaltyFor(row: Row, firstSlackBit: number): Penalty | undefined {
  if (row.low === row.least && row.high === row.most) return undefined;
  return conflictPenalty(row) ?? squarePenalty(row, firstSlackBit);
}

/**
 * With t = form − low − slack, an equality costs t² and a range costs t(t − 1)/2. That is 0 at
 * both t = 0 and t = 1, so the slack needs no bit of weight 1, and a range of two values no slack.
 */
function squarePenalty(row: Row, firstSlackBit: number): Penalty {
  const { form, low, high } = row;
  const weights = countingWeights(high - low).slice(1);
  const slack = { constant: low, indices: weights.map((_, k) => firstSlackBit + k), weights };
  const gap = {
    indices: [...form.indices, ...slack.indices],
    weights: [...form.weights, ...weights.map((weight) => -weight)],
  };
  return {
    slackBits: weights.length,
    isSquare: true,
    addTo(sink: TermSink, weight: number): void {
      const t = { ...gap, constant: -low };
      if (low === high) addProduct(sink, t, t, weight);
      else addProduct(sink, t, { ...t, constant: t.constant - 1 }, weight / 2);
    },
    fillSlack: (bits) => spell(slack, formValue(form, bits), bits),
  };
}

/** A bit or its complement, and how much of a one-sided row's room it takes when it is 1. */
interface Literal {
  readonly form: LinearForm;
  readonly load: number;
}

/**
 * Counts the literals and pairs of literals that overfill a one-sided row, if nothing else can:
 * as in "at most one", x ≤ y, or x₁ + … + xₙ ≤ n·y.
 */
function conflictPenalty(row: Row): Penalty | undefined {
  const isCapped = row.low === row.least;
  if (!isCapped && row.high !== row.most) return undefined;
  const room = isCapped ? row.high - row.least : row.most - row.low;
  const literals = literalsOf(row.form, isCapped).sort((a, b) => b.load - a.load);
  const fitting = literals.filter(({ load }) => load <= room);
  if (!onlyPairsOverfill(fitting, room)) return undefined;
  return {
    slackBits: 0,
    isSquare: false,
    addTo(sink: TermSink, weight: number): void {
      for (const { form, load } of literals) if (load > room) addForm(sink, form, weight);
      fitting.forEach(({ form, load }, k) => {
        for (let l = k + 1; l < fitting.length && load + fitting[l].load > room; l++) {
          addProduct(sink, form, fitting[l].form, weight);
        }
      });
    },
  };
}

function literalsOf({ indices, weights }: LinearForm, isCapped: boolean): Literal[] {
  return weights.map((weight, k) => {
    const isPlain = weight > 0 === isCapped;
    const form = { constant: isPlain ? 0 : 1, indices: [indices[k]], weights: [isPlain ? 1 : -1] };
    return { form, load: Math.abs(weight) };
  });
}

/** Takes the heaviest first. Two that each take over half the room conflict; two others do not. */
function onlyPairsOverfill(literals: readonly Literal[], room: number): boolean {
  const light = literals.map(({ load }) => load).filter((load) => 2 * load <= room);
  const heavy = literals.slice(0, literals.length - light.length).map(({ load }) => load);
  let beside = 0;
  return [...heavy, 0].every((load) => {
    while (light.length > 0 && load + light[light.length - 1] <= room) beside += light.pop() ?? 0;
    return load + beside <= room;
  });
}
