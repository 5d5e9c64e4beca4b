/** The indices of the `count` highest scores, in ascending order. Ties go to the lower index. */
export function highest(scores: Float64Array, count: number): Uint32Array {
  const chosen = new Uint32Array(Math.min(count, scores.length));
  if (chosen.length === 0) return chosen;
  const threshold = valueAtRank(scores.slice(), scores.length - chosen.length);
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
