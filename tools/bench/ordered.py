"""Release dates, deadlines, families and setups."""

import json
import subprocess
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Any

from .instances import Instance, WrongAnswerError
from .report import TIMES, closed, still_open, table, target, times
from .runner import Bench, Run

FILTERS = "integrity,edge-finding,not-before,not-first"
# Schutten et al., Tables 1 and 2, by n and k: closed of 405, and the means lb1, lb2 and opt.
PAPER = {
    (30, 0.8): (401, 96.4, 125.1, 152.8),
    (30, 0.9): (395, 120.8, 152.7, 186.5),
    (40, 0.8): (385, 118.3, 153.9, 183.9),
    (40, 0.9): (355, 150.5, 188.5, 224.7),
    (50, 0.8): (358, 126.5, 171.3, 202.6),
    (50, 0.9): (295, 158.5, 200.1, 237.7),
}


def evaluate(path: Path, batches: list[dict[str, Any]]) -> int | None:
    """The L_max of batches at their stated times, or None if they break a rule."""
    instance = json.loads(path.read_text())
    left = {job["id"]: job for job in instance["jobs"]}
    setups = {(one["from"], one["to"]): one["time"] for one in instance.get("setups", [])}
    free, previous, lateness = 0, None, []
    for batch in batches:
        jobs = [left.pop(name) for name in batch["jobs"]]
        start, end, family = batch["start"], batch["end"], jobs[0].get("family")
        fits = sum(job["size"] for job in jobs) <= instance["capacity"]
        if not fits or start < free + setups.get((previous, family), 0):
            return None
        for job in jobs:
            timely = job.get("release", 0) <= start <= end - job["duration"]
            if not timely or end > job.get("deadline", end) or job.get("family") != family:
                return None
            lateness.append(end - job["due"])
        free, previous = end, family
    return None if left else int(max(lateness))


def solve(bench: Bench, instance: Instance, limit: float, *options: str) -> Run:
    run = bench.run("solve", instance, limit, f"--device={bench.device}", *options)
    if run.lmax is not None and evaluate(instance.path, run.result["batches"]) != run.lmax:
        raise WrongAnswerError(f"{instance.name}: the schedule or its L_max is wrong")
    return run


def generated(bench: Bench, distribution: str, jobs: int, seed: int, *options: str) -> Instance:
    path = bench.scratch / f"{distribution}-n{jobs}-s{seed}.json"
    recipe = [f"--distribution={distribution}", f"--jobs={jobs}", f"--seed={seed}", *options]
    subprocess.run([bench.build / "kiln", "generate", *recipe, "-o", path], check=True)
    return Instance(path)


def release_dates(bench: Bench) -> None:
    """The nine RPQ instances."""
    runs = []
    for one in bench.public("release-dates", ".csv"):
        path = bench.scratch / f"{one.name}.json"
        convert = [bench.build / "kiln", "convert", one.path, "--capacity=1", "-o", path]
        subprocess.run(list(map(str, convert)), check=True)
        runs.append(solve(bench, Instance(path, one.low, one.high), 1))
    table("Release dates", TIMES, [times(runs)])
    target("all nine within 1 s", f"{closed(runs)}{still_open(runs)}", closed(runs) == len(runs))


def schutten(bench: Bench) -> None:
    """Schutten's generator: 405 instances for each row of his Table 1."""
    grid = list(product((0.25, 0.5, 0.75), (0.25, 0.33, 0.5), (2, 4, 6), range(15)))
    without = (f"levels,setup-jobs,{FILTERS}", f"levels,{FILTERS}", "")
    every: list[list[Run]] = []

    def row(jobs: int, load: float) -> list[object]:
        runs, bounds = [], []
        for seed, (s, a, d, _) in enumerate(grid, 1000 * len(every)):
            recipe = [f"--setup={s}", f"--setup-share={a}", f"--slack={d}", f"--load={load}"]
            one = generated(bench, "schutten", jobs, seed, *recipe)
            runs.append(solve(bench, one, 10))
            if runs[-1].closed:
                known = Instance(one.path, runs[-1].lmax, runs[-1].lmax)
                roots = [
                    solve(bench, known, 10, "--method=bound", f"--without={off}") for off in without
                ]
                bounds.append([run.bound or 0 for run in (*roots, runs[-1])])
        every.append(runs)
        means = [f"{mean(column):.1f}" for column in zip(*bounds, strict=True)]
        return [jobs, load, *times(runs), *means, *PAPER[jobs, load]]

    ours = ["preemptive", "setup jobs", "filters too", "optimum"]
    header = ["n", "k", *TIMES, *ours, "paper: closed", "lb1", "lb2", "opt"]
    table("Schutten", header, (row(*key) for key in PAPER))
    fewest, left = min(map(closed, every)), still_open([run for runs in every for run in runs])
    target("400 of 405 within 10 s in every row", f"{fewest} at least{left}", fewest >= 400)


def vilim(bench: Bench) -> None:
    """Vilim's generator: the time to a feasible schedule, and what each filter saves."""
    rows, slowest = [], 0.0
    for (jobs, families), window in product(((50, 5), (100, 7), (200, 7)), (10, 30, 100)):
        recipe = [f"--families={families}", f"--window={window}"]
        runs = [
            solve(bench, generated(bench, "vilim", jobs, seed, *recipe), 1) for seed in range(10)
        ]
        first = max(run.history[0][0] if run.history else float("inf") for run in runs)
        slowest = max(slowest, first)
        rows.append([jobs, families, window, f"{first:.3f}", f"{closed(runs)}/{len(runs)}"])
    table("Vilim, 1 s", ["n", "families", "m", "slowest first schedule s", "closed"], rows)
    target("a feasible schedule within 1 s", f"{slowest:.3f} s", slowest <= 1)
    instances = [generated(bench, "vilim", 200, seed, "--families=7") for seed in range(10)]

    def backtracks(off: str) -> list[object]:
        options = ["--method=sequence", "--with=windows-at-nodes"]
        options.append(f"--without=subsets,backward,{off}")
        runs = [solve(bench.alone(), one, 10, *options) for one in instances]
        return [
            off or "nothing",
            sum(run.result["work"]["backtracks"] for run in runs),
            *times(runs),
        ]

    variants = ("", *FILTERS.split(","), FILTERS)
    table(
        "Vilim, n = 200, m = 30, to the optimum",
        ["without", "backtracks", *TIMES],
        map(backtracks, variants),
    )


def full(bench: Bench) -> None:
    """Batches, releases, 5 families and setups together, for 10 s."""

    def row(jobs: int, count: int) -> list[object]:
        runs = [
            solve(bench, generated(bench, "full", jobs, seed), 10) for seed in range(1, count + 1)
        ]
        gaps = [run.gap for run in runs]
        lmax = mean(run.lmax or 0 for run in runs)
        return [jobs, *times(runs), f"{lmax:.0f}", f"{mean(gaps):.0f}", max(gaps)]

    sizes = ((20, 10), (30, 10), (40, 10), (50, 6), (100, 4), (1000, 3))
    table(
        "The full model",
        ["n", *TIMES, "mean L_max", "mean gap", "largest gap"],
        (row(*size) for size in sizes),
    )
