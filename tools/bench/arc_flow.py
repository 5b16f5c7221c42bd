"""The arc-flow model of Trindade et al. for one due date, on HiGHS.

Each duration has a graph whose nodes are loads. A batch of that duration is a path from load 0,
with an arc for each job in it. Arcs of a size may also serve shorter jobs of that size.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

from .instances import Instance

MOST_ARCS = 300_000  # HiGHS does not get through the root of a larger model in seconds


@dataclass(frozen=True)
class Arc:
    duration: int
    load: int  # at its start
    size: int


def list_arcs(instance: Instance) -> list[Arc] | None:
    """Sizes fall along a path, which leaves out most arcs. None if there are still too many."""
    shortest: dict[int, int] = {}
    for job in instance.jobs:
        shortest[job.size] = min(shortest.get(job.size, job.duration), job.duration)
    arcs = []
    for duration in sorted({job.duration for job in instance.jobs}):
        reached = {0}
        for size in sorted((s for s, least in shortest.items() if least <= duration), reverse=True):
            for load in range(instance.capacity - size + 1):
                if load in reached:
                    reached.add(load + size)
                    arcs.append(Arc(duration, load, size))
        if len(arcs) > MOST_ARCS:
            return None
    return arcs


def build(highs: Any, instance: Instance, arcs: list[Arc]) -> None:
    """The columns are the arcs, each duration's batches, and the places that it passes down."""
    import highspy

    endless = highspy.kHighsInf
    wanted = Counter((job.duration, job.size) for job in instance.jobs)
    of_size, of_duration = (
        Counter(job.size for job in instance.jobs),
        Counter(job.duration for job in instance.jobs),
    )
    nodes: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
    places: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
    for column, arc in enumerate(arcs):
        nodes[arc.duration, arc.load][column] = -1
        nodes[arc.duration, arc.load + arc.size][column] = 1
        places[arc.size, arc.duration][column] = 1
    most, cost = (
        [min(of_size[arc.size], of_duration[arc.duration]) for arc in arcs],
        [0] * len(arcs),
    )
    for duration, jobs in of_duration.items():
        nodes[duration, 0][len(most)] = 1
        most.append(jobs)
        cost.append(duration)
    keys = sorted(places)
    for lower, upper in pairwise(keys):
        if lower[0] == upper[0]:
            places[lower][len(most)], places[upper][len(most)] = 1, -1
            most.append(of_size[lower[0]])
    highs.addVars(len(most), [0] * len(most), most)
    whole = list(range(len(cost)))
    highs.changeColsCost(len(whole), whole, cost)
    highs.changeColsIntegrality(len(whole), whole, [highspy.HighsVarType.kInteger] * len(whole))
    highs.changeObjectiveOffset(-instance.jobs[0].due)
    rows = [(0, entries) for entries in nodes.values()]
    rows += [(wanted[duration, size], places[size, duration]) for size, duration in keys]
    starts = [0, *accumulate(len(entries) for _, entries in rows)]
    highs.addRows(
        len(rows),
        [least for least, _ in rows],
        [endless] * len(rows),
        starts[-1],
        starts[:-1],
        [column for _, entries in rows for column in entries],
        [value for _, entries in rows for value in entries.values()],
    )


def batches_of(instance: Instance, arcs: list[Arc], flows: list[float]) -> list[list[int]]:
    """Follows each path, longest first, and gives each arc the longest job left of its size."""
    waiting = defaultdict(list)
    for number, job in sorted(enumerate(instance.jobs), key=lambda pair: pair[1].duration):
        waiting[job.size].append(number)
    leaving: dict[tuple[int, int], list[int]] = defaultdict(list)
    for arc, flow in zip(arcs, flows, strict=False):
        leaving[arc.duration, arc.load] += [arc.size] * round(flow)
    batches = []
    for duration in sorted({arc.duration for arc in arcs}, reverse=True):
        while leaving[duration, 0]:
            batch, load = [], 0
            while leaving[duration, load]:
                size = leaving[duration, load].pop()
                batch += [waiting[size].pop()] if waiting[size] else []
                load += size
            batches.append(batch)
    return [batch for batch in batches if batch]
