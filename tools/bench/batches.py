"""What kiln batch costs beside the solving, and how it scales over ranks."""

import csv
import json
import random
import subprocess
import time
from pathlib import Path

from .instances import WrongAnswerError, of_size
from .report import table, target
from .runner import Bench, lmax_alone

MPIRUN = (
    "mpirun --allow-run-as-root --bind-to none --mca pml ob1 --mca btl self,vader "
    "--mca oob_tcp_if_include lo -n"
)


def timed_batch(bench: Bench, out: Path, arguments: list[str], ranks: int = 0) -> float:
    seconds = timed_build(bench, bench.build, out, arguments, ranks)
    if bench.against:
        other = timed_build(bench, bench.against, out.with_suffix(".other"), arguments, ranks)
        print(f"- {out.name}, side by side: this {seconds:.2f} s, other {other:.2f} s")
    return seconds


def timed_build(bench: Bench, build: Path, out: Path, arguments: list[str], ranks: int) -> float:
    command = [*MPIRUN.split(), str(ranks)] if ranks else []
    command += [str(build / "kiln"), "batch", "--quiet", "--threads=1", f"--out={out}"]
    command += lmax_alone(build)
    start = time.perf_counter()
    ran = subprocess.run(
        [*command, f"--device={bench.device}", *arguments], stdout=subprocess.PIPE, check=False
    )
    if ran.returncode != 0:
        raise WrongAnswerError(f"kiln batch exited {ran.returncode}: {ran.stdout.decode()}")
    return time.perf_counter() - start


def overhead(bench: Bench, count: int) -> tuple[float, float, int]:
    """The milliseconds an instance in all and outside the solve, and the peak memory."""
    folder, out, draw = (
        bench.scratch / f"small{count}",
        bench.scratch / f"out{count}",
        random.Random(1).randint,
    )
    folder.mkdir()
    for number in range(count):
        rows = "".join(f"{draw(1, 99)} {draw(1, 10)} 1 {draw(0, 200)}\n" for _ in range(8))
        (folder / f"{number:05}.txt").write_text(f"8\n10\n{rows}")
    seconds = timed_batch(bench, out, [str(folder)])
    with (out / "summary.csv").open() as file:
        solving = sum(float(row["seconds"]) for row in csv.DictReader(file))
    last = json.loads((out / f"{count - 1:05}.json").read_text())
    return 1e3 * seconds / count, 1e3 * (seconds - solving) / count, last["peak_megabytes"]


def batch(bench: Bench) -> None:
    """kiln batch on 10,000 tiny instances, and on 1 and 2 MPI ranks."""
    small, large = overhead(bench, 1000), overhead(bench, 10000)
    rows = (
        [count, f"{a:.2f}", f"{b:.2f}", c] for count, (a, b, c) in ((1000, small), (10000, large))
    )
    table(
        "Batch, 8 jobs each, 1 thread",
        ["instances", "ms each", "ms outside the solve", "memory MB"],
        rows,
    )
    target("under 2 ms overhead each", f"{large[1]:.2f} ms", large[1] < 2)
    target("flat memory", f"{small[2]} and {large[2]} MB", large[2] < small[2] + 5)
    arguments = [str(one.path) for one in of_size(bench.public("daste"), 75, 100)]
    arguments += [
        "--method=search",
        "--iterations=1500",
        f"--reference={bench.sets}/daste/reference.csv",
    ]
    one, two = (
        timed_batch(bench, bench.scratch / f"ranks{ranks}", arguments, ranks) for ranks in (1, 2)
    )
    target(
        "2 ranks at least 1.8x one",
        f"{one:.1f} s and {two:.1f} s: {one / two:.2f}",
        one >= 1.8 * two,
    )
