"""dimod samplers for the tests of the subprocess bridge."""

import functools
import os
import random
import time

import dimod


class Descent:
    """Gives its columns in a random order, and its process id as the device time."""

    parameters = {"seed": [], "packed": [], "fault": []}
    calls = 0

    def sample(self, bqm, seed, packed=True, fault=None):
        self.calls += 1
        if fault and self.calls == 3:
            FAULTS[fault]()
        labels = list(bqm.linear)
        random.Random(seed).shuffle(labels)
        info = {"timing": {"qpu_access_time": 1000 * os.getpid()}, "no_json": object()}
        spins = descend(bqm, dict.fromkeys(labels, 1))
        samples = dimod.SampleSet.from_samples(spins, "SPIN", 0, info=info, sort_labels=False)
        samples.to_serializable = functools.partial(samples.to_serializable, pack_samples=packed)
        return samples


def descend(bqm, spins):
    while True:
        pulls = dict(bqm.linear)
        for (u, v), bias in bqm.quadratic.items():
            pulls[u] += bias * spins[v]
            pulls[v] += bias * spins[u]
        worst = max(spins, key=lambda v: spins[v] * pulls[v])
        if spins[worst] * pulls[worst] <= 0:
            return spins
        spins[worst] *= -1


def lose_connection():
    raise ConnectionError(f"no route for {os.environ['DEVICE_TOKEN']}")


def hang():
    print("waiting for the device", flush=True)
    time.sleep(120)


FAULTS = {
    "dies": lambda: os._exit(9),
    "chatters": lambda: print("calibrating", {"step": 1}),
    "raises": lose_connection,
    "hangs": hang,
}
