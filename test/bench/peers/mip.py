"""Runs native HiGHS or SCIP on one thread: python mip.py HiGHS|SCIP FILE SECONDS SEED [TARGET]

Prints a line of JSON for each better solution, with the processor seconds since the file was read
and the values that are not 0, by name. A timer on processor time ends the process, so other work
on the machine takes nothing from the solver. An objective of TARGET or less ends it early.
"""

import json
import os
import signal
import sys
import time


def start_clock(seconds, target):
    """Returns the function that reports a solution."""
    started = time.process_time()
    signal.setitimer(signal.ITIMER_PROF, seconds)

    def report(objective, names, values):
        spent = time.process_time() - started
        # Reporting is not the solver's work, so the timer waits.
        left, _ = signal.setitimer(signal.ITIMER_PROF, 0)
        named = {name: value for name, value in zip(names, values) if value != 0}
        print(json.dumps({"seconds": spent, "values": named}), flush=True)
        if objective <= target:
            os._exit(0)
        signal.setitimer(signal.ITIMER_PROF, max(left, 1e-3))

    return report


def run_highs(path, seconds, seed, target):
    import highspy

    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "random_seed": seed, "mip_rel_gap": 0.0}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    if highs.readModel(path) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {path}.")
    names = list(highs.getLp().col_names_)
    report = start_clock(seconds, target)

    def report_best(event):
        found = event.data_out
        report(found.objective_function_value, names, map(float, found.mip_solution))

    highs.cbMipImprovingSolution.subscribe(report_best)
    highs.run()
    if highs.getSolution().value_valid:
        report(highs.getObjectiveValue(), names, highs.getSolution().col_value)


def run_scip(path, seconds, seed, target):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("randomization/randomseedshift", seed)
    variables = model.getVars()
    names = [variable.name for variable in variables]

    def report_best(*_):
        best = model.getBestSol()
        values = (model.getSolVal(best, variable) for variable in variables)
        report(model.getSolObjVal(best), names, values)

    model.attachEventHandlerCallback(report_best, [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND])
    report = start_clock(seconds, target)
    model.optimize()
    if model.getNSols() > 0:
        report_best()


solver, path, seconds, seed, *rest = sys.argv[1:]
run = {"HiGHS": run_highs, "SCIP": run_scip}[solver]
run(path, float(seconds), int(seed), float(rest[0]) if rest else float("-inf"))
