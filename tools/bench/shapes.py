"""28 shapes of instance: 7 mixes of sizes, each with 4 patterns of due dates."""

import csv
import random
from itertools import product
from statistics import mean

from .instances import Instance
from .report import TIMES, closed, still_open, table, target, times
from .runner import Bench, Run

MIXES = {  # the capacity, and the ranges of the durations and of the sizes
    "daste": (10, (1, 99), (1, 10)),
    "mid": (10, (1, 99), (2, 4)),
    "thirds": (1000, (1, 99), (200, 400)),
    "b1000": (1000, (1, 500), (50, 600)),
    "b40": (40, (1, 99), (1, 10)),
    "b100": (100, (10, 100), (1, 30)),
    "unit": (12, (1, 99), (1, 1)),
}
PATTERNS = ("tight", "loose", "days", "even")
SIZES = (50, 100, 200, 500)


def due_date(rng: random.Random, pattern: str, duration: int, horizon: int) -> int:
    if pattern == "tight":
        return duration + rng.randint(0, horizon // 10)
    if pattern == "loose":
        return duration + rng.randint(0, horizon * 8 // 10)
    if pattern == "days":
        return horizon * rng.randint(1, 5) // 5
    return rng.randint(0, horizon * 13 // 10)


def generate(bench: Bench, size: int, seed: int) -> list[Instance]:
    instances = []
    for (mix, (capacity, durations, sizes)), pattern in product(MIXES.items(), PATTERNS):
        rng = random.Random(f"{mix} {pattern} {size} {seed}")
        jobs = [(rng.randint(*durations), rng.randint(*sizes)) for _ in range(size)]
        horizon = sum(p * s for p, s in jobs) // capacity
        rows = [f"{p} {s} 1 {due_date(rng, pattern, p, horizon)}\n" for p, s in jobs]
        path = bench.scratch / f"seed{seed}" / f"{mix}-{pattern}-n{size}.txt"
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"{size}\n{capacity}\n{''.join(rows)}")
        instances.append(Instance(path))
    return instances


def mean_gap(runs: list[Run]) -> float:
    """As a percentage of the longest job."""
    return mean(100 * run.gap / max(job.duration for job in run.instance.jobs) for run in runs)


def shapes(bench: Bench) -> None:
    """28 shapes with 50 to 500 jobs, for 10 s each, and up to 100 jobs with proofs."""
    for seed in range(1, bench.seeds + 1):
        runs = {
            size: [bench.solve(one, 10, proof=size <= 100) for one in generate(bench, size, seed)]
            for size in SIZES
        }
        rows = ([size, *times(own), f"{mean_gap(own):.1f}"] for size, own in runs.items())
        table(f"Shapes, seed {seed}", ["n", *TIMES, "mean gap, % of the longest job"], rows)
        for size in (200, 500):
            print(f"n = {size}{still_open(runs[size])}\n")
        quick = sum(run.closed and run.seconds <= 1 for run in runs[50])
        target("n = 50, all 28 within 1 s", quick, quick == 28)
        figure = f"{closed(runs[100])}{still_open(runs[100])}"
        target("n = 100, 24 closed", figure, closed(runs[100]) >= 24)
        for size, most in ((200, 10), (500, 30)):
            gap = mean_gap(runs[size])
            target(f"n = {size}, a mean gap of {most}%", f"{gap:.1f}", gap <= most)


def shapes_search(bench: Bench) -> None:
    """--method search for 1 s on the shapes, beside the better 5 s plan in shapes.csv."""
    with (bench.sets / "shapes.csv").open() as file:
        known = {
            row["instance"]: min(int(row[key]) for key in ("kiln_plan", "trial_plan") if row[key])
            for row in csv.DictReader(file)
        }
    instances = [one for size in SIZES for one in generate(bench, size, 1)]
    runs = [bench.solve(one, 1, "--method=search") for one in instances]
    excess = {run.instance.name: (run.lmax or 0) - known[run.instance.name] for run in runs}
    behind = [f"{name} +{over}" for name, over in excess.items() if over > 0]
    figure = f"{len(runs) - len(behind)} of {len(runs)}; behind: {', '.join(behind) or 'none'}"
    target("as good on 90%", figure, 10 * len(behind) <= len(runs))
    large = sum("-n500" in name for name in behind)
    target("as good on all with n = 500", f"{large} behind", large == 0)
