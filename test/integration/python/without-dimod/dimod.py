"""The few parts of dimod that the example, the manual and the test samplers use, for where it is not installed."""

from types import SimpleNamespace


class BinaryQuadraticModel:
    @classmethod
    def from_qubo(cls, terms):
        bqm = cls()
        bqm.linear = {label: terms.get((label, label), 0) for pair in terms for label in pair}
        bqm.quadratic = {(u, v): bias for (u, v), bias in terms.items() if u != v}
        return bqm

    def to_serializable(self):
        """Of a model that `from_qubo` made."""
        labels = list(self.linear)
        return {
            "version": {"bqm_schema": "3.0.0"},
            "variable_labels": labels,
            "variable_type": "BINARY",
            "offset": 0,
            "linear_biases": list(self.linear.values()),
            "quadratic_biases": list(self.quadratic.values()),
            "quadratic_head": [labels.index(u) for u, _ in self.quadratic],
            "quadratic_tail": [labels.index(v) for _, v in self.quadratic],
        }

    @classmethod
    def from_serializable(cls, data):
        bqm = cls()
        labels = data["variable_labels"]
        pairs = zip(data["quadratic_head"], data["quadratic_tail"], data["quadratic_biases"])
        bqm.linear = dict(zip(labels, data["linear_biases"]))
        bqm.quadratic = {(labels[i], labels[j]): bias for i, j, bias in pairs}
        return bqm


class SampleSet:
    @classmethod
    def from_serializable(cls, data):
        samples = cls()
        samples.first = SimpleNamespace(energy=float(min(data["vectors"]["energy"]["data"])))
        return samples

    @classmethod
    def from_samples(cls, sample, vartype, energy, info, sort_labels):
        samples = cls()
        samples.sample, samples.vartype, samples.info = sample, vartype, info
        return samples

    def to_serializable(self, pack_samples=True):
        row = list(self.sample.values())
        if pack_samples:
            bits = sum(1 << k for k, spin in enumerate(row) if spin > 0)
            row = [(bits >> k) % 2**32 for k in range(0, len(row), 32)]
        return {
            "type": "SampleSet",
            "variable_labels": list(self.sample),
            "variable_type": self.vartype,
            "sample_packed": pack_samples,
            "sample_data": {"data": [row]},
            "info": self.info,
        }
