import { describe, expect, it } from "vitest";
import { MutationAnnealer } from "../../src";
import { refusal } from "../support/refusal";

const SIZE = 10_000;
const annealer = new MutationAnnealer();
const zeros = new Uint8Array(SIZE);
const rising = Float64Array.from(zeros, (_, i) => 5 * i - 1000);
const shareSet = (bits) => bits.reduce((sum, bit) => sum + bit, 0) / bits.length;

describe("the mutation rate", () => {
  it.each([
    [0, 0.6],
    [5, 0.45 * 0.99 ** 5],
    [15, 0],
    [30, 0.6 * 0.99 ** 30],
  ])("in epoch %i is %d", (epoch, rate) => {
    expect(annealer.rate(epoch)).toBeCloseTo(rate, 12);
  });

  it("follows other constants", () => {
    const other = new MutationAnnealer({
      mutationAmplitude: 0.5,
      mutationHalfPeriod: 2,
      mutationDecay: 0.5,
    });
    expect([0, 1, 2, 4].map((epoch) => other.rate(epoch))).toEqual([1, 0.25, 0, 0.0625]);
  });
});

describe("a mutation", () => {
  it("flips only the share rₜ with the highest scores, each by its scaled score", () => {
    const bits = annealer.mutate(zeros, rising, { seed: 1 });
    expect(shareSet(bits.subarray(0, 4000))).toBe(0);
    expect(shareSet(bits.subarray(4000, 6000))).toBeCloseTo(0.5, 1);
    expect(shareSet(bits.subarray(8000))).toBeCloseTo(0.9, 1);
  });

  it("spares excluded variables, and takes its share of the rest", () => {
    const exclude = Array.from({ length: 5000 }, (_, k) => 5000 + k);
    const bits = annealer.mutate(zeros, rising, { seed: 1, exclude });
    expect(shareSet(bits.subarray(5000))).toBe(0);
    expect(shareSet(bits.subarray(0, 2000))).toBe(0);
    expect(shareSet(bits.subarray(2000, 5000))).toBeCloseTo(0.35, 1);
  });

  it("flips half of its share when all scores are equal", () => {
    expect(shareSet(annealer.mutate(zeros, zeros, { seed: 1 }))).toBeCloseTo(0.3, 1);
  });

  it("always flips the top score, even on the widest range", () => {
    expect([...annealer.mutate([1, 1], [-1e308, 1e308])]).toEqual([1, 0]);
  });

  it("changes nothing at a zero of the rate", () => {
    expect(shareSet(annealer.mutate(zeros, rising, { epoch: 15 }))).toBe(0);
  });

  it("repeats for a seed, and leaves its inputs alone", () => {
    const [solution, scores] = [zeros.slice(0, 200), rising.slice(0, 200)];
    const mutate = (seed) => annealer.mutate(solution, scores, { seed, exclude: [3] });
    expect(mutate(0)).toEqual(mutate(0));
    expect(mutate(0)).not.toEqual(mutate(1));
    expect([solution, scores]).toEqual([new Uint8Array(200), rising.slice(0, 200)]);
  });

  it.each([
    [() => new MutationAnnealer({ mutationDecay: 2 }), "INVALID_OPTION", "mutationDecay is 2"],
    [() => annealer.rate(-1), "INVALID_INPUT", "epoch is -1"],
    [() => annealer.mutate([0, 2], [0, 0]), "INVALID_INPUT", "solution[1] is 2"],
    [() => annealer.mutate([0, 1], [0]), "INVALID_INPUT", "scores is an array of length 1"],
    [() => annealer.mutate([0], [0], { exclude: [1] }), "INVALID_INPUT", "exclude[0] is 1"],
  ])("refuses bad input %#", (call, code, text) => {
    expect(call).toThrow(refusal(code, text));
  });
});
