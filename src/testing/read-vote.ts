import type { Random } from "../support/random";

/**
 * One sign for each place, by a vote of a call's reads. The best read would prove nothing: among
 * many guesses at a small problem, one is right.
 *
 * At each place, a read's weight doubles with each sign by which it is nearer to all right, or to all
 * wrong, at the other places. So a few settled reads outvote many random ones, and yet a sign that
 * the device guesses is right half the time, as no read is weighed by that sign.
 */
export function vote(reads: readonly Int8Array[], wanted: Int8Array, random: Random): Int8Array {
  if (reads.length === 1) return reads[0];
  const scores = reads.map((read) => read.reduce((sum, sign, k) => sum + sign * wanted[k], 0));
  const tallies = new Int32Array(Math.ceil(wanted.length / 2));
  return wanted.map((sign, place) => {
    tallies.fill(0);
    for (let k = 0; k < reads.length; k++) {
      const found = reads[k][place];
      tallies[Math.abs(scores[k] - found * sign) >> 1] += found;
    }
    // Halving the sum of the lighter tallies cannot overflow, as doubling the heavier ones could.
    const total = tallies.reduce((lighter, tally) => lighter / 2 + tally, 0);
    return Math.sign(total) || 2 * random.below(2) - 1;
  });
}
