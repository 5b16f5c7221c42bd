"""What a call of the Python package costs beside its solve."""

import importlib
import shutil
import statistics
import sys
import time
from pathlib import Path
from types import ModuleType

from .instances import WrongAnswerError
from .report import table, target
from .runner import Bench

PACKAGE = Path(__file__).resolve().parents[2] / "python/kiln"
CALLS = 1000


def package_on(bench: Bench) -> ModuleType:
    """The checkout's package, with the library of the build that is measured."""
    copy = Path(shutil.copytree(PACKAGE, bench.scratch / "python/kiln"))
    (copy / "native").symlink_to(bench.build.resolve())
    sys.path.insert(0, str(copy.parent))
    return importlib.import_module("kiln")


def python(bench: Bench) -> None:
    """kiln.solve on 8 jobs, from each kind of data: the time outside the solve."""
    kiln = package_on(bench)
    (instance,) = bench.generated(8, 1)
    optimum = bench.alone().solve(instance, 10).lmax
    jobs = [{"duration": job.duration, "size": job.size, "due": job.due} for job in instance.jobs]
    forms: dict[str, tuple[object, dict[str, int]]] = {
        "an Instance": (kiln.Instance(instance.path), {}),
        "a path": (instance.path, {}),
        "a list of dicts": (jobs, {"capacity": instance.capacity}),
    }
    medians = {}
    for name, (data, options) in forms.items():
        outside = []
        for _ in range(CALLS):
            start = time.perf_counter()
            result = kiln.solve(data, threads=1, objective="lmax", **options)
            outside.append(time.perf_counter() - start - result.seconds)
            if result.lmax != optimum:
                raise WrongAnswerError(f"{name}: L_max is {result.lmax}, not {optimum}")
        medians[name] = 1e3 * statistics.median(outside)
    rows = ([name, f"{median:.2f}"] for name, median in medians.items())
    table(f"Python, the median of {CALLS} calls", ["data", "ms outside the solve"], rows)
    worst = max(medians.values())
    target("under 1 ms a call", f"{worst:.2f} ms", worst < 1)
