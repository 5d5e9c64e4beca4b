"""Puts any dimod sampler behind subprocessMachine: a model in on each line, a sample set out.

    python3 dimod_sampler.py dimod:SimulatedAnnealingSampler '{"num_reads": 2}'
    python3 dimod_sampler.py dwave.system:DWaveCliqueSampler '{"num_reads": 100}'
"""

import json
import pkgutil
import sys

import dimod

sampler = pkgutil.resolve_name(sys.argv[1])()
parameters = json.loads(sys.argv[2]) if len(sys.argv) > 2 else {}

for line in sys.stdin:
    request = json.loads(line)
    hints = request["info"]
    if "seed" in sampler.parameters:
        parameters["seed"] = hints["seed"] >> 1  # Fits a signed 32-bit integer too.
    try:
        bqm = dimod.BinaryQuadraticModel.from_serializable(request)
        samples = sampler.sample(bqm, **parameters)
        timing = samples.info.get("timing", {})
        samples.info.clear()  # The rest may be large, or no JSON.
        samples.info.update(id=hints["id"], timing=timing)
        reply = samples.to_serializable()
    except Exception as error:
        reply = {"error": repr(error), "retryable": isinstance(error, (ConnectionError, TimeoutError))}
    print(json.dumps(reply), flush=True)
