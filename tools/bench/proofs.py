"""The default method with proofs on, each of which kiln-verify checks."""

from .instances import Instance, WrongAnswerError
from .report import TIMES, closed, mean_gaps, still_open, table, target, times
from .runner import Bench, Run

MOMENTS = (0.1, 1, 10)


def prove(bench: Bench, instances: list[Instance], limit: float, seed: int = 1) -> list[Run]:
    return [bench.solve(one, limit, f"--seed={seed}", proof=True) for one in instances]


def all_closed(text: str, runs: list[Run], share: float = 1) -> None:
    figure = f"{closed(runs)} of {len(runs)}{still_open(runs)}"
    target(text, figure, closed(runs) >= share * len(runs))


def daste(bench: Bench) -> None:
    """All 200 of Daste's instances."""
    instances = bench.public("daste")
    by_seed = [prove(bench, instances, 60, seed) for seed in range(1, bench.seeds + 1)]
    by_size: dict[int, list[Run]] = {}
    for run in by_seed[0]:
        by_size.setdefault(len(run.instance.jobs), []).append(run)
    header = ["n", *TIMES, *(f"gap at {moment} s" for moment in MOMENTS)]
    rows = ([size, *times(runs), *mean_gaps(runs, MOMENTS)] for size, runs in by_size.items())
    table("Daste, seed 1", header, rows)
    rows = (
        [
            seed,
            *times(runs),
            f"{sum(run.verify_seconds for run in runs):.1f}",
            f"{sum(run.proof_bytes for run in runs) / 1e6:.0f}",
            f"{max(run.megabytes for run in runs):.0f}",
        ]
        for seed, runs in enumerate(by_seed, 1)
    )
    table("Daste, all 200", ["seed", *TIMES, "verifying s", "proofs MB", "memory MB"], rows)
    every = [run for runs in by_seed for run in runs]
    total = max(sum(run.seconds for run in runs) for runs in by_seed)
    slowest, memory = max(run.seconds for run in every), max(run.megabytes for run in every)
    share = sum(run.verify_seconds for run in every) / sum(run.seconds for run in every)
    all_closed("all optimal and verified", every)
    target("the set within 15 s", f"{total:.1f} s", total <= 15)
    target("any one within 10 s", f"{slowest:.1f} s", slowest <= 10)
    target("verifying takes less than solving", f"{share:.2f} of it", share < 1)
    target("under 500 MB", f"{memory:.0f} MB", memory < 500)


def certify(bench: Bench) -> None:
    """Proves and verifies Daste's instances with no time limit. Prints data/daste-optima.csv."""
    runs = prove(bench, bench.public("daste"), 0)
    if closed(runs) < len(runs):
        raise WrongAnswerError(f"not every run ended optimal{still_open(runs)}")
    published = (bench.sets / "daste" / "reference.csv").read_text().splitlines()[1:]
    print("instance,published_lb,published_ub,optimum")
    for line, run in zip(published, runs, strict=True):
        print(*line.split(",")[:3], run.lmax, sep=",")


def fresh(bench: Bench) -> None:
    """100 generated instances with n = 100."""
    runs = prove(bench, bench.generated(100, 100, seed=1001), 10)
    table(
        "Generated, n = 100",
        ["alpha", *TIMES],
        [[0.1, *times(runs[::2])], [0.8, *times(runs[1::2])]],
    )
    all_closed("all within 10 s", runs)


def makespan(bench: Bench) -> None:
    """Nine of Trindade's instances, in which every due date ties."""
    runs = prove(bench, bench.public("makespan"), 60)
    rows = ([run.instance.name, run.bound, run.lmax, f"{run.seconds:.2f}"] for run in runs)
    table("Makespan", ["instance", "bound", "L_max", "seconds"], rows)
    all_closed("all within 60 s", runs)


def medium(bench: Bench) -> None:
    """20 generated instances with n = 200."""
    runs = prove(bench, bench.generated(200, 20, seed=2001), 60)
    table(
        "Generated, n = 200",
        ["alpha", *TIMES],
        [[0.1, *times(runs[::2])], [0.8, *times(runs[1::2])]],
    )
    all_closed("95% within 60 s", runs, 0.95)


def crowded(bench: Bench) -> None:
    """Many small jobs a batch: capacity 40, sizes 1 to 10."""
    fifty = prove(bench, bench.generated(50, 20, "--capacity=40", seed=3001), 10)
    hundred = prove(bench, bench.generated(100, 6, "--capacity=40", seed=3001), 10)
    rows = (
        [len(runs[0].instance.jobs), *times(runs), *mean_gaps(runs, [10])]
        for runs in (fifty, hundred)
    )
    table("Capacity 40", ["n", *TIMES, "gap at 10 s"], rows)
    all_closed("n = 50, 95% within 10 s", fifty, 0.95)
