"""Runs what the README and the manual show."""

import re
import sys
from pathlib import Path

import pytest

from commands import BUILD, DATA, SOURCE, make_hard, needs_mpi, read, run, unsanitized, write

PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]
# What builds or installs, or needs Slurm, and where that is run instead.
ELSEWHERE = {
    "tools/test": ".ci/run",
    "cmake --build": "tests/cli/test_package.py",
    "cc plan.c": "tests/cli/test_package.py",
    "sbatch": "tools/slurm/test",
    "srun": "tools/slurm/test",
}
# These stand in for the programs of those names, so that the rest of such a block still runs.
STAND_INS = """
sbatch() { shift 2; kiln batch "$@"; }
srun() { shift; "$@" --time-limit 0.1; }
mpirun() { command mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader \\
    --mca oob_tcp_if_include lo "$@"; }
"""


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", read(page))


def pages_with(language):
    return [
        pytest.param(page, id=page.name, marks=[needs_mpi] * (page.name == "clusters.md"))
        for page in PAGES
        if blocks(page, language)
    ]


@pytest.fixture(autouse=True)
def like_a_checkout(in_scratch_folder):
    Path("data").symlink_to(DATA)
    Path("build").symlink_to(BUILD)
    write("tools/run", '#!/bin/sh\nexec kiln "$@"\n')
    Path("tools/run").chmod(0o755)
    for folder in ("daste", "set"):
        write(f"{folder}/example.txt", read(DATA / "example.txt"))
    make_hard()


@unsanitized
@pytest.mark.parametrize("page", pages_with("sh"))
def test_every_command_runs(page):
    left_out = tuple(command for command in ELSEWHERE if f"{command}()" not in STAND_INS)
    lines = [
        line
        for block in blocks(page, "sh")
        for line in block.splitlines()
        if not line.startswith(left_out)
    ]
    assert run("bash -eo pipefail -c", STAND_INS + "\n".join(lines)).out


def test_what_is_left_out_here_runs_elsewhere():
    for command, place in ELSEWHERE.items():
        assert command.split()[0] in read(SOURCE / place)


@unsanitized
@pytest.mark.parametrize("page", pages_with("python"))
def test_the_python_runs(page):
    write("page.py", "\n".join(blocks(page, "python")))
    ran = run(
        "", sys.executable, "-BWerror::UserWarning", "page.py", env={"PYTHONPATH": BUILD / "python"}
    )
    assert ran.out.startswith("optimal")
