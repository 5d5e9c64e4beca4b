/**
 * Tells a machine that lists every state, as dimod's `ExactSolver` does, from one that guesses so
 * often that it hits them all. The guesser repeats some states more than others.
 */
export class EnumerationWatch {
  #hasRepeatedUnevenly: boolean = false;

  /** Whether these reads list every state, and no earlier ones have looked like guesses. */
  isEnumeration(reads: readonly Int8Array[]): boolean {
    const states = 2 ** reads[0].length;
    if (this.#hasRepeatedUnevenly || reads.length < states) return false;
    const counts = new Int32Array(states);
    for (const read of reads)
      counts[read.reduce((state, spin) => 2 * state + Number(spin > 0), 0)]++;
    this.#hasRepeatedUnevenly = counts.some((count) => count !== counts[0]);
    return !this.#hasRepeatedUnevenly;
  }
}
