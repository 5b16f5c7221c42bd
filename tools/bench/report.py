"""Markdown tables, and the means that go in them."""

import math
from collections.abc import Iterable, Sequence

from .runner import Run

SHIFT = 0.01  # seconds


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header)):
        print(f"| {' | '.join(row)} |", flush=True)
    for cells in rows:
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
    print()


def target(text: str, figure: object, met: bool) -> None:
    print(f"- {'met' if met else 'MISSED'}: {text}: {figure}", flush=True)


def geometric_mean(seconds: Sequence[float], shift: float = 0) -> float:
    return math.exp(sum(math.log(value + shift) for value in seconds) / len(seconds)) - shift


def closed(runs: Sequence[Run]) -> int:
    return sum(run.closed for run in runs)


TIMES = ["closed", "total s", "shifted mean s", "slowest s"]


def times(runs: Sequence[Run]) -> list[str]:
    seconds = [run.seconds for run in runs]
    return [
        f"{closed(runs)}/{len(runs)}",
        f"{sum(seconds):.1f}",
        f"{geometric_mean(seconds, SHIFT):.3f}",
        f"{max(seconds):.2f}",
    ]


def mean_gaps(runs: Sequence[Run], moments: Sequence[float]) -> list[str]:
    """The mean gap at each moment, and in brackets how many runs had no gap yet."""
    cells = []
    for moment in moments:
        pairs = [run.at(moment) for run in runs]
        gaps = [lmax - bound for lmax, bound in pairs if lmax is not None and bound is not None]
        mean = f"{sum(gaps) / len(gaps):.1f}" if gaps else "none"
        cells.append(mean if len(gaps) in (0, len(runs)) else f"{mean} ({len(runs) - len(gaps)})")
    return cells


def still_open(runs: Sequence[Run]) -> str:
    names = [f"{run.instance.name} ({run.bound}..{run.lmax})" for run in runs if not run.closed]
    return f"; open: {', '.join(names)}" if names else ""


def side_by_side(suite: str, pairs: Sequence[tuple[Run, Run]]) -> None:
    """Times count where both builds closed an instance. Elsewhere the plans and bounds do."""
    both = [pair for pair in pairs if all(run.closed for run in pair)]
    rest = [pair for pair in pairs if not all(run.closed for run in pair)]
    rest = [pair for pair in rest if all(run.lmax is not None for run in pair)]

    def row(name: str, side: int) -> list[object]:
        seconds = [pair[side].seconds for pair in both]
        left = [pair[side] for pair in rest]
        return [
            name,
            f"{closed([pair[side] for pair in pairs])}/{len(pairs)}",
            f"{sum(seconds):.2f}",
            f"{geometric_mean(seconds, SHIFT):.4f}" if both else "",
            sum((pair[side].lmax or 0) < (pair[1 - side].lmax or 0) for pair in rest),
            sum((pair[side].bound or 0) > (pair[1 - side].bound or 0) for pair in rest),
            sum(run.gap for run in left),
            f"{sum(run.seconds for run in left):.1f}",
        ]

    header = ["build", "closed", "both closed: total s", "shifted mean s"]
    header += ["the rest: better plans", "better bounds", "total gap", "total s"]
    table(f"{suite}, side by side", header, [row("this", 0), row("other", 1)])
