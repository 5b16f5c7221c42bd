"""Solves with a peer: peer_solve cpsat|highs|arc-flow FILE THREADS SECONDS.

The file is one of kiln's MPS models, or for arc-flow the instance.

Prints JSON. The clock runs only while the peer solves, not while it starts or reads the model.
"""

import json
import math
import sys
import time
from pathlib import Path
from typing import Any

from . import arc_flow
from .instances import Instance


class Log:
    """The course of a solve."""

    def __init__(self) -> None:
        self.start = time.perf_counter()
        self.seconds = 0.0
        self.lmax: int | None = None
        self.bound: int | None = None
        self.history: list[tuple[float, int | None, int | None]] = []

    def note(self, lmax: float = math.inf, bound: float = -math.inf) -> None:
        before = (self.lmax, self.bound)
        self.lmax = round(lmax) if abs(lmax) < 1e15 else self.lmax
        self.bound = math.ceil(bound - 1e-4) if abs(bound) < 1e15 else self.bound
        if (self.lmax, self.bound) != before:
            self.history.append((time.perf_counter() - self.start, self.lmax, self.bound))

    def result(self, batches: list[list[int]]) -> dict[str, Any]:
        return {
            "seconds": self.seconds,
            "bound": self.bound,
            "history": self.history,
            "batches": batches,
        }

    def stop(self) -> None:
        self.seconds = time.perf_counter() - self.start


def batches_of(values: dict[str, float]) -> list[list[int]]:
    """x_J_K is 1 when job J of the instance is in batch K, and batches run in rising K."""
    batches: dict[int, list[int]] = {}
    for name, value in values.items():
        if name.startswith("x_") and value > 0.5:
            _, job, batch = name.split("_")
            batches.setdefault(int(batch), []).append(int(job) - 1)
    return [batches[batch] for batch in sorted(batches)]


def open_highs(threads: int, limit: float) -> Any:
    import highspy

    highs = highspy.Highs()
    # L_max is whole, so a gap below 1 is closed.
    options = {
        "log_to_console": False,
        "threads": threads,
        "time_limit": limit,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.999,
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    return highs


def run_highs(highs: Any) -> Log:
    log = Log()
    for event in (highs.cbMipImprovingSolution, highs.cbMipInterrupt):
        event.subscribe(lambda e: log.note(e.data_out.mip_primal_bound, e.data_out.mip_dual_bound))
    highs.run()
    log.stop()
    log.note(bound=highs.getInfo().mip_dual_bound)
    return log


def with_highs(path: str, threads: int, limit: float) -> dict[str, Any]:
    highs = open_highs(threads, limit)
    highs.readModel(path)
    log, solution = run_highs(highs), highs.getSolution()
    values = zip(highs.getLp().col_names_, solution.col_value, strict=False)
    return log.result(batches_of(dict(values)) if solution.value_valid else [])


def with_arc_flow(path: str, threads: int, limit: float) -> dict[str, Any]:
    instance = Instance(Path(path))
    if not (arcs := arc_flow.list_arcs(instance)):
        return Log().result([])
    highs = open_highs(threads, limit)
    arc_flow.build(highs, instance, arcs)
    log, solution = run_highs(highs), highs.getSolution()
    flows = solution.col_value if solution.value_valid else []
    return log.result(arc_flow.batches_of(instance, arcs, flows))


def with_cpsat(path: str, threads: int, limit: float) -> dict[str, Any]:
    from ortools.linear_solver.python import model_builder
    from ortools.sat.python import cp_model

    source = model_builder.Model()
    source.import_from_mps_file(path)
    mip, model = source.export_to_proto(), cp_model.CpModel()
    variables = [
        model.new_int_var(int(v.lower_bound), int(v.upper_bound), v.name) for v in mip.variable
    ]
    for row in mip.constraint:
        terms = [variables[index] for index in row.var_index]
        total = cp_model.LinearExpr.weighted_sum(terms, [int(value) for value in row.coefficient])
        model.add_linear_constraint(
            total, int(max(row.lower_bound, -1e15)), int(min(row.upper_bound, 1e15))
        )
    model.minimize(next(variable for variable in variables if variable.name == "L"))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.max_time_in_seconds = limit
    # With few workers it would otherwise run none that has the whole LP, which gives the bound.
    solver.parameters.subsolvers.append("max_lp")
    log = Log()

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            log.note(self.objective_value, self.best_objective_bound)

    solver.best_bound_callback = lambda bound: log.note(bound=bound)
    found = solver.solve(model, Listener()) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    log.stop()
    if found:
        log.note(bound=solver.best_objective_bound)
    return log.result(batches_of({v.name: solver.value(v) for v in variables}) if found else [])


if __name__ == "__main__":
    solve = {"cpsat": with_cpsat, "highs": with_highs, "arc-flow": with_arc_flow}[sys.argv[1]]
    print(json.dumps(solve(sys.argv[2], int(sys.argv[3]), float(sys.argv[4]))))
