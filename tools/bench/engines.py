"""Each engine alone on Daste's instances, and what each of its parts is worth."""

import json
import subprocess
from statistics import mean, median

from .instances import Instance, of_size
from .report import TIMES, closed, still_open, table, target, times
from .runner import Bench, Run

# Malapert et al., Table 1, with all rules: the destructive bound, and the same with shaving.
PAPER_BOUNDS = {
    10: (98.1, 99.2),
    20: (95.7, 97.0),
    50: (93.6, 94.1),
    75: (91.5, 91.8),
    100: (89.4, 89.7),
}


def cp(bench: Bench) -> None:
    """--method cp on Daste's instances up to n = 50."""
    daste = bench.public("daste")
    small = [bench.solve(instance, 1, "--method=cp") for instance in of_size(daste, 10, 20)]
    fifty = [bench.solve(instance, 60, "--method=cp") for instance in of_size(daste, 50)]
    table("CP", ["n", *TIMES], [["10, 20", *times(small)], ["50", *times(fifty)]])
    target("n <= 20, all 80 within 1 s", closed(small), closed(small) == 80)
    target("n = 50, 38 within 60 s", f"{closed(fifty)}{still_open(fifty)}", closed(fifty) >= 38)


def bound_quality(bench: Bench, instances: list[Instance], without: str) -> str:
    """The paper's measure: 100 (bound + d_max) / (published upper bound + d_max)."""
    runs = [bench.solve(one, 60, "--method=bound", f"--without={without}") for one in instances]
    shares = []
    for run in runs:
        latest = max(job.due for job in run.instance.jobs)
        assert run.bound is not None and run.instance.published_high is not None
        shares.append((run.bound + latest) / (run.instance.published_high + latest))
    return f"{100 * mean(shares):.1f}"


def bounds(bench: Bench) -> None:
    """The destructive bounds, beside Table 1 of Malapert et al."""
    daste, ours = bench.public("daste"), "levels,area,safe-move,tail"
    variants = (f"{ours},shaving", ours, "")
    rows = (
        [size, *paper, *(bound_quality(bench, of_size(daste, size), off) for off in variants)]
        for size, paper in PAPER_BOUNDS.items()
    )
    header = ["n", "paper", "paper, shaving", "same rules", "same rules, shaving", "all our rules"]
    table("Destructive bounds", header, rows)


def excess(runs: list[Run]) -> list[int]:
    return [(run.lmax or 0) - (run.instance.high or 0) for run in runs]


def search(bench: Bench) -> None:
    """--method search for 1 s and 0.1 s on Daste's instances with n >= 50."""
    instances = of_size(bench.public("daste"), 50, 75, 100)
    for seed in range(1, bench.seeds + 1):
        runs = [bench.solve(one, 1, "--method=search", f"--seed={seed}") for one in instances]
        over = excess(runs)
        worse = sum((run.lmax or 0) > (run.instance.published_high or 0) for run in runs)
        quick = [bench.solve(one, 0.1, "--method=search", f"--seed={seed}") for one in instances]
        found = excess(quick).count(0)
        target(f"seed {seed}, all 120 optima in 1 s", over.count(0), over.count(0) == 120)
        target("110 in 0.1 s", found, found >= 110)
        target("mean excess at most 0.3", f"{mean(over):.3f}", mean(over) <= 0.3)
        target("none worse than the published upper bound", worse, worse == 0)


def throughput(bench: Bench) -> None:
    """Candidates scored a second at n = 100: the median of five turns, side by side."""
    instance = bench.generated(100, 1)[0]
    variants = [("scalar", 1), ("cpu", 1), ("cpu", 2), *([("cuda", 1)] * (bench.device == "cuda"))]
    runs: list[list[Run]] = [[] for _ in variants]
    for _ in range(5):
        for (device, threads), own in zip(variants, runs, strict=True):
            options = ["--method=search", f"--device={device}", f"--threads={threads}"]
            own.append(bench.solve(instance, 2 if device == "cuda" else 0.6, *options))
    rate = [
        median(r.result["work"]["candidates"] / r.result["seconds"] for r in own) for own in runs
    ]
    rows = ([*variant, f"{value / 1e6:.0f}"] for variant, value in zip(variants, rate, strict=True))
    table("Throughput", ["device", "threads", "million candidates a second"], rows)
    target("AVX2 at least 3x scalar", f"{rate[1] / rate[0]:.2f}", rate[1] >= 3 * rate[0])
    target("2 threads at least 1.8x one", f"{rate[2] / rate[1]:.2f}", rate[2] >= 1.8 * rate[1])
    memory = max(run.megabytes for run in runs[2])
    target("under 50 MB", f"{memory:.0f} MB", memory < 50)


def ablation(bench: Bench) -> None:
    """Each part switched off in turn, on every third of Daste's instances of a size."""
    daste = bench.public("daste")

    def runs(size: int, limit: float, method: str, off: str) -> list[Run]:
        options = [f"--method={method}", f"--without={off}"]
        return [bench.solve(one, limit, *options) for one in of_size(daste, size)[::3]]

    def searched(off: str) -> list[object]:
        over = excess(runs(100, 0.2, "search", off))
        return [off or "nothing", f"{over.count(0)}/{len(over)}", f"{mean(over):.1f}"]

    header = ["without", "optimal", "mean excess"]
    table("Search, n = 100, 0.2 s", header, map(searched, ("", "recreate", "descent")))
    cp_rules = ["af", "pf", "knapsack", "bin-count", "safe-move", "area", "shaving"]
    rows = ([off or "nothing", *times(runs(50, 1, "cp", off))] for off in ("", *cp_rules))
    table("CP, n = 50, 1 s", ["without", *TIMES], rows)
    parts = ["search", "hints", "dive", "cuts", "strong-branching", "dense-lp", "node-filter"]
    rows = ([off or "nothing", *times(runs(100, 3, "auto", off))] for off in ("", *parts))
    table("Default method, n = 100, 3 s", ["without", *TIMES], rows)


def searched(bench: Bench, recipe: str, seed: int, count: int) -> tuple[float, float]:
    """The objective and its bound after 100 steps of so many walkers."""
    kiln, path = str(bench.build / "kiln"), str(bench.scratch / "walkers.json")
    subprocess.run([kiln, "generate", *recipe.split(), f"--seed={seed}", "-o", path], check=True)
    search = [kiln, "solve", path, "--json", "--quiet", "--method=search", "--time-limit=0"]
    search += ["--iterations=100", f"--threads={bench.threads}", "--without=polish"]
    result = json.loads(subprocess.check_output([*search, f"--walkers={count}", "--device=cpu"]))
    return result["objective"], result["objective_bound"]


def walkers(bench: Bench) -> None:
    """What a GPU's thousands of walkers are worth: 2,048 against 8, at equal steps, on the CPU."""
    rows = []
    for kind, jobs, recipe in (
        ("plain, capacity 40", 100, "--alpha=0.8 --capacity=40"),
        ("plain", 1000, "--alpha=0.8"),
        ("plain", 10000, "--alpha=0.8"),
        ("ordered", 100, "--distribution=full"),
        ("ordered", 1000, "--distribution=full"),
        ("shop", 100, "--distribution=shop"),
        ("shop", 1000, "--distribution=shop"),
    ):
        shares = []
        for seed in (1, 2, 3):
            few, bound = searched(bench, f"-n{jobs} {recipe}", seed, 8)
            many, _ = searched(bench, f"-n{jobs} {recipe}", seed, 2048)
            shares.append((few - many) / (few - bound))
        rows.append([kind, jobs, ", ".join(f"{100 * share:.0f}" for share in shares)])
    table("2,048 walkers", ["instance", "jobs", "% of 8 walkers' gap closed, on each seed"], rows)
