"""kiln plant on the public job shops, and on our example."""

import re
from itertools import pairwise
from pathlib import Path

from .instances import Instance, WrongAnswerError
from .report import TIMES, closed, still_open, table, target, times
from .runner import Bench, Run

EXAMPLE = Path(__file__).resolve().parents[2] / "data/plant.json"


def makespan(run: Run) -> int | None:
    """From the job-shop text and the starts alone, or None if they break a rule."""
    rows = [line.split() for line in re.sub("#.*", "", run.instance.path.read_text()).splitlines()]
    start = {batch["task"]: batch["start"] for batch in run.result["batches"]}
    spans: dict[str, list[tuple[int, int]]] = {}
    for job, row in enumerate([row for row in rows if row][1:], 1):
        free = 0
        for step, (machine, duration) in enumerate(zip(row[::2], row[1::2], strict=True), 1):
            if start[f"J{job}.{step}"] < free:
                return None
            free = start[f"J{job}.{step}"] + int(duration)
            spans.setdefault(machine, []).append((free - int(duration), free))
    if any(b[0] < a[1] for own in spans.values() for a, b in pairwise(sorted(own))):
        return None
    return max(end for own in spans.values() for _, end in own)


def solve(bench: Bench, instance: Instance, limit: float, *options: str) -> Run:
    run = bench.run("plant", instance, limit, *options)
    if makespan(run) != run.lmax:
        raise WrongAnswerError(f"{instance.name}: the schedule or its L_max is wrong")
    return run


def plant(bench: Bench) -> None:
    """The job shops, the ways to choose a pair, and our example plant."""
    shops = bench.public("job-shop", "")
    easy = [one for one in shops if one.name == "ft06" or "la01" <= one.name <= "la15"]
    hard = [one for one in shops if one.name == "ft10" or one.name >= "la16"]
    quick, slow = [solve(bench, one, 2) for one in easy], [solve(bench, one, 60) for one in hard]
    other = [solve(bench, one, 60) for one in shops if one.name == "ft20"]
    groups = {"ft06, la01 to la15": quick, "ft10, la16 to la20": slow, "ft20": other}
    table(
        "Job shops", ["instances", *TIMES], ([name, *times(runs)] for name, runs in groups.items())
    )
    for runs, limit in ((quick, 2), (slow, 60)):
        target(
            f"all {len(runs)} within {limit} s",
            f"{closed(runs)}{still_open(runs)}",
            closed(runs) == len(runs),
        )

    def variant(option: str) -> list[object]:
        runs = [solve(bench, one, 10, *option.split()) for one in hard]
        return [option, *times(runs), sum(run.result["work"]["nodes"] for run in runs)]

    options = (
        "--pair slack",
        "--pair demand",
        "--pair cruciality",
        "--backtrack newest",
        "--without integrity,edge-finding,not-first",
    )
    table("ft10 and la16 to la20, 10 s", ["option", *TIMES, "nodes"], map(variant, options))
    run = bench.run("plant", Instance(EXAMPLE), 10)
    on_time = min(seconds for seconds, lmax, _ in run.history if lmax is not None and lmax <= 0)
    figure = f"{run.history[0][0]:.3f} s; none late at {on_time:.3f} s; "
    figure += f"{run.bound}..{run.lmax} at {run.seconds:.2f} s"
    target("our example feasible within 1 s", figure, on_time <= 1)
