/** The indices of the `count` highest scores, in ascending order. Ties go to the lower index. */
export function highest(scores: Float64Array, count: number): Uint32Array {
  const chosen = new Uint32Array(Math.min(count, scores.length));
  if (chosen.length === 0) return chosen;
  const threshold = lastOfHighest(scores, chosen.length);
  let ties = chosen.length;
  for (let i = 0; i < scores.length; i++) if (scores[i] > threshold) ties--;
  for (let i = 0, next = 0; next < chosen.length; i++) {
    if (scores[i] > threshold || (scores[i] === threshold && ties-- > 0)) chosen[next++] = i;
  }
  return chosen;
}

/** The indices of the `count` highest scores, highest first. */
export function ranked(scores: Float64Array, count: number): Uint32Array {
  return highest(scores, count).sort((a, b) => scores[b] - scores[a] || a - b);
}

/** The `count`-th highest score. Only those that beat the lowest candidate so far are copied. */
function lastOfHighest(scores: Float64Array, count: number): number {
  const candidates = new Float64Array(Math.min(scores.length, 4 * count));
  let [held, least] = [0, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < scores.length; i++) {
    if (held === candidates.length) {
      least = valueAtRank(candidates, held - count);
      candidates.copyWithin(0, held - count);
      held = count;
    }
    if (scores[i] > least || held < count) candidates[held++] = scores[i];
  }
  return valueAtRank(candidates.subarray(0, held), held - count);
}

/** What would stand at `rank` if `values` were sorted, in linear time. Reorders `values`. */
export function valueAtRank(values: Float64Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}
