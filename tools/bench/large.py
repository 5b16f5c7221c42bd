"""Generated instances that are too large to close."""

from .report import table, target
from .runner import Bench, Run


def share_of_makespan(run: Run) -> float:
    return 100 * run.gap / float(run.result["batches"][-1]["end"])


def compare(bench: Bench, jobs: int, count: int, limit: float) -> list[tuple[Run, Run]]:
    """Prints and returns the runs with the kernels and without."""
    instances = bench.generated(jobs, count, seed=4001)
    pairs = [
        (bench.solve(one, limit), bench.solve(one, limit, "--without=search")) for one in instances
    ]
    rows = (
        [run.instance.name, run.gap, f"{share_of_makespan(run):.2f}", bare.gap]
        for run, bare in pairs
    )
    header = ["instance", "gap", "% of the makespan", "gap without the kernels"]
    table(f"n = {jobs}, {limit} s", header, rows)
    return pairs


def thousand(bench: Bench) -> None:
    """n = 1,000 for 10 s."""
    pairs = compare(bench, 1000, 4, 10)
    worst, helped = max(run.gap for run, _ in pairs), sum(run.gap < bare.gap for run, bare in pairs)
    target("a gap of at most 25", worst, worst <= 25)
    target(
        "smaller with the kernels on every instance",
        f"{helped} of {len(pairs)}",
        helped == len(pairs),
    )


def ten_thousand(bench: Bench) -> None:
    """n = 10,000 for 60 s."""
    runs = [run for run, _ in compare(bench, 10000, 2, 60)]
    # The first event is each job alone, which does not count.
    first = max(run.history[1][0] for run in runs)
    share, memory = max(map(share_of_makespan, runs)), max(run.megabytes for run in runs)
    target("a first schedule within 0.5 s", f"{first:.3f} s", first <= 0.5)
    target("a gap under 1% of the makespan", f"{share:.2f}%", share < 1)
    target("under 1 GB", f"{memory:.0f} MB", memory < 1000)


def scaling(bench: Bench) -> None:
    """The time of a step, memory, and how closely the time limit is kept, up to n = 100,000."""
    limits, steps, walkers = (0.1, 0.5, 2), 600, 8
    rows, kept = [], True
    for jobs in (100, 1000, 10000, 100000):
        instance = bench.generated(jobs, 2, seed=5001)[1]
        fixed = [f"--iterations={steps}", f"--walkers={walkers}", "--threads=1"]
        run = bench.solve(instance, 0, "--method=search", "--without=polish,levels", *fixed)
        start = max(e["seconds"] for e in run.result["history"] if e["engine"] == "start")
        step = 1e6 * (run.result["seconds"] - start) / (steps * walkers)
        runs = [bench.solve(instance, limit) for limit in limits]
        late = [run.seconds - limit for run, limit in zip(runs, limits, strict=True)]
        kept &= all(
            over <= max(0.05 * limit, 0.05) for over, limit in zip(late, limits, strict=True)
        )
        cells = [
            "closed" if run.closed else f"{1e3 * over:+.0f}"
            for run, over in zip(runs, late, strict=True)
        ]
        rows.append([jobs, f"{step:.0f}", f"{runs[-1].megabytes:.0f}", *cells])
    header = ["n", "µs a step", "memory MB", *(f"ms past {limit} s" for limit in limits)]
    table("Scaling", header, rows)
    target("the time limit is kept to 5% or 50 ms", "see the table", kept)
