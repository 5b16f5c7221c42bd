"""Trindade's large instances, in which every due date ties, beside an arc-flow model on HiGHS."""

from statistics import mean

from .instances import Instance
from .peers import run_peer
from .report import closed, table, target
from .runner import Bench, Run

LIMIT = 5


def gap_share(run: Run) -> float:
    return 100 * run.gap / (run.lmax or 1)


def span(run: Run) -> str:
    return f"{'?' if run.bound is None else run.bound}..{'?' if run.lmax is None else run.lmax}"


def makespan_large(bench: Bench) -> None:
    """66 makespan instances with 500 to 5,000 jobs, for 5 s each, beside arc-flow on HiGHS."""
    paths = sorted((bench.sets / "makespan-large").glob("*.txt"))
    if not paths:
        raise FileNotFoundError(f"{bench.sets / 'makespan-large'} has no instances")
    pairs: list[tuple[Run, Run]] = []

    def compete(instance: Instance) -> list[str]:
        ours, theirs = bench.solve(instance, LIMIT), run_peer(bench, instance, "arc-flow", LIMIT)
        Instance(instance.path, theirs.bound, theirs.lmax).check_bounds(
            ours.bound or 0, ours.lmax or 0
        )
        pairs.append((ours, theirs))
        return [
            instance.name,
            span(ours),
            f"{gap_share(ours):.3f}",
            f"{ours.seconds:.2f}",
            span(theirs),
        ]

    header = ["instance", "kiln", "gap %", "seconds", "arc-flow"]
    table("Makespan, 500 to 5,000 jobs", header, (compete(Instance(path)) for path in paths))
    gaps = [gap_share(ours) for ours, _ in pairs]
    own, other = (closed([pair[side] for pair in pairs]) for side in (0, 1))
    print(f"Closed: kiln {own}, arc-flow {other}.\n")
    target("a mean gap of 0.1% at most", f"{mean(gaps):.3f}%", mean(gaps) <= 0.1)
    target("none over 1%", f"{max(gaps):.3f}%", max(gaps) <= 1)
    behind = [
        ours.instance.name
        for ours, theirs in pairs
        if (theirs.lmax is not None and theirs.lmax < (ours.lmax or 0))
        or (theirs.bound or 0) > (ours.bound or 0)
    ]
    target("never behind arc-flow in plan or bound", ", ".join(behind) or "none behind", not behind)
