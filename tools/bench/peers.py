"""kiln beside OR-Tools CP-SAT and HiGHS, on the same instances, threads and limit."""

import json
import subprocess
import sys
from pathlib import Path

from .instances import Instance, of_size
from .report import TIMES, geometric_mean, mean_gaps, table, target, times
from .runner import Bench, Run
from .shapes import generate

PEERS = {"CP-SAT": "cpsat", "HiGHS": "highs"}
MODEL = "levels"  # it suits both best; see docs/performance.md
SLOWEST = 5
SHAPES = (
    "mid-tight-n50",
    "b100-loose-n50",
    "thirds-days-n50",
    "unit-loose-n100",
    "b40-even-n100",
    "b1000-tight-n100",
)
MOMENTS = (0.1, 1, 10, 60)


def run_peer(bench: Bench, instance: Instance, solver: str, limit: float) -> Run:
    """Each gets a process of its own, as the two packages bring different builds of HiGHS."""
    path = instance.path if solver == "arc-flow" else bench.scratch / "model.mps"
    if path != instance.path:
        convert = [bench.build / "kiln", "convert", instance.path, f"--model={MODEL}", "-o", path]
        subprocess.run(list(map(str, convert)), check=True)
    arguments = [solver, str(path), str(bench.threads), str(limit)]
    command = [sys.executable, "-B", "-m", "bench.peer_solve", *arguments]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    result = json.loads(output.splitlines()[-1])
    lmax = instance.evaluate(result["batches"]) if result["batches"] else None
    if lmax is not None and result["bound"] is not None:
        instance.check_bounds(result["bound"], lmax)
    run = Run(instance, result["seconds"], lmax, result["bound"], result["history"], result)
    run.history.append((min(run.seconds, limit), lmax, run.bound))
    run.seconds = run.seconds if run.closed else limit
    return run


def draw(path: Path, results: dict[str, list[Run]], limit: float) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.4), layout="constrained")
    axes = figure.subplots()
    for name, runs in results.items():
        seconds = sorted(run.seconds for run in runs if run.closed)
        axes.step(
            [1e-3, *seconds, limit],
            [*range(len(seconds) + 1), len(seconds)],
            where="post",
            label=name,
        )
    total = len(results["kiln"])
    axes.set(
        xscale="log", xlim=(1e-3, limit), xlabel="seconds", ylabel=f"proved optimal, of {total}"
    )
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(
        path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None
    )


def peers(bench: Bench) -> None:
    """kiln, CP-SAT and HiGHS on Daste's first instances, kiln's five slowest, and other shapes."""
    daste = bench.public("daste")
    instances = [one for size in (50, 75, 100) for one in of_size(daste, size)[: bench.sample]]
    timed = [bench.alone().solve(one, 60, proof=True) for one in daste if one not in instances]
    instances += [run.instance for run in sorted(timed, key=lambda run: -run.seconds)[:SLOWEST]]
    instances += [
        one for size in (50, 100) for one in generate(bench, size, 1) if one.name in SHAPES
    ]
    results: dict[str, list[Run]] = {name: [] for name in ("kiln", *PEERS)}
    quick = []

    def compete(instance: Instance) -> list[object]:
        quick.append(bench.solve(instance, 0.1))
        results["kiln"].append(bench.solve(instance, bench.peer_limit, proof=True))
        for name, solver in PEERS.items():
            results[name].append(run_peer(bench, instance, solver, bench.peer_limit))
        last = [runs[-1] for runs in results.values()]
        cells = [
            f"{run.seconds:.2f} s" if run.closed else f"{run.bound}..{run.lmax}" for run in last
        ]
        return [instance.name, last[0].lmax, *cells]

    table("Time to a proved optimum", ["instance", "optimum", *results], map(compete, instances))
    moments = [moment for moment in MOMENTS if moment <= bench.peer_limit]
    header = ["solver", *TIMES, *(f"gap at {moment} s" for moment in moments)]
    table(
        "Peers",
        header,
        ([name, *times(runs), *mean_gaps(runs, moments)] for name, runs in results.items()),
    )
    rivals = list(zip(*(results[name] for name in PEERS), strict=True))
    best = geometric_mean([min(run.seconds for run in runs) for runs in rivals])
    lead = best / geometric_mean([run.seconds for run in results["kiln"]])
    target("100x ahead of the better peer on each instance", f"{lead:.0f}x", lead >= 100)
    good = sum(
        all(run.lmax is None or (ours.lmax or 0) <= run.lmax for run in runs)
        for ours, runs in zip(quick, rivals, strict=True)
    )
    target(
        "after 0.1 s as good as either peer at its limit, on 95%",
        f"{good} of {len(quick)}",
        good >= 0.95 * len(quick),
    )
    if bench.plot:
        draw(bench.plot, results, bench.peer_limit)
