"""Shops: the two public sets beside their published figures and CP-SAT, and growth with size."""

import csv
import json
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from .instances import WrongAnswerError
from .report import table, target
from .runner import Bench
from .shop_evaluator import BrokenPlanError, evaluate, read_shop

LIMIT = 10
TOLERANCE = 1e-6
LARGEST_FOR_PEER = (
    100  # jobs of the oven set; beyond it, building the model takes longer than LIMIT
)


@dataclass
class ShopRun:
    path: Path
    value: float
    bound: float
    seconds: float
    result: dict[str, Any]

    @property
    def closed(self) -> bool:
        return self.value == self.bound


def checked_value(path: Path, batches: list[dict[str, Any]]) -> float:
    try:
        return float(evaluate(read_shop(path), batches))
    except BrokenPlanError as error:
        raise WrongAnswerError(f"{path.name}: {error}") from error


def solve(bench: Bench, path: Path, limit: float, *options: str) -> ShopRun:
    command = [str(bench.build / "kiln"), "solve", str(path), "--json", "--quiet"]
    command += [f"--threads={bench.threads}", f"--time-limit={limit}", f"--device={bench.device}"]
    start = time.perf_counter()
    ran = subprocess.run([*command, *options], check=False, stdout=subprocess.PIPE)
    seconds = time.perf_counter() - start
    if ran.returncode != 0:
        raise WrongAnswerError(f"{path.name}: kiln exited {ran.returncode}")
    result = json.loads(ran.stdout)
    run = ShopRun(path, result["objective"], result["objective_bound"], seconds, result)
    if abs(checked_value(path, result["batches"]) - run.value) > TOLERANCE:
        raise WrongAnswerError(f"{path.name}: the objective is not as stated")
    if run.bound > run.value or run.closed != (result["status"] == "optimal"):
        raise WrongAnswerError(f"{path.name}: the bound or the status is wrong")
    return run


class PublicSet:
    def __init__(self, bench: Bench, name: str, ending: str, published: str) -> None:
        with (bench.sets / name / "reference.csv").open() as file:
            self.rows = {row["instance"]: row for row in csv.DictReader(file)}
        self.published = published
        self.runs = [solve(bench, bench.sets / name / f"{one}{ending}", LIMIT) for one in self.rows]
        for run in self.runs:
            if run.bound > self.best(run) + TOLERANCE:
                raise WrongAnswerError(f"{run.path.name}: the bound is above a published plan")

    def best(self, run: ShopRun) -> float:
        return float(self.rows[run.path.stem]["best_known"])

    def above(self, run: ShopRun, value: float | None = None) -> float:
        return 100 * ((run.value if value is None else value) / self.best(run) - 1)

    def reached(self, runs: Sequence[ShopRun]) -> int:
        return sum(run.value <= self.best(run) + TOLERANCE for run in runs)

    def records(self, runs: Sequence[ShopRun]) -> int:
        return sum(run.value < self.best(run) - TOLERANCE for run in runs)

    HEADER = (
        "instances",
        "reach best known",
        "beat it",
        "proved",
        "mean % above it",
        "published mean run",
        "mean gap %",
    )

    def row(self, runs: Sequence[ShopRun]) -> list[object]:
        theirs = (self.above(run, float(self.rows[run.path.stem][self.published])) for run in runs)
        return [
            len(runs),
            self.reached(runs),
            self.records(runs),
            sum(run.closed for run in runs),
            f"{mean(map(self.above, runs)):+.2f}",
            f"{mean(theirs):+.2f}",
            f"{mean(100 * (1 - run.bound / run.value) for run in runs):.1f}",
        ]

    def list_differences(self) -> None:
        rows = (
            [
                run.path.stem,
                f"{run.value:.15g}",
                f"{self.best(run):.15g}",
                f"{self.above(run):+.3f}",
            ]
            for run in self.runs
            if abs(run.value - self.best(run)) > TOLERANCE
        )
        table("Where kiln differs", ["instance", "kiln", "best known", "%"], rows)

    def beside_peer(self, bench: Bench, runs: Sequence[ShopRun]) -> None:
        def row(ours: ShopRun) -> list[str]:
            arguments = [str(ours.path), str(bench.threads), str(bench.peer_limit)]
            command = [sys.executable, "-B", "-m", "bench.shop_peer", *arguments]
            result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
            cells = [ours.path.stem, f"{self.above(ours):+.2f}{', proved' * ours.closed}"]
            if not result["batches"]:
                return [*cells, "no plan"]
            value, bound = checked_value(ours.path, result["batches"]), result["bound"] or 0
            if value < ours.bound - TOLERANCE or bound > ours.value + TOLERANCE:
                raise WrongAnswerError(f"{ours.path.name}: kiln and CP-SAT contradict each other")
            return [*cells, f"{self.above(ours, value):+.2f}{', proved' * (bound >= value)}"]

        table(
            "Beside CP-SAT, in % above the best known",
            ["instance", "kiln", "CP-SAT"],
            map(row, runs),
        )


def spread(runs: Sequence[ShopRun], count: int) -> list[ShopRun]:
    return [runs[place * len(runs) // count] for place in range(count)]


def oven(bench: Bench) -> None:
    """The Oven Scheduling Problem, for 10 s each, beside CP-SAT on --sample of each size."""
    public = PublicSet(bench, "oven", ".dzn", "annealing_mean")
    by_size: dict[int, list[ShopRun]] = {}
    for run in public.runs:
        by_size.setdefault(int(public.rows[run.path.stem]["jobs"]), []).append(run)
    rows = [[jobs, *public.row(runs)] for jobs, runs in by_size.items()]
    table("Oven scheduling", ["n", *public.HEADER], [*rows, ["all", *public.row(public.runs)]])
    public.list_differences()
    reached, above = public.reached(public.runs), mean(map(public.above, public.runs))
    target("the best known on 90%", reached, reached >= 0.9 * len(public.runs))
    target("at or below it on average", f"{above:+.3f}%", above <= 0)
    target("new records", public.records(public.runs), public.records(public.runs) > 0)
    for jobs, least in ((10, len(by_size[10])), (25, len(by_size[25]) // 2 + 1)):
        proved = sum(run.closed for run in by_size[jobs])
        target(f"{least} proved with {jobs} jobs", proved, proved >= least)
    first = solve(bench, bench.sets / "oven/large-n5000.dzn", 1).result["history"][0]["seconds"]
    target("a plan for 5,000 jobs within 1 s", f"{first:.3f} s", first <= 1)
    small = (runs for jobs, runs in by_size.items() if jobs <= LARGEST_FOR_PEER)
    public.beside_peer(bench, [run for runs in small for run in spread(runs, bench.sample)])


def wafer_fab(bench: Bench) -> None:
    """The wafer-fab furnaces, for 10 s each, beside CP-SAT on twice --sample of them."""
    public = PublicSet(bench, "wafer-fab", ".txt", "best_heuristic_mean")
    table("Wafer fab", public.HEADER, [public.row(public.runs)])
    public.list_differences()
    above = mean(map(public.above, public.runs))
    target("at or below the best known on average", f"{above:+.3f}%", above <= 0)
    public.beside_peer(bench, spread(public.runs, 2 * bench.sample))


def shop_scaling(bench: Bench) -> None:
    """A shop with every feature: time a step and memory, up to 100,000 jobs on 100 ovens."""
    steps, walkers = 1000, 8

    def row(jobs: int, ovens: int) -> list[object]:
        path = bench.scratch / f"shop-{jobs}.json"
        recipe = ["--distribution=shop", f"--jobs={jobs}", f"--ovens={ovens}"]
        subprocess.run([bench.build / "kiln", "generate", *recipe, "-o", path], check=True)
        fixed = ["--method=search", f"--iterations={steps}", f"--walkers={walkers}", "--threads=1"]
        counted, run = solve(bench, path, 0, *fixed).result, solve(bench, path, LIMIT)
        start = max(e["seconds"] for e in counted["history"] if e["engine"] == "start")
        first = run.result["history"][0]
        return [
            jobs,
            ovens,
            f"{1e6 * (counted['seconds'] - start) / (steps * walkers):.0f}",
            run.result["peak_megabytes"],
            f"{first['seconds']:.2f}",
            f"{100 * run.value / first['objective']:.0f}",
            f"{run.seconds - LIMIT:+.2f}",
        ]

    header = [
        "n",
        "ovens",
        "µs a step",
        "memory MB",
        "first plan s",
        "% of it left after 10 s",
        "s past the limit",
    ]
    table(
        "Shops by size",
        header,
        (row(*size) for size in ((100, 3), (1000, 5), (10000, 20), (100000, 100))),
    )
