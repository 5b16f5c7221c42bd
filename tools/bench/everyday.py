"""What a planner's defaults cost: tidying, planning again, and the same plan each time."""

import random
from dataclasses import replace
from pathlib import Path

from .instances import Instance
from .report import TIMES, table, target, times
from .runner import Bench, Run

OVERDUE = Path(__file__).resolve().parents[2] / "data/overdue-order.csv"


def order_book(path: Path, jobs: int) -> Instance:
    """Like data/overdue-order.csv: all but one order can be on time, with little to spare."""
    rng = random.Random(jobs)
    rows, work = [], 0.0
    for job in range(jobs):
        duration, size = rng.randint(1, 99), rng.randint(1, 10)
        work += duration * size / 10
        due = -jobs * 30 if job == jobs // 3 else round(1.2 * work) + 300
        rows.append(f"J{job},{duration},{size},{due}\n")
    path.write_text("job,duration,size,due\n" + "".join(rows))
    return Instance(path)


def books(bench: Bench) -> None:
    rows = []
    for book in (Instance(OVERDUE), order_book(bench.scratch / "book.csv", 2000)):
        plan, again = bench.scratch / "plan.csv", bench.scratch / "again.csv"
        plain = replace(bench, tidies=False).run("solve", book, 10, "--capacity=10")
        tidy = bench.run("solve", book, 10, "--capacity=10", f"--output={plan}")
        again.write_text(book.path.read_text() + "new,50,5,1000000\n")
        second = bench.run("solve", Instance(again), 10, "--capacity=10", f"--initial={plan}")
        changes = second.result["changes"]
        kept = changes["kept_batches"] / changes["old_batches"]
        late = [run.result["late_jobs"] for run in (plain, tidy)]
        batches = [len(run.result["batches"]) for run in (plain, tidy)]
        rows.append(
            [
                book.name,
                *late,
                *batches,
                f"{tidy.seconds:.2f}",
                f"{kept:.0%}",
                f"{second.seconds:.2f}",
            ]
        )
        target(f"{book.name}: one job is late", late[1], late[1] == 1)
        target(f"{book.name}: a new job keeps 90% of the batches", f"{kept:.0%}", kept >= 0.9)
    header = ["book", "late, lmax", "default", "batches, lmax", "default", "s", "kept", "s"]
    table("Order books, and planning again with one new job", header, rows)


def everyday(bench: Bench) -> None:
    """Overdue orders; and Daste's 200 with and without tidying, and with --deterministic."""
    plain, tidy = bench.alone(), replace(bench.alone(), tidies=True)
    books(tidy)
    runs: dict[str, list[Run]] = {"--objective lmax": [], "default": [], "--deterministic": []}
    for instance in bench.public("daste"):
        runs["--objective lmax"].append(plain.solve(instance, 10))
        runs["default"].append(tidy.solve(instance, 10))
        runs["--deterministic"].append(tidy.solve(instance, 10, "--deterministic"))
    table("Daste's 200", ["options", *TIMES], ([name, *times(own)] for name, own in runs.items()))
    total = {name: sum(run.seconds for run in own) for name, own in runs.items()}
    ratio = total["default"] / total["--objective lmax"]
    target("tidying takes at most 25% longer", f"{ratio - 1:.0%}", ratio <= 1.25)
