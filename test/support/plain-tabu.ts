/**
 * The yardstick for the kernel: the same tabu search as a plain loop over typed arrays, with one
 * pass a move. It starts from all zeros, and returns the best state met.
 */
export function plainTabuSearch(matrix, { Weights, Gains, tenure }) {
  const { size } = matrix;
  const weights = new Weights(size * size);
  const diagonal = new Gains(size);
  for (const [i, j, value] of matrix.entries()) {
    if (i === j) diagonal[i] = value;
    else weights[i * size + j] = weights[j * size + i] = value;
  }

  return (moves) => {
    const gains = diagonal.slice();
    const signs = new Int8Array(size).fill(1);
    const tabuUntil = new Int32Array(size);
    const best = { signs: signs.slice(), energy: 0 };
    let energy = 0;
    let next = gains.indexOf(gains.reduce((a, b) => Math.min(a, b)));
    for (let move = 1; move <= moves; move++) {
      const direction = signs[next];
      energy += gains[next];
      gains[next] = -gains[next];
      signs[next] = -direction;
      tabuUntil[next] = move + tenure;
      if (energy < best.energy) {
        best.energy = energy;
        best.signs.set(signs);
      }
      const row = weights.subarray(next * size, (next + 1) * size);
      next = addRowAndChoose(gains, row, signs, direction, tabuUntil, move, best.energy - energy);
    }
    return { solution: Uint8Array.from(best.signs, (sign) => (1 - sign) / 2), energy: best.energy };
  };
}

function addRowAndChoose(gains, row, signs, direction, tabuUntil, move, aspiration) {
  let chosen = 0;
  let least = Number.POSITIVE_INFINITY;
  for (let j = 0; j < gains.length; j++) {
    const gain = gains[j] + direction * signs[j] * row[j];
    gains[j] = gain;
    if (gain < least && (tabuUntil[j] <= move || gain < aspiration)) {
      least = gain;
      chosen = j;
    }
  }
  return chosen;
}
