"""Runs the programs as a user would. Every run's exit code is checked, so a crash always fails."""

import json
import os
import re
import shlex
import subprocess
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("KILN_BUILD", SOURCE / "build-test"))
DATA = SOURCE / "data"
SHARED = SOURCE.parent / "shared"
EXAMPLE = DATA / "example.txt"
SANITIZERS = re.search("KILN_SANITIZE:STRING=(.*)", (BUILD / "CMakeCache.txt").read_text())[1]
HANG_SECONDS = 300  # only so that a hang ends; no test depends on how long anything takes

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the public sets are not in ../shared"
)
needs_mpi = pytest.mark.skipif(not (BUILD / "kiln-mpi").exists(), reason="built without MPI")
unsanitized = pytest.mark.skipif(bool(SANITIZERS), reason="left to the build without sanitizers")


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def words_of(command, more):
    return [*shlex.split(command), *map(str, more)]


def environment(changes):
    return os.environ | {name: str(value) for name, value in (changes or {}).items()}


def run(command, *more, code=0, stdin="", env=None, **options):
    """`command` is split into words, and each of `more` is one word. `code` may be a tuple."""
    words = words_of(command, more)
    options.setdefault("stdout", subprocess.PIPE)
    if isinstance(stdin, str | bytes):
        options["input"] = stdin.encode() if isinstance(stdin, str) else stdin
    else:
        options["stdin"] = stdin
    done = subprocess.run(
        words, stderr=subprocess.PIPE, env=environment(env), timeout=HANG_SECONDS, **options
    )
    out, err = ((text or b"").decode(errors="replace") for text in (done.stdout, done.stderr))
    allowed = code if isinstance(code, tuple) else (code,)
    assert done.returncode in allowed, f"{shlex.join(words)}\n{out[-1500:]}\n{err[-3000:]}"
    return Ran(done.returncode, out, err)


def kiln(command, *more, **options):
    return run(f"kiln {command}", *more, **options)


def refusal(command, *more, **options):
    """The message of a command that has to exit with bad usage or input."""
    return kiln(command, *more, code=2, **options).err


def solved(*arguments, verb="solve", **options):
    """The result of a solve, with no time limit unless the arguments give one."""
    first, *more = arguments
    words = [first] if isinstance(first, Path) else shlex.split(first)
    return kiln(f"{verb} --json --quiet --time-limit 0", *words, *more, **options).json


def verified(instance, proof):
    """The verifier's last line."""
    return run("kiln-verify", instance, proof).out.splitlines()[-1]


@contextmanager
def started(command, *more, env=None):
    """A program in the background, with its output in the files `stdout` and `stderr`."""
    with Path("stdout").open("wb") as out, Path("stderr").open("wb") as err:
        process = subprocess.Popen(
            words_of(command, more),
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=err,
            env=environment(env),
        )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def wait_until(process, condition):
    give_up = time.monotonic() + HANG_SECONDS
    while not condition():
        assert process.poll() is None, f"it ended early: {read('stderr')}"
        assert time.monotonic() < give_up
        time.sleep(0.005)


def read(path):
    return Path(path).read_bytes().decode()


def read_json(path):
    return json.loads(read(path))


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(text if isinstance(text, bytes) else text.encode())


def write_json(path, value):
    write(path, json.dumps(value))


def make_four_jobs():
    """jobs.txt, whose optimum is 25."""
    write("jobs.txt", "4\n10\n90 6 1 100\n80 4 1 150\n30 4 1 40\n35 5 1 60\n")


def make_hard(path="hard.txt", jobs=700):
    """An instance that no run closes, so that only a limit or a signal ends it."""
    Path(path).parent.mkdir(exist_ok=True)
    kiln(f"generate -n {jobs} --capacity 40 --alpha 0.8 -o", path)


def mip_optimum(model):
    """What Cbc makes of an LP or MPS file."""
    lines = run("cbc", model, "solve").out.splitlines()
    return next(float(line.split()[-1]) for line in lines if line.startswith("Objective value"))
