/** A dimod SampleSet with these rows, whose columns are in the order of `labels`. */
export function sampleSet(rows, { labels = [...rows[0].keys()], ...rest } = {}) {
  return {
    type: "SampleSet",
    version: { sampleset_schema: "3.2.0" },
    variable_labels: labels,
    variable_type: "SPIN",
    sample_packed: false,
    sample_data: { type: "array", data: rows, use_bytes: false },
    info: {},
    ...rest,
  };
}

/** The answer of a plain descent to a BQM, with its columns back to front. */
export function descend(bqm) {
  const spins = bqm.info.initial.slice();
  const pull = (i) =>
    bqm.quadratic_biases.reduce((sum, bias, k) => {
      const [head, tail] = [bqm.quadratic_head[k], bqm.quadratic_tail[k]];
      return sum + (head === i ? bias * spins[tail] : tail === i ? bias * spins[head] : 0);
    }, bqm.linear_biases[i]);
  const uneasy = () => spins.findIndex((spin, i) => spin * pull(i) > 0);
  for (let i = uneasy(); i >= 0; i = uneasy()) spins[i] *= -1;
  return sampleSet([spins.toReversed()], { labels: bqm.variable_labels.toReversed() });
}
